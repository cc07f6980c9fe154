-- SPDX-License-Identifier: GPL-2.0
-- Wireshark dissector for SPIDER's transport links; see wire-format.md.
--
--	tshark -X lua_script:spider.lua -r FILE -Y 'spider.tag == "bounce"'

-- It may be both installed as a plugin and named on the command line.
for _, name in ipairs(Dissector.list()) do
	if name == "spider" then
		return
	end
end

local spider = Proto("spider", "SPIDER")

local ETH_P_MPLS_UC = 0x8847
local LABEL_PREFIX = 0xf5
local VERSION = 1
local LABELS_LEN, HEADER_LEN, HELLO_LEN = 8, 18, 50
local PROBE, PROBE_REPLY, ERROR, HELLO = 3, 4, 7, 15

local tags = {
	[0] = "normal", "bounce", "detour", "probe", "probe-reply", "retreat",
	"last-resort", "error", [HELLO] = "hello",
}

local all_fields = {}

-- A layout lists fields, each with its place in the bytes that it describes.
local function at(offset, length, field, bits)
	table.insert(all_fields, field)
	return { offset = offset, length = length, field = field, bits = bits }
end

local function number(offset, length, name, title, mask, names)
	local new = ProtoField["uint" .. 8 * length]

	return at(offset, length,
		  new("spider." .. name, title, base.DEC, names, mask))
end

-- Each of the list is {name, title}, from the lowest bit up.
local function flags(offset, length, name, list)
	local new = ProtoField["uint" .. 8 * length]
	local bits = {}

	name = "spider." .. name
	for i, flag in ipairs(list) do
		bits[i] = at(offset, length,
			     ProtoField.bool(name .. "." .. flag[1], flag[2],
					     8 * length, nil,
					     math.floor(2 ^ (i - 1))))
	end
	return at(offset, length, new(name, "Flags", base.HEX), bits)
end

local labels = {
	number(0, 4, "tag", "Tag", 0x00f00000, tags),
	number(0, 4, "hop", "Failed or probed hop", 0x000ff000),
	number(0, 4, "tc", "Traffic class", 0x00000e00),
	number(0, 4, "ttl", "TTL", 0x000000ff),
	number(4, 4, "version", "Version", 0xf0000000),
	number(4, 4, "generation", "Path generation", 0x0ffff000),
	number(4, 4, "entropy", "Entropy", 0x000000ff),
}

local shim = {
	number(8, 4, "sequence", "Sequence number or frame count", 0x0fffffff),
	number(12, 3, "ingress", "Ingress, or a hello's sender", 0xfff000),
	number(12, 3, "egress", "Egress, or a hello's receiver", 0x000fff),
	flags(15, 1, "flags", {
		{ "request", "Heartbeat request" },
		{ "count", "Carries the link's frame count" },
		{ "congested", "The sender's queue spoilt the count" },
		{ "degraded", "The hop is only degraded" },
		{ "preempt", "Preempt mode" },
		{ "lossless", "Lossless mode" },
		{ "copy", "Copy, sent out of suspicion" },
		{ "replay", "Replayed after a failure" },
	}),
	number(16, 2, "class", "Class"),
}

local hello = {
	flags(0, 2, "hello.flags", {
		{ "reply", "Reply" },
		{ "deaf", "The sender hears nothing" },
		{ "silence", "The request is due to silence" },
		{ "test", "Loss test" },
		{ "test_reply", "Reply to a loss test" },
		{ "lossy", "The link is lossy" },
		{ "drained", "The link is drained" },
		{ "data_reply", "Reply to a request on data" },
	}),
	number(2, 4, "hello.pace", "Wants to hear every (us)"),
	number(6, 4, "hello.detection", "Notices silence within (us)"),
	number(10, 8, "hello.stamp", "Sender's clock (ns)"),
	number(18, 8, "hello.echo", "Clock of the request answered (ns)"),
	at(26, 8, ProtoField.uint64("spider.hello.plan", "Plan", base.HEX)),
	at(34, 16, ProtoField.stringz("spider.hello.port", "Sender's port")),
}

local truncated = ProtoExpert.new("spider.truncated", "Truncated",
				  expert.group.MALFORMED, expert.severity.ERROR)
local unknown = ProtoExpert.new("spider.unknown_version", "Unknown version",
				expert.group.UNDECODED, expert.severity.WARN)

spider.fields = all_fields
spider.experts = { truncated, unknown }

local ethertypes = DissectorTable.get("ethertype")
local mpls = ethertypes:get_dissector(ETH_P_MPLS_UC)
local ethernet = Dissector.get("eth_withoutfcs")

-- A dissector marks a malformed frame itself, and then raises an error that
-- would be shown as ours.
local function hand_to(dissector, bytes, pinfo, root)
	pcall(dissector.call, dissector, bytes, pinfo, root)
end

local function add(tree, bytes, layout)
	for _, part in ipairs(layout) do
		local item = tree:add(part.field,
				      bytes(part.offset, part.length))

		add(item, bytes, part.bits or {})
	end
end

-- Two labels, the first in our range.
local function is_ours(bytes)
	return bytes:len() >= LABELS_LEN and
	       bytes(0, 1):uint() == LABEL_PREFIX and
	       bytes(2, 1):bitfield(7) == 0 and bytes(6, 1):bitfield(7) == 1
end

local function summary(bytes, tag)
	local text = string.format("%d>%d %s", bytes(12, 3):bitfield(0, 12),
				   bytes(12, 3):bitfield(12, 12),
				   tags[tag] or "tag " .. tag)

	if tag > 0 and tag < ERROR then
		text = text .. " hop " .. bytes(1, 2):bitfield(4, 8)
	end
	if bytes(15, 1):bitfield(7) == 1 then
		text = text .. ", request"
	end
	return text
end

local function dissect_hello(bytes, pinfo, tree)
	if bytes:len() < HEADER_LEN + HELLO_LEN then
		tree:add_proto_expert_info(truncated)
		return
	end
	tree:set_len(HEADER_LEN + HELLO_LEN)
	add(tree, bytes(HEADER_LEN):tvb(), hello)
	if bytes(HEADER_LEN + 1, 1):bitfield(7) == 1 then
		pinfo.cols.info:append(", reply")
	end
end

local function dissect(bytes, pinfo, root)
	local tree = root:add(spider, bytes(0, math.min(bytes:len(), HEADER_LEN)))
	local tag = bytes(1, 1):bitfield(0, 4)

	pinfo.cols.protocol = "SPIDER"
	add(tree, bytes, labels)
	if bytes(4, 1):bitfield(0, 4) ~= VERSION then
		tree:add_proto_expert_info(unknown)
		return
	end
	if bytes:len() < HEADER_LEN then
		tree:add_proto_expert_info(truncated)
		return
	end

	local text = summary(bytes, tag)

	add(tree, bytes, shim)
	tree:append_text(", " .. text)
	pinfo.cols.info = text
	if tag == HELLO then
		dissect_hello(bytes, pinfo, tree)
	elseif tag ~= PROBE and tag ~= PROBE_REPLY and bytes:len() > HEADER_LEN then
		pinfo.cols.info:append(": ")
		pinfo.cols.info:fence()
		hand_to(ethernet, bytes(HEADER_LEN):tvb(), pinfo, root)
	end
end

function spider.dissector(bytes, pinfo, root)
	if is_ours(bytes) then
		dissect(bytes, pinfo, root)
	else
		hand_to(mpls, bytes, pinfo, root)
	end
	return bytes:len()
end

ethertypes:add(ETH_P_MPLS_UC, spider)
