# SPDX-License-Identifier: GPL-2.0
#
# Compiles the module's own source files into a userspace program. kernel.h and
# net.h stand in for the kernel's headers, each of which is an empty file here
# unless the C library has one of that name.

STANDIN := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
TOP := $(abspath $(STANDIN)/../..)
MADE := $(TOP)/build/standin

# rest.c stands in for the other parts.
PARTS := forward failover reroute remote_fsm transmit icmp link busy hello \
	session_hear session_speak session local_fsm trust_fsm loss tag stats

STANDIN_SOURCES := $(addprefix $(STANDIN)/,kernel.c net.c rest.c five_nodes.c)
STANDIN_INPUTS := $(wildcard $(STANDIN)/* $(TOP)/kmod/* $(TOP)/uapi/*.h) \
	$(MADE)/module.c
STANDIN_CPPFLAGS := -idirafter $(TOP) -idirafter $(MADE)

STANDIN_FLAGS := -std=gnu11 -D_GNU_SOURCE $(STANDIN_CPPFLAGS) -g \
	-fno-strict-aliasing -Werror=implicit-function-declaration

# As in Kbuild, the parts are one unit.
STANDIN_SOURCES += $(MADE)/module.c

$(MADE)/module.c: $(wildcard $(TOP)/kmod/*) $(STANDIN)/standin.mk
	@sed -n 's/^#include <\(.*\)>/\1/p' $^ | sort -u | while read -r name; do \
		mkdir -p "$(@D)/$${name%/*}" && : >"$(@D)/$$name"; done
	@printf '#include "%s"\n' tests/standin/net.h $(PARTS:%=kmod/%.c) >$@

# For tools that parse the sources as the compiler does.
print-cppflags: $(MADE)/module.c
	@echo $(STANDIN_CPPFLAGS)

.PHONY: print-cppflags
