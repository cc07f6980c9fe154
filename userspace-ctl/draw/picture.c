// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "cli/cli.h"
#include "draw/picture.h"

#define MARGIN 24

/* Okabe and Ito's colours, which colour-blind readers can tell apart. */
const struct stroke_style stroke_styles[STROKE_KINDS] = {
	[STROKE_PRIMARY] = { "primary", "#0072b2" },
	[STROKE_BYPASSED] = { "bypassed", "#56b4e9" },
	[STROKE_BOUNCE] = { "bounce", "#e69f00" },
	[STROKE_DETOUR] = { "detour", "#009e73" },
	[STROKE_RESCUE] = { "rescue", "#d55e00" },
};

double picture_text_width(const char *text)
{
	double ems = 0;

	for (; *text; text++) {
		unsigned char byte = *text;

		if (byte >= 0xe0) /* starts a character that may be wide */
			ems += 1;
		else if (byte >= 'A' && byte <= 'Z')
			ems += 0.72;
		else if ((byte & 0xc0) != 0x80)
			ems += 0.6;
	}
	return ems * PICTURE_FONT_SIZE;
}

static bool names_are_short(const struct plan *plan)
{
	for (size_t i = 0; i < plan->n_nodes; i++)
		if (picture_text_width(plan->nodes[i]->name) > 24)
			return false;
	return true;
}

struct point picture_link_middle(const struct picture *picture,
				 const struct plan_link *link)
{
	struct point a = picture->nodes[link->first->node->index].at;
	struct point b = picture->nodes[link->first->neighbour->index].at;

	return point_move(point_between(a, b, 0.5),
			  point_right(point_towards(a, b)),
			  picture->links[link->index].bend);
}

static void include(struct point *min, struct point *max, struct point centre,
		    struct point half)
{
	min->x = fmin(min->x, centre.x - half.x);
	min->y = fmin(min->y, centre.y - half.y);
	max->x = fmax(max->x, centre.x + half.x);
	max->y = fmax(max->y, centre.y + half.y);
}

/* Moves the drawing to the top left corner, and sizes the page to it. */
static void crop(struct picture *picture)
{
	struct point circle = { picture->radius, picture->radius };
	struct point min = picture->nodes[0].at, max = min;
	const struct point margin = { MARGIN, MARGIN };
	const struct plan *plan = picture->plan;

	for (size_t i = 0; i < plan->n_nodes; i++) {
		struct point text = {
			picture_text_width(plan->nodes[i]->name) / 2,
			PICTURE_FONT_SIZE / 2.0,
		};

		include(&min, &max, picture->nodes[i].at, circle);
		include(&min, &max, picture->nodes[i].label, text);
	}
	for (size_t i = 0; i < plan->n_links; i++)
		include(&min, &max,
			picture_link_middle(picture, plan->links[i]),
			(struct point){});
	min = point_sub(min, margin);
	for (size_t i = 0; i < plan->n_nodes; i++) {
		struct picture_node *node = &picture->nodes[i];

		node->at = point_sub(node->at, min);
		node->label = point_sub(node->label, min);
	}
	picture->size = point_move(point_sub(max, min), margin, 1);
}

struct picture *picture_new(const struct plan *plan)
{
	struct picture *picture = cli_need(calloc(1, sizeof(*picture)));

	picture->plan = plan;
	picture->nodes =
		cli_need(calloc(plan->n_nodes + 1, sizeof(*picture->nodes)));
	picture->links =
		cli_need(calloc(plan->n_links + 1, sizeof(*picture->links)));
	picture->names_inside = names_are_short(plan);
	picture->radius = picture->names_inside ? 15 : 6;
	picture_place_nodes(picture);
	picture_bend_links(picture);
	picture_place_labels(picture);
	crop(picture);
	return picture;
}

void picture_free(struct picture *picture)
{
	free(picture->nodes);
	free(picture->links);
	free(picture->strokes);
	free(picture);
}

void picture_fail(struct picture *picture, const struct plan_element *element)
{
	if (element->node)
		picture->nodes[element->node->index].failed = true;
	else
		picture->links[element->link->index].failed = true;
}

static bool crosses(const struct walk *walk, const struct plan_link *link)
{
	for (size_t i = 0; i < walk->n_steps; i++)
		if (walk->steps[i].port->link == link)
			return true;
	return false;
}

static void add_stroke(struct picture *picture, const struct plan_port *port,
		       enum stroke_kind kind)
{
	struct stroke *strokes = picture->strokes;
	size_t count = picture->n_strokes;

	for (size_t i = 0; i < count; i++)
		if (strokes[i].port == port && strokes[i].kind == kind)
			return;
	strokes = cli_need(reallocarray(strokes, count + 1, sizeof(*strokes)));
	strokes[picture->n_strokes++] = (struct stroke){ port, kind };
	picture->strokes = strokes;
}

void picture_show_walk(struct picture *picture, const struct walk *walk,
		       const struct walk *healthy)
{
	static const enum stroke_kind kinds[] = {
		[WALK_PRIMARY] = STROKE_PRIMARY,
		[WALK_BOUNCE] = STROKE_BOUNCE,
		[WALK_DETOUR] = STROKE_DETOUR,
		[WALK_RESCUE] = STROKE_RESCUE,
	};

	for (size_t i = 0; i < healthy->n_steps; i++)
		if (!crosses(walk, healthy->steps[i].port->link))
			add_stroke(picture, healthy->steps[i].port,
				   STROKE_BYPASSED);
	for (size_t i = 0; i < walk->n_steps; i++)
		add_stroke(picture, walk->steps[i].port,
			   kinds[walk->steps[i].leg]);
}

bool picture_has_stroke(const struct picture *picture, enum stroke_kind kind)
{
	for (size_t i = 0; i < picture->n_strokes; i++)
		if (picture->strokes[i].kind == kind)
			return true;
	return false;
}
