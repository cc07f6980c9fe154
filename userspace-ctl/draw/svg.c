// SPDX-License-Identifier: GPL-2.0
/* A picture as SVG, with no script, style sheet or outside reference. */
#include <string.h>

#include "cli/cli.h"
#include "draw/picture.h"
#include "util/text.h"

#define LANE	     9.0  /* between strokes on one link */
#define ROW	     30.0 /* the height of the title, and of the legend */
#define INDENT	     18.0
#define SAMPLE	     26.0 /* the length of a line in the legend */
#define TITLE_GROWTH 1.25

/* A quadratic Bezier curve. */
struct curve {
	struct point from, control, to;
};

static void put_text(FILE *out, const char *text)
{
	while (*text) {
		unsigned int code;
		size_t len = utf8_decode(text, &code);

		if (!len || code < ' ' || code == 0xfffe || code == 0xffff)
			fputs("&#xfffd;", out); /* XML cannot hold it */
		else if (strchr("<>&\"'", *text))
			fprintf(out, "&#%u;", code);
		else
			fwrite(text, 1, len, out);
		text += len ? len : 1;
	}
}

/* @at is level with the middle of the letters. */
static void draw_text(FILE *out, struct point at, const char *attributes,
		      const char *text)
{
	fprintf(out, "<text x=\"%.1f\" y=\"%.1f\"%s>", at.x,
		at.y + 0.35 * PICTURE_FONT_SIZE, attributes);
	put_text(out, text);
	fputs("</text>\n", out);
}

/* The link as seen from @port, moved @shift to the right of its lower end. */
static struct curve curve_of(const struct picture *picture,
			     const struct plan_port *port, double shift)
{
	const struct plan_port *first = port->link->first;
	struct point a = picture->nodes[first->node->index].at;
	struct point b = picture->nodes[first->neighbour->index].at;
	double bend = picture->links[port->link->index].bend;
	struct point aside = point_right(point_towards(a, b));
	struct point control;

	a = point_move(a, aside, shift);
	b = point_move(b, aside, shift);
	control = point_move(point_between(a, b, 0.5), aside, 2 * bend);
	return port == first ? (struct curve){ a, control, b } :
			       (struct curve){ b, control, a };
}

static struct point middle_of(struct curve curve)
{
	return point_between(point_between(curve.from, curve.to, 0.5),
			     curve.control, 0.5);
}

/* Leaves the element open for more attributes. */
static void start_path(FILE *out, struct curve curve)
{
	fprintf(out, "<path d=\"M%.1f %.1fQ%.1f %.1f %.1f %.1f\"", curve.from.x,
		curve.from.y, curve.control.x, curve.control.y, curve.to.x,
		curve.to.y);
}

static void draw_cross(FILE *out, struct point at, double arm)
{
	fprintf(out, "<path class=\"failed\" d=\"M%.1f %.1fl%g %gm0 %gl%g %g\"",
		at.x - arm, at.y - arm, 2 * arm, 2 * arm, -2 * arm, -2 * arm,
		2 * arm);
	fputs(" stroke=\"" COLOUR_FAILURE "\" stroke-width=\"3.5\"/>\n", out);
}

static void draw_stroke(FILE *out, struct curve curve, enum stroke_kind kind)
{
	struct point way = point_towards(curve.from, curve.to);
	const struct stroke_style *style = &stroke_styles[kind];
	struct point tip, left, right;

	start_path(out, curve);
	fprintf(out,
		" class=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"3.5\"%s/>\n",
		style->name, style->colour,
		kind == STROKE_BYPASSED ? " stroke-dasharray=\"2 7\"" : "");
	if (kind == STROKE_BYPASSED)
		return;
	tip = point_move(middle_of(curve), way, 7);
	left = point_move(point_move(tip, way, -13), point_right(way), -6);
	right = point_move(left, point_right(way), 12);
	fprintf(out,
		"<path d=\"M%.1f %.1fL%.1f %.1f %.1f %.1fz\" fill=\"%s\"/>\n",
		tip.x, tip.y, left.x, left.y, right.x, right.y, style->colour);
}

/* How many of the first @count strokes run along @link. */
static int strokes_on(const struct picture *picture,
		      const struct plan_link *link, size_t count)
{
	int found = 0;

	for (size_t i = 0; i < count; i++)
		found += picture->strokes[i].port->link == link;
	return found;
}

static void draw_strokes(const struct picture *picture, FILE *out)
{
	for (size_t i = 0; i < picture->n_strokes; i++) {
		const struct stroke *stroke = &picture->strokes[i];
		const struct plan_link *link = stroke->port->link;
		int lanes = strokes_on(picture, link, picture->n_strokes);
		double lane = strokes_on(picture, link, i) - (lanes - 1) / 2.0;

		draw_stroke(out, curve_of(picture, stroke->port, lane * LANE),
			    stroke->kind);
	}
}

static void put_port(FILE *out, const struct plan_port *port)
{
	put_text(out, port->node->name);
	fputc(':', out);
	put_text(out, port->name);
}

static void draw_links(const struct picture *picture, FILE *out)
{
	const struct plan *plan = picture->plan;

	fputs("<g fill=\"none\" stroke=\"" COLOUR_LINK
	      "\" stroke-width=\"1.5\">\n",
	      out);
	for (size_t i = 0; i < plan->n_links; i++) {
		const struct plan_link *link = plan->links[i];

		if (strokes_on(picture, link, picture->n_strokes))
			continue;
		start_path(out, curve_of(picture, link->first, 0));
		fputs(" class=\"link\"><title>", out);
		put_port(out, link->first);
		fputs(" - ", out);
		put_port(out, link->first->peer);
		fputs("</title></path>\n", out);
	}
	fputs("</g>\n", out);
}

static void draw_circle(FILE *out, struct point at, double radius,
			const char *colour, bool filled)
{
	fprintf(out,
		"<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%g\" fill=\"%s\" stroke=\"%s\" stroke-width=\"1.5\"/>\n",
		at.x, at.y, radius, filled ? colour : "white", colour);
}

static void draw_nodes(const struct picture *picture, FILE *out)
{
	const struct plan *plan = picture->plan;

	for (size_t i = 0; i < plan->n_links; i++) {
		struct point at = picture_link_middle(picture, plan->links[i]);

		if (picture->links[i].failed)
			draw_cross(out, at, 7);
		else if (picture->links[i].troubled)
			draw_circle(out, at, 4, COLOUR_TROUBLE, true);
	}
	for (size_t i = 0; i < plan->n_nodes; i++) {
		const struct picture_node *node = &picture->nodes[i];

		if (node->failed)
			draw_cross(out, node->at, picture->radius + 3);
		draw_circle(out, node->at, picture->radius,
			    picture_node_colour(node),
			    !plan->nodes[i]->transit);
	}
}

static void draw_names(const struct picture *picture, FILE *out)
{
	/* A white outline keeps a name legible where it lies on a link. */
	fprintf(out, "<g text-anchor=\"middle\"%s>\n",
		picture->names_inside ?
			"" :
			" stroke=\"white\" stroke-width=\"3\" paint-order=\"stroke\"");
	for (size_t i = 0; i < picture->plan->n_nodes; i++) {
		const struct plan_node *node = picture->plan->nodes[i];
		bool on_dark = picture->names_inside && !node->transit;

		draw_text(out, picture->nodes[i].label,
			  on_dark ? " fill=\"white\"" : "", node->name);
	}
	fputs("</g>\n", out);
}

/* Writes an entry's words after its sample, and moves @at to the next. */
static void caption(FILE *out, struct point *at, double sample,
		    const char *text)
{
	at->x += sample + 7;
	if (out)
		draw_text(out, *at, "", text);
	at->x += picture_text_width(text) + INDENT;
}

static bool has_transit(const struct plan *plan)
{
	for (size_t i = 0; i < plan->n_nodes; i++)
		if (plan->nodes[i]->transit)
			return true;
	return false;
}

/* Returns its width; with no @out, that is all it does. */
static double draw_legend(const struct picture *picture, FILE *out, double y)
{
	const struct point right = { 1, 0 };
	struct point at = { INDENT, y };

	for (int kind = 0; kind < STROKE_KINDS; kind++) {
		struct curve line = { at, point_move(at, right, SAMPLE / 2),
				      point_move(at, right, SAMPLE) };

		if (!picture_has_stroke(picture, kind))
			continue;
		if (out)
			draw_stroke(out, line, kind);
		caption(out, &at, SAMPLE, stroke_styles[kind].name);
	}
	for (int transit = 0; transit < 2 * has_transit(picture->plan);
	     transit++) {
		if (out)
			draw_circle(out, point_move(at, right, 5), 5,
				    COLOUR_INK, !transit);
		caption(out, &at, 10, transit ? "transit" : "endpoint");
	}
	return at.x > INDENT ? at.x : 0;
}

static double title_width(const struct picture *picture)
{
	if (!picture->title)
		return 0;
	return 2 * INDENT + TITLE_GROWTH * picture_text_width(picture->title);
}

static void start_page(FILE *out, double width, double height)
{
	fprintf(out,
		"<svg xmlns=\"http://www.w3.org/2000/svg\"\n"
		" width=\"%.0f\" height=\"%.0f\" viewBox=\"0 0 %.0f %.0f\"\n"
		" font-family=\"sans-serif\" font-size=\"%d\" fill=\"%s\"\n"
		" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n"
		"<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
		width, height, width, height, PICTURE_FONT_SIZE, COLOUR_INK);
}

void picture_write_svg(const struct picture *picture, FILE *out)
{
	double legend = draw_legend(picture, NULL, 0);
	double width = fmax(picture->size.x,
			    fmax(legend, title_width(picture)));
	double top = picture->title ? ROW : 0;
	double height = top + picture->size.y + (legend > 0 ? ROW : 0);

	start_page(out, width, height);
	if (picture->title)
		draw_text(out, (struct point){ INDENT, ROW * 0.7 },
			  " font-size=\"125%\"", picture->title);

	fprintf(out, "<g id=\"topology\" transform=\"translate(%.0f %.0f)\">\n",
		(width - picture->size.x) / 2, top);
	draw_links(picture, out);
	draw_strokes(picture, out);
	draw_nodes(picture, out);
	draw_names(picture, out);
	fputs("</g>\n<g id=\"legend\">\n", out);
	draw_legend(picture, out, height - ROW * 0.7);
	fputs("</g>\n</svg>\n", out);
}
