/* SPDX-License-Identifier: GPL-2.0 */
/* Finding things in an XML tree. The elements passed in may be NULL. */
#ifndef SPIDER_IMPORT_XML_H
#define SPIDER_IMPORT_XML_H

#include <libxml/tree.h>

#include "import/topology.h"

/* "" if it has none. */
const char *xml_namespace(xmlNodePtr element);
/* Whether it is in the root's namespace. Others are extensions. */
bool xml_is_own(xmlNodePtr element);
/* Whether it is that, and is called @name. */
bool xml_is(xmlNodePtr element, const char *name);

/* The first child that is @name, and the next sibling of the same name. */
xmlNodePtr xml_child(xmlNodePtr parent, const char *name);
xmlNodePtr xml_next(xmlNodePtr element);
const char *xml_attribute(xmlNodePtr element, const char *name);
/* Trims the text in place. "" if there is none. */
const char *xml_text(xmlNodePtr element);

/* Fails unless @element can be skipped as another program's extension. */
int xml_check_extension(struct topology *topo, xmlNodePtr element);

#endif /* SPIDER_IMPORT_XML_H */
