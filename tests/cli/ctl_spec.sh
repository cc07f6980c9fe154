#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# uapi/spider.yaml and uapi/spider.h give the same names the same numbers, and
# each attribute the same type.

# shellcheck source=tests/cli/ctl-lib.sh
. tests/cli/ctl-lib.sh

# Prints "NAME VALUE [TYPE]" for all that the spec defines.
read_spec() {
	awk '
	function c_name(name) {
		gsub(/"/, "", name)
		gsub(/-/, "_", name)
		return toupper(name)
	}
	/^[a-z-]+:/ { part = $1; count = 0 }
	part == "definitions:" && /^  - name:/ {
		name = "spider-" $3
		prefix = name "-"
		count = 0
	}
	part == "attribute-sets:" && /^  - name:/ { count = 0 }
	$1 == "name-prefix:" { prefix = $2 }
	$1 == "version:" { print "SPIDER_FAMILY_VERSION", $2 }
	part == "definitions:" {
		if ($1 == "type:")
			type = $2
		if ($1 == "value:")
			print c_name(name), $2
		if (/^      - /)
			print c_name(prefix $2), type == "flags" ? 2 ^ count++ : count++
	}
	part == "attribute-sets:" && /^      - name:/ { name = prefix $3 }
	part == "attribute-sets:" && $1 == "type:" {
		print c_name(name), ++count, $2
	}
	part == "operations:" && /^    - name:/ { print c_name(prefix $3), ++count }
	' "$1"
}

# The same for the header. The compiler gives the numbers; an attribute's type
# leads its comment, and one that names none is a counter.
read_header() {
	awk '
	function type_of(name, word) {
		if (name !~ /^SPIDER_A_/)
			return ""
		if (name ~ /_PAD$/)
			return " pad"
		if (name ~ /^SPIDER_A_DEV_(STAGED|PREVIOUS|(STAT|DROP)_AGES)$/)
			return " nest"
		if (word ~ /^(u32|string|flag|nest)$/)
			return " " word
		if (word ~ /^([0-9]+|array)$/)
			return " binary"
		return word == "duration" ? " u32" : " u64"
	}
	function show(name, type) {
		printf "printf(\"%s %%lld%s\\n\", (long long)%s);\n", name, type, name
	}
	BEGIN { print "#include <stdio.h>\n#include <spider.h>\nint main(void) {" }
	/^#define SPIDER_/ && $3 !~ /^"/ { show($2, "") }
	/^\tSPIDER_/ && !/__SPIDER/ {
		name = $1
		sub(/,/, "", name)
		word = $0
		if (!sub(/.*\/\* /, "", word))
			word = ""
		sub(/[^a-z0-9].*/, "", word)
		show(name, type_of(name, word))
	}
	END { print "}" }
	' uapi/spider.h | cc -Iuapi -x c -o "$TMPDIR/header" -
	"$TMPDIR/header"
}

read_header | sort >"$TMPDIR/wanted"
(($(wc -l <"$TMPDIR/wanted") > 200)) || fail "the header was not understood"
read_spec uapi/spider.yaml | sort | diff -u "$TMPDIR/wanted" - ||
	fail "the spec (+) differs from the header (-)"
