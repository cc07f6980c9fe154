// SPDX-License-Identifier: GPL-2.0
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "import/attributes.h"

enum meaning {
	NAME,
	JUNCTION,
	LONGITUDE,
	LATITUDE,
	X,
	Y,
	POSITION,
	BITS_PER_SECOND,
	CAPACITY,
	LINK_TEXT,
	DELAY,
	LENGTH,
	COST,
	WEIGHT,
};

/* Of several that mean the same, the first counts. */
static const struct {
	const char *name;
	enum meaning meaning;
} names[] = {
	{ "label", NAME },
	{ "name", NAME },
	{ "Label", NAME },
	{ "Name", NAME },
	{ "hyperedge", JUNCTION }, /* Topology Zoo: a point where cables meet */
	{ "longitude", LONGITUDE },
	{ "Longitude", LONGITUDE },
	{ "lon", LONGITUDE },
	{ "lng", LONGITUDE },
	{ "latitude", LATITUDE },
	{ "Latitude", LATITUDE },
	{ "lat", LATITUDE },
	{ "x", X },
	{ "y", Y },
	{ "pos", POSITION },
	{ "LinkSpeedRaw", BITS_PER_SECOND },
	{ "capacity", CAPACITY },
	{ "bandwidth", CAPACITY },
	{ "speed", CAPACITY },
	{ "bw", CAPACITY },
	{ "LinkLabel", LINK_TEXT },
	{ "LinkType", LINK_TEXT },
	{ "label", LINK_TEXT },
	{ "Edge Label", LINK_TEXT }, /* Gephi */
	{ "delay", DELAY },
	{ "latency", DELAY },
	{ "dist", LENGTH },
	{ "cost", COST },
	{ "metric", COST },
	{ "weight", WEIGHT },
	{ "Weight", WEIGHT },
};

_Static_assert(ARRAY_SIZE(names) == ATTRIBUTE_NAMES, "a value for each name");

bool attribute_is_read(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcmp(names[i].name, name))
			return true;
	return false;
}

void attributes_set(struct topology *topo, struct attributes *attrs,
		    const char *name, const char *value)
{
	bool differs = false;

	for (size_t i = 0; *value && i < ARRAY_SIZE(names); i++) {
		if (strcmp(names[i].name, name) != 0)
			continue;
		/* What igraph writes for a number that is not set. */
		if (names[i].meaning != NAME && !strcasecmp(value, "NaN"))
			continue;
		if (attrs->values[i] && strcmp(attrs->values[i], value) != 0)
			differs = true;
		attrs->values[i] = value;
	}
	if (differs)
		tally_add(&topo->overruled, "%s \"%s\"", name, value);
}

void attributes_inherit(struct attributes *attrs,
			const struct attributes *defaults)
{
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (!attrs->values[i])
			attrs->values[i] = defaults->values[i];
}

/* NULL if it is not set. @name, unless NULL, gets what the file calls it. */
static const char *text_of(const struct attributes *attrs, enum meaning meaning,
			   const char **name)
{
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (names[i].meaning != meaning || !attrs->values[i])
			continue;
		if (name)
			*name = names[i].name;
		return attrs->values[i];
	}
	return meaning == NAME || meaning == LINK_TEXT ? attrs->caption : NULL;
}

/* NAN if it is not set, or if @parse finds it so, which is noted. */
static double value_of(struct topology *topo, const struct attributes *attrs,
		       enum meaning meaning, double (*parse)(const char *))
{
	const char *name = "label";
	const char *text = text_of(attrs, meaning, &name);
	double value = text ? parse(text) : NAN;

	if (text && isnan(value))
		tally_add(&topo->unreadable, "%s \"%s\"", name, text);
	return value;
}

double parse_number(const char *text)
{
	char *end;
	double value = strtod(text, &end);

	if (end == text || end[strspn(end, " \t\r\n")] || !isfinite(value))
		return NAN;
	return value;
}

static double parse_amount(const char *text)
{
	double value = parse_number(text);

	return value < 0 ? NAN : value;
}

/* A plan has no link that is free. */
static double parse_cost(const char *text)
{
	double value = parse_number(text);

	return value > 0 ? value : NAN;
}

static double parse_flag(const char *text)
{
	if (!strcasecmp(text, "true") || !strcasecmp(text, "false"))
		return !strcasecmp(text, "true");
	return parse_number(text);
}

static double parse_delay(const char *text)
{
	uint64_t value;

	if (plan_parse_quantity(PLAN_DURATION, text, &value))
		return NAN;
	/* To a plan, "3m" is minutes. Nobody means that of a link. */
	return strpbrk(text, "sS") || !value ? (double)value : NAN;
}

static double parse_capacity(const char *text)
{
	uint64_t value;
	double speed;

	if (!isnan(parse_number(text)))
		return parse_amount(text);
	if (!plan_parse_quantity(PLAN_RATE, text, &value))
		return (double)value;
	speed = speed_in_label(text);
	return speed > 0 ? speed : NAN;
}

/* Graphviz's pos="x,y", with or without the "!" that pins it. */
static bool parse_position(const char *text, double *x, double *y)
{
	char *end;

	*x = strtod(text, &end);
	if (end == text || *end != ',')
		return false;
	text = end + 1;
	*y = strtod(text, &end);
	return end != text;
}

void label_site(struct topology *topo, struct site *site,
		const struct attributes *attrs)
{
	const char *label = text_of(attrs, NAME, NULL);

	if (!label || !*label)
		return;
	site_set_label(site, label);
	site->labelled = true;
	topo->labelled = true;
}

static void place_in_drawing(struct topology *topo, struct site *site,
			     const struct attributes *attrs)
{
	const char *position = text_of(attrs, POSITION, NULL);
	double x, y;

	if (attrs->drawn)
		site_place(site, attrs->x, attrs->y);
	if (position && parse_position(position, &x, &y))
		site_place(site, x, y);
	else if (position)
		tally_add(&topo->unreadable, "pos \"%s\"", position);
	x = value_of(topo, attrs, X, parse_number);
	y = value_of(topo, attrs, Y, parse_number);
	site_place(site, x, y);
}

void describe_site(struct topology *topo, struct site *site,
		   const struct attributes *attrs)
{
	double x = value_of(topo, attrs, LONGITUDE, parse_number);
	double y = value_of(topo, attrs, LATITUDE, parse_number);

	site->transit = value_of(topo, attrs, JUNCTION, parse_flag) == 1;
	if (!isnan(x) && !isnan(y) && !topo->geographic) {
		/* Points on a plane do not mix with places on the globe. */
		for (size_t i = 0; i < topo->n_sites; i++)
			topo->sites[i].placed = false;
		topo->geographic = true;
	}
	if (topo->geographic)
		site_place(site, x, y);
	else
		place_in_drawing(topo, site, attrs);
}

static double capacity_of(struct topology *topo, const struct attributes *attrs)
{
	double speed = value_of(topo, attrs, BITS_PER_SECOND, parse_amount);
	const char *text = text_of(attrs, CAPACITY, NULL);

	if (speed > 0)
		return speed;
	if (!text)
		return value_of(topo, attrs, LINK_TEXT, speed_in_label);
	speed = parse_number(text);
	if (speed > 0 && speed < 1e6) {
		tally_add(&topo->unitless, "%s", text);
		return speed * 1e6;
	}
	return value_of(topo, attrs, CAPACITY, parse_capacity);
}

void describe_cable(struct topology *topo, struct cable *cable,
		    const struct attributes *attrs)
{
	const char *weight = text_of(attrs, WEIGHT, NULL);

	/* fmax() turns NAN, for absent, into 0. */
	cable->capacity = fmax(capacity_of(topo, attrs), 0);
	cable->delay = fmax(value_of(topo, attrs, DELAY, parse_delay), 0);
	cable->length = fmax(value_of(topo, attrs, LENGTH, parse_amount), 0);
	cable->cost = fmax(value_of(topo, attrs, COST, parse_cost), 0);

	/* It is a cost to NetworkX, but the opposite to Gephi and Graphviz. */
	if (weight && cable->cost == 0 && parse_number(weight) != 1)
		tally_add(&topo->weights, "%s", weight);
}
