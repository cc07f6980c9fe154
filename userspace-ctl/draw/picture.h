/* SPDX-License-Identifier: GPL-2.0 */
/* A plan's topology laid out on a page, with what is to be shown on it. */
#ifndef SPIDER_DRAW_PICTURE_H
#define SPIDER_DRAW_PICTURE_H

#include "draw/point.h"
#include "plan/walk.h"

/* Lengths are pixels, and y grows downwards. */
#define PICTURE_FONT_SIZE 12

#define COLOUR_INK     "#263238"
#define COLOUR_LINK    "#a7b1b7"
#define COLOUR_FAILURE "#d00000"
#define COLOUR_TROUBLE "#cc79a7"

enum stroke_kind {
	STROKE_PRIMARY,
	STROKE_BYPASSED, /* the part of the primary that a failure idles */
	STROKE_BOUNCE,
	STROKE_DETOUR,
	STROKE_RESCUE,
	STROKE_KINDS
};

struct stroke_style {
	const char *name;
	const char *colour;
};

extern const struct stroke_style stroke_styles[STROKE_KINDS];

/* One hop of a demand, from port->node to port->neighbour. */
struct stroke {
	const struct plan_port *port;
	enum stroke_kind kind;
};

struct picture_node {
	struct point at;
	struct point label; /* the centre of its name */
	bool failed;
	bool troubled;
};

struct picture_link {
	double bend; /* how far its middle is moved aside, to clear others */
	bool failed;
	bool troubled;
};

struct picture {
	const struct plan *plan;
	const char *title;	    /* or NULL */
	struct picture_node *nodes; /* by index */
	struct picture_link *links; /* by index */
	struct stroke *strokes;
	size_t n_strokes;
	struct point size;
	double radius;	   /* of a node */
	bool names_inside; /* all are short enough to fit in their nodes */
};

static inline const char *picture_node_colour(const struct picture_node *node)
{
	if (node->failed)
		return COLOUR_FAILURE;
	return node->troubled ? COLOUR_TROUBLE : COLOUR_INK;
}

/* Lays out the topology. The plan must outlive the picture. */
struct picture *picture_new(const struct plan *plan);
void picture_free(struct picture *picture);

void picture_fail(struct picture *picture, const struct plan_element *element);

/* Adds the way that a frame takes, against its way when all is well. */
void picture_show_walk(struct picture *picture, const struct walk *walk,
		       const struct walk *healthy);
bool picture_has_stroke(const struct picture *picture, enum stroke_kind kind);

/* The middle of a link, which its bend has moved aside. */
struct point picture_link_middle(const struct picture *picture,
				 const struct plan_link *link);

/* An estimate, as the font is the viewer's choice. */
double picture_text_width(const char *text);

void picture_write_dot(const struct picture *picture, FILE *out);
void picture_write_svg(const struct picture *picture, FILE *out);

/* The steps of picture_new(). */
void picture_place_nodes(struct picture *picture);
void picture_bend_links(struct picture *picture);
void picture_place_labels(struct picture *picture);

#endif /* SPIDER_DRAW_PICTURE_H */
