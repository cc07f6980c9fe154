/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's records in words, the same in every command. */
#ifndef SPIDER_CMD_WORDS_H
#define SPIDER_CMD_WORDS_H

#include "cli/cli.h"
#include "cli/json.h"
#include "netlink/status.h"
#include "util/clock.h"

/* Returned by value, so that one can be used as an argument. It has room for a
 * sentence with two nodes' names.
 */
struct words {
	char text[768];
};

__printf(1, 2) struct words say(const char *fmt, ...);

/* Rounded for people: "85us", "1.2ms", "3.5s", "12min", "2h", "5d". */
struct words say_duration(uint64_t ns);
struct words say_ago(uint64_t ms);
struct words say_plan_id(uint64_t id);
struct words say_mac(const uint8_t *addr);
struct words say_ip(const struct snl_ip *ip);
struct words say_prefix(const struct snl_ip *ip, uint32_t bits);

/* A node that the plan does not have is "#ID". */
struct words say_node(const struct snl_state *state, uint32_t id);
/* "NODE:PORT" */
struct words say_neighbour(const struct snl_state *state,
			   const struct snl_port *port);
/* Why the port has its status, and what to do about it; that may be empty. */
struct words say_cause(const struct snl_state *state,
		       const struct snl_port *port);
struct words say_advice(const struct snl_state *state,
			const struct snl_port *port);
/* The same two for a port or link that does not carry full-size frames. */
struct words say_smallness(const struct snl_state *state,
			   const struct snl_port *port);
struct words say_mtu_advice(const struct snl_state *state,
			    const struct snl_port *port);

/* Who last sent Geneve that was for no link. There must have been one. */
struct words say_stranger(const struct snl_state *state);

void js_stranger(struct json_object *parent, const struct snl_dev *dev);
/* The ends of a Geneve link. */
void js_geneve(struct json_object *parent, const struct snl_port *port);
void js_node(struct json_object *parent, const char *key,
	     const struct snl_state *state, uint32_t id);
/* The plan's id, or null if there is no such plan. */
void js_plan_id(struct json_object *parent, const char *key,
		const struct snl_plan *plan);
void js_match(struct json_object *parent, const struct snl_match *match);

#endif /* SPIDER_CMD_WORDS_H */
