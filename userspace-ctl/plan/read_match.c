// SPDX-License-Identifier: GPL-2.0
/* Reads a demand's match. */
#include <arpa/inet.h>
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "plan/reader.h"

static uint8_t hex_digit(uint8_t c)
{
	return isdigit(c) ? c - '0' : tolower(c) - 'a' + 10;
}

/* Six groups of one or two digits, three of four, or one of twelve. */
static bool parse_mac(const char *text, uint8_t *mac)
{
	size_t groups = 1, width;
	uint64_t address = 0;

	for (const char *at = text; (at = strpbrk(at, ":-.")); at++)
		groups++;
	if (groups != 1 && groups != 3 && groups != 6)
		return false;
	width = 12 / groups;
	while (groups--) {
		size_t len = strspn(text, "0123456789abcdefABCDEF");
		uint64_t group = 0;

		if (len != width && (width != 2 || len != 1))
			return false;
		while (len--)
			group = group << 4 | hex_digit(*text++);
		address = address << (4 * width) | group;
		if (groups ? !strchr(":-.", *text++) : *text)
			return false;
	}
	for (int i = 0; i < 6; i++)
		mac[i] = address >> (40 - 8 * i);
	return true;
}

bool parse_prefix(const char *text, struct plan_prefix *prefix)
{
	const char *slash = strchrnul(text, '/');
	bool v6 = strchr(text, ':');
	char addr[INET6_ADDRSTRLEN];
	uint64_t bits;

	if (slash - text >= INET6_ADDRSTRLEN)
		return false;
	snprintf(addr, sizeof(addr), "%.*s", (int)(slash - text), text);
	if (inet_pton(v6 ? AF_INET6 : AF_INET, addr, prefix->addr) != 1)
		return false;
	prefix->size = v6 ? 16 : 4;
	prefix->bits = 8 * prefix->size;
	if (!*slash)
		return true;
	if (plan_parse_quantity(PLAN_NUMBER, slash + 1, &bits) ||
	    bits > prefix->bits)
		return false;
	plan_prefix_shorten(prefix, bits);
	return true;
}

static int read_number(const struct reader *r, const struct doc *doc,
		       const struct key *key, uint16_t *number)
{
	uint64_t value;

	if (read_value(r, doc, key, &value))
		return -1;
	*number = value;
	return 0;
}

static int read_protocol(const struct reader *r, const struct doc *doc,
			 const struct key *key, uint16_t *number)
{
	if (!isalpha((uint8_t)*doc->text))
		return read_number(r, doc, key, number);
	for (const struct plan_protocol *p = plan_protocols; p->name; p++) {
		*number = p->number;
		if (!strcasecmp(doc->text, p->name))
			return 0;
	}
	return read_fail(r, doc,
			 "protocol: \"%.64s\" is unknown; give tcp, udp, icmp or a number",
			 doc->text);
}

/* The names of RFC 2474, 2597 and 3246. */
static int read_dscp(const struct reader *r, const struct doc *doc,
		     const struct key *key, uint16_t *number)
{
	const char *text = doc->text;
	size_t len = strlen(text);

	if (!isalpha((uint8_t)*text))
		return read_number(r, doc, key, number);
	if (!strcasecmp(text, "ef"))
		*number = 46;
	else if (len == 3 && !strncasecmp(text, "cs", 2) &&
		 strchr("01234567", text[2]))
		*number = 8 * (text[2] - '0');
	else if (len == 4 && !strncasecmp(text, "af", 2) &&
		 strchr("1234", text[2]) && strchr("123", text[3]))
		*number = 8 * (text[2] - '0') + 2 * (text[3] - '0');
	else
		return read_fail(r, doc,
				 "dscp: \"%.64s\" is unknown; give ef, cs0 to cs7, af11 to af43 or a number",
				 text);
	return 0;
}

static int read_field(const struct reader *r, const struct doc *doc,
		      size_t field, struct plan_match *match)
{
	const struct key *key = &plan_match_keys[field];
	const char *text = read_text(r, doc, key->name);

	if (!text)
		return -1;
	switch (field) {
	case MATCH_SRC_MAC:
	case MATCH_DST_MAC:
		if (parse_mac(text, field == MATCH_SRC_MAC ? match->src_mac :
							     match->dst_mac))
			return 0;
		return read_fail(r, doc, "%s: \"%.64s\" is not a MAC address",
				 key->name, text);
	case MATCH_SRC_IP:
	case MATCH_DST_IP:
		if (parse_prefix(text, field == MATCH_SRC_IP ? &match->src_ip :
							       &match->dst_ip))
			return 0;
		return read_fail(r, doc,
				 "%s: \"%.64s\" is not an IP address or prefix",
				 key->name, text);
	case MATCH_PROTOCOL:
		return read_protocol(r, doc, key, &match->protocol);
	case MATCH_DSCP:
		return read_dscp(r, doc, key, &match->dscp);
	case MATCH_PCP:
		return read_number(r, doc, key, &match->pcp);
	case MATCH_VLAN:
		return read_number(r, doc, key, &match->vlan);
	case MATCH_SRC_PORT:
		return read_number(r, doc, key, &match->src_port);
	default:
		return read_number(r, doc, key, &match->dst_port);
	}
}

static bool protocol_has_ports(uint16_t protocol)
{
	return protocol == IPPROTO_TCP || protocol == IPPROTO_UDP ||
	       protocol == IPPROTO_SCTP || protocol == IPPROTO_DCCP ||
	       protocol == IPPROTO_UDPLITE;
}

int read_match(const struct reader *r, const struct doc *map,
	       struct plan_match *match)
{
	const struct doc *found[MAX_KEYS];

	if (read_keys(r, map, "match", plan_match_keys, match, found))
		return -1;
	for (size_t field = 0; plan_match_keys[field].name; field++) {
		if (!found[field])
			continue;
		if (read_field(r, found[field], field, match))
			return -1;
		match->fields |= 1U << field;
	}
	if (!match->fields)
		return read_fail(r, map, "match is empty");
	if (match->src_ip.size && match->dst_ip.size &&
	    match->src_ip.size != match->dst_ip.size)
		return read_fail(r, map, "match mixes IPv4 and IPv6");
	if ((match->src_port || match->dst_port) && found[MATCH_PROTOCOL] &&
	    !protocol_has_ports(match->protocol))
		return read_fail(r, map, "match has a port, but %s has none",
				 found[MATCH_PROTOCOL]->text);
	return 0;
}
