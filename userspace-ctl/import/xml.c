// SPDX-License-Identifier: GPL-2.0
/* The two XML formats share one parse, which opens no file and no URL. */
#include <ctype.h>
#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <string.h>

#include "import/readers.h"
#include "import/xml.h"

/* The readers recurse, and XML_PARSE_HUGE lifts the library's own limit. */
#define MAX_DEPTH 200

static xmlParserInputPtr refuse_to_load(const char *url, const char *id,
					xmlParserCtxtPtr parser)
{
	(void)url;
	(void)id;
	(void)parser;
	return NULL;
}

/* Keeps the first error: those after it are mostly its echoes. */
static void keep_error(void *data, const xmlError *error)
{
	xmlParserCtxtPtr parser = data;
	struct topology *topo = parser->_private;

	/* After a DOCTYPE, an unknown entity is dropped with a warning. */
	if (error->level != XML_ERR_FATAL && error->code != XML_ERR_NO_MEMORY &&
	    error->code != XML_WAR_UNDECLARED_ENTITY)
		return;
	topology_fail(topo, error->line, "broken XML: %.*s",
		      (int)strcspn(error->message, "\n"), error->message);
}

/* No topology needs entities, and they can name files or grow without end. */
static void refuse_entity(void *data, const xmlChar *name, int type,
			  const xmlChar *public_id, const xmlChar *system_id,
			  xmlChar *content)
{
	xmlParserCtxtPtr parser = data;

	(void)type;
	(void)public_id;
	(void)system_id;
	(void)content;
	topology_fail(parser->_private, parser->input->line,
		      "XML entities such as \"%s\" are not accepted", name);
	parser->wellFormed = 0;
	xmlStopParser(parser);
}

static void start_element(void *data, const xmlChar *name,
			  const xmlChar *prefix, const xmlChar *uri,
			  int n_namespaces, const xmlChar **namespaces,
			  int n_attributes, int n_defaulted,
			  const xmlChar **attributes)
{
	xmlParserCtxtPtr parser = data;

	xmlSAX2StartElementNs(data, name, prefix, uri, n_namespaces, namespaces,
			      n_attributes, n_defaulted, attributes);
	if (parser->nodeNr <= MAX_DEPTH)
		return;
	topology_fail(parser->_private, parser->input->line,
		      "nested more than %d deep", MAX_DEPTH);
	xmlStopParser(parser);
}

static xmlDocPtr parse(struct topology *topo, const char *text, size_t size)
{
	int options = XML_PARSE_NONET | XML_PARSE_BIG_LINES | XML_PARSE_HUGE |
		      XML_PARSE_NOCDATA | XML_PARSE_IGNORE_ENC;
	xmlParserCtxtPtr parser = cli_need(xmlNewParserCtxt());
	xmlDocPtr doc;

	xmlSetExternalEntityLoader(refuse_to_load);
	parser->_private = topo;
	/* Before libxml2 2.12, the error is not const. */
	parser->sax->serror = (xmlStructuredErrorFunc)keep_error;
	parser->sax->entityDecl = refuse_entity;
	parser->sax->startElementNs = start_element;
	/* Without these in the tree, the text round them is in one piece. */
	parser->sax->comment = NULL;
	parser->sax->processingInstruction = NULL;
	doc = xmlCtxtReadMemory(parser, text, (int)size, NULL, "UTF-8",
				options);
	xmlFreeParserCtxt(parser);
	if (!doc)
		topology_fail(topo, 0, "broken XML");
	if (!topo->error)
		return doc;
	xmlFreeDoc(doc);
	return NULL;
}

const char *xml_namespace(xmlNodePtr element)
{
	return element->ns && element->ns->href ?
		       (const char *)element->ns->href :
		       "";
}

bool xml_is_own(xmlNodePtr element)
{
	return !strcmp(xml_namespace(element),
		       xml_namespace(xmlDocGetRootElement(element->doc)));
}

bool xml_is(xmlNodePtr element, const char *name)
{
	return element && element->type == XML_ELEMENT_NODE &&
	       xmlStrEqual(element->name, BAD_CAST name) && xml_is_own(element);
}

int xml_check_extension(struct topology *topo, xmlNodePtr element)
{
	const char *space = xml_namespace(element);

	if (strstr(space, "/XInclude"))
		return topology_fail(topo, xmlGetLineNo(element),
				     "XInclude is not followed; use xmllint --xinclude");
	if (*space && !strstr(space, "graphml.graphdrawing.org") &&
	    !strstr(space, "sndlib.zib.de"))
		return 0;
	return topology_fail(topo, xmlGetLineNo(element),
			     "<%s> has the namespace \"%s\", but the file has \"%s\"",
			     element->name, space,
			     xml_namespace(xmlDocGetRootElement(element->doc)));
}

static xmlNodePtr xml_find(xmlNodePtr node, const char *name)
{
	while (node && !xml_is(node, name))
		node = node->next;
	return node;
}

xmlNodePtr xml_child(xmlNodePtr parent, const char *name)
{
	return parent ? xml_find(parent->children, name) : NULL;
}

xmlNodePtr xml_next(xmlNodePtr element)
{
	return xml_find(element->next, (const char *)element->name);
}

const char *xml_attribute(xmlNodePtr element, const char *name)
{
	for (xmlAttrPtr a = element ? element->properties : NULL; a;
	     a = a->next)
		if (xmlStrEqual(a->name, BAD_CAST name) && !a->ns &&
		    a->children)
			return (const char *)a->children->content;
	return NULL;
}

const char *xml_text(xmlNodePtr element)
{
	xmlNodePtr node = element ? element->children : NULL;
	char *text, *end;

	while (node && (node->type != XML_TEXT_NODE || xmlIsBlankNode(node)))
		node = node->next;
	if (!node)
		return "";
	text = (char *)node->content;
	end = text + strlen(text);
	while (isspace((unsigned char)end[-1]))
		*--end = '\0';
	return text + strspn(text, " \t\r\n");
}

int read_xml(struct topology *topo, const char *text, size_t size)
{
	xmlDocPtr doc = parse(topo, text, size);
	xmlNodePtr root;
	int err;

	if (!doc)
		return -1;
	root = xmlDocGetRootElement(doc);
	if (xml_is(root, "graphml"))
		err = read_graphml(topo, root);
	else if (xml_is(root, "network"))
		err = read_sndlib_xml(topo, root);
	else
		err = topology_fail(topo, xmlGetLineNo(root),
				    "<%s> is neither GraphML nor SNDlib",
				    root->name);
	xmlFreeDoc(doc);
	return err;
}
