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
local in_geneve = Proto("spider_geneve", "Geneve of a SPIDER link")

local ETH_P_MPLS_UC = 0x8847
local LABEL_PREFIX = 0xf5
local GENEVE_PORT, GENEVE_LEN, GENEVE_WORDS, GENEVE_OPTION = 6081, 14, 6, 0xfff58105
local VERSION = 1
local LABELS_LEN, HEADER_LEN, HELLO_LEN, EXTENSION_LEN = 8, 18, 50, 10
local RECORD_LEN, LINK_LEN = 16, 6
local PROBE, PROBE_REPLY, ERROR, RECORD, RECORD_ACK = 3, 4, 7, 8, 9
local RESCUE, HELLO = 10, 15

local tags = {
	[0] = "normal", "bounce", "detour", "probe", "probe-reply", "retreat",
	"last-resort", "error", "record", "record-ack", "rescue",
	[HELLO] = "hello",
}

local healths = { [0] = "up", "degraded", "down" }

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

local function bit(offset, length, name, title, mask)
	return at(offset, length,
		  ProtoField.bool("spider." .. name, title, 8 * length, nil, mask))
end

-- Each of the list is {name, title}, from the lowest bit up.
local function flags(offset, length, name, list, title)
	local new = ProtoField["uint" .. 8 * length]
	local bits = {}

	for i, flag in ipairs(list) do
		bits[i] = bit(offset, length, name .. "." .. flag[1], flag[2],
			      math.floor(2 ^ (i - 1)))
	end
	return at(offset, length,
		  new("spider." .. name, title or "Flags", base.HEX), bits)
end

-- What precedes the labels on a Geneve link.
local geneve = {
	bit(1, 1, "geneve.control", "Geneve control packet", 0x80),
	at(2, 2, ProtoField.uint16("spider.geneve.protocol", "Geneve protocol",
				   base.HEX)),
	number(4, 3, "geneve.vni", "Geneve network"),
}

local labels = {
	number(0, 4, "tag", "Tag", 0x00f00000, tags),
	number(0, 4, "tc", "Traffic class", 0x00000e00),
	number(0, 4, "ttl", "TTL", 0x000000ff),
	number(4, 4, "version", "Version", 0xf0000000),
	bit(4, 4, "proxy", "Made by a node in its source's name", 0x00000400),
	number(4, 4, "entropy", "Entropy", 0x000000ff),
}

local place = {
	number(0, 4, "hop", "Failed or probed hop", 0x000ff000),
	number(4, 4, "generation", "Path generation", 0x0ffff000),
}

-- A rescued frame is on no path, and has this in the same bits.
local stamp = {
	number(0, 4, "rescue.hops", "Links left to the egress", 0x000ff000),
	bit(4, 4, "rescue.wrapped", "The version has wrapped round", 0x08000000),
	number(4, 4, "rescue.version", "Version of the view", 0x07fff000),
}

local sequence = {
	number(8, 4, "sequence", "Sequence number or frame count", 0x0fffffff),
}

-- News has this in the same bits.
local incarnation = {
	at(8, 4, ProtoField.uint32("spider.record.incarnation",
				   "Sender's incarnation, low 28 bits", base.HEX,
				   nil, 0x0fffffff)),
}

local shim = {
	number(12, 3, "ingress", "Ingress, or the sender of a hello or news", 0xfff000),
	number(12, 3, "egress", "Egress, or their receiver", 0x000fff),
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
		{ "extended", "The extension follows" },
		{ "full", "Size check, padded to full size" },
		{ "short", "Size check, after an unanswered full one" },
		{ "too_small", "Full-size frames do not cross" },
	}),
	number(2, 4, "hello.pace", "Wants to hear every (us)"),
	number(6, 4, "hello.detection", "Notices silence within (us)"),
	number(10, 8, "hello.stamp", "Sender's clock (ns)"),
	number(18, 8, "hello.echo", "Clock of the request answered (ns)"),
	at(26, 8, ProtoField.uint64("spider.hello.plan", "Plan", base.HEX)),
	at(34, 16, ProtoField.stringz("spider.hello.port", "Sender's port")),
}

local extension = {
	flags(50, 2, "hello.can", {
		{ "check_size", "Checks sizes" },
		{ "news", "Takes records and rescued frames" },
		{ "offload", "Takes sequenced frames with offloads undone" },
	}, "Capabilities"),
	at(52, 4, ProtoField.uint32("spider.hello.incarnation", "Incarnation",
				    base.HEX)),
}

local receipt = {
	number(56, 4, "hello.receipt", "Sequence field of the frame answered"),
}

local record = {
	number(0, 2, "record.origin", "Origin"),
	number(2, 2, "record.links", "Links"),
	number(4, 4, "record.withdrawals", "Withdrawals of addresses"),
	number(8, 8, "record.sequence", "Sequence number"),
}

local link = {
	number(0, 2, "link.peer", "Neighbour", 0xfff0),
	number(0, 2, "link.health", "Health", 0x000c, healths),
	bit(0, 2, "link.old", "The neighbour takes no records", 0x0001),
	number(2, 4, "link.cost", "Cost"),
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
local udp_ports = DissectorTable.get("udp.port")
local other_geneve = udp_ports:get_dissector(GENEVE_PORT)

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
	if tag == RESCUE then
		text = text .. ", " .. bytes(1, 2):bitfield(4, 8) .. " to go"
	end
	if bytes(15, 1):bitfield(7) == 1 then
		text = text .. ", request"
	end
	return text
end

-- Takes that much of a body into the tree, or else marks the frame.
local function has_body(bytes, tree, length)
	if bytes:len() < HEADER_LEN + length then
		tree:add_proto_expert_info(truncated)
		return false
	end
	tree:set_len(HEADER_LEN + length)
	return true
end

local function dissect_hello(bytes, pinfo, tree)
	if not has_body(bytes, tree, HELLO_LEN) then
		return
	end

	local body = bytes(HEADER_LEN):tvb()
	local function is_set(position)
		return body(0, 2):bitfield(15 - position) == 1
	end
	local reply, data_reply, extended = is_set(0), is_set(7), is_set(8)

	add(tree, body, hello)
	if reply then
		pinfo.cols.info:append(", reply")
	end
	if is_set(9) or is_set(10) then
		pinfo.cols.info:append(", size check")
	end
	if extended and has_body(bytes, tree, HELLO_LEN + EXTENSION_LEN) then
		add(tree, body, extension)
		add(tree, body, data_reply and receipt or {})
	end
end

local function dissect_record(bytes, pinfo, tree, tag)
	if not has_body(bytes, tree, RECORD_LEN) then
		return
	end

	local body = bytes(HEADER_LEN):tvb()

	add(tree, body, record)
	pinfo.cols.info:append(string.format(" of node %d, number %s",
					     body(0, 2):uint(),
					     tostring(body(8, 8):uint64())))
	for i = 1, tag == RECORD and body(2, 2):uint() or 0 do
		if not has_body(bytes, tree, RECORD_LEN + i * LINK_LEN) then
			return
		end

		local range = body(RECORD_LEN + (i - 1) * LINK_LEN, LINK_LEN)
		local text = string.format("Link to node %d: %s",
					   range(0, 2):bitfield(0, 12),
					   healths[range(0, 2):bitfield(12, 2)] or
					   "invalid")

		add(tree:add(range, text), range:tvb(), link)
	end
end

local function dissect(bytes, pinfo, root)
	local tree = root:add(spider, bytes(0, math.min(bytes:len(), HEADER_LEN)))
	local tag = bytes(1, 1):bitfield(0, 4)

	pinfo.cols.protocol = "SPIDER"
	add(tree, bytes, labels)
	add(tree, bytes, tag == RESCUE and stamp or place)
	if bytes(4, 1):bitfield(0, 4) ~= VERSION then
		tree:add_proto_expert_info(unknown)
		return
	end
	if bytes:len() < HEADER_LEN then
		tree:add_proto_expert_info(truncated)
		return
	end

	local news = tag == RECORD or tag == RECORD_ACK
	local text = summary(bytes, tag)

	add(tree, bytes, news and incarnation or sequence)
	add(tree, bytes, shim)
	tree:append_text(", " .. text)
	pinfo.cols.info = text
	if tag == HELLO then
		dissect_hello(bytes, pinfo, tree)
	elseif news then
		dissect_record(bytes, pinfo, tree, tag)
	elseif tag ~= PROBE and tag ~= PROBE_REPLY and bytes:len() > HEADER_LEN then
		pinfo.cols.info:append(": ")
		pinfo.cols.info:fence()
		hand_to(ethernet, bytes(HEADER_LEN):tvb(), pinfo, root)
	end
end

-- Our header is the one option, so from there on it reads as a raw frame does.
local function dissect_geneve(bytes, pinfo, root)
	if bytes:len() < GENEVE_LEN + LABELS_LEN or
	   bytes(0, 1):uint() ~= GENEVE_WORDS or
	   bytes(8, 4):uint() ~= GENEVE_OPTION or
	   not is_ours(bytes(GENEVE_LEN):tvb()) then
		return false
	end
	add(root:add(in_geneve, bytes(0, GENEVE_LEN)), bytes, geneve)
	dissect(bytes(GENEVE_LEN):tvb(), pinfo, root)
	return true
end

function in_geneve.dissector(bytes, pinfo, root)
	if not dissect_geneve(bytes, pinfo, root) then
		hand_to(other_geneve, bytes, pinfo, root)
	end
	return bytes:len()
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
udp_ports:add(GENEVE_PORT, in_geneve)

-- A plan may choose another port.
in_geneve:register_heuristic("udp", dissect_geneve)
