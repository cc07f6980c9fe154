# SPDX-License-Identifier: GPL-2.0
#
# Compiles the module's own source files into a userspace program. kernel.h and
# net.h stand in for the kernel's headers, each of which is an empty file here
# unless the C library has one of that name.

STANDIN := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
TOP := $(abspath $(STANDIN)/../..)
MADE := $(TOP)/build/standin

# rest.c stands in for the other parts.
PARTS := $(addprefix path/,forward detour reroute_state rescue resend transmit) \
	$(addprefix news/,flood record table view) egress/icmp \
	$(addprefix link/,watch judge hear speak size_check receipt replay load hello) \
	$(addprefix core/,tag geneve counters view) \
	$(addprefix fsm/,local remote trust size loss stamp)

# A program with a fabric of its own leaves out five_nodes.c.
STANDIN_SOURCES := $(patsubst %,$(STANDIN)/%.c,kernel containers net node \
	rest five_nodes)
STANDIN_INPUTS := $(wildcard $(STANDIN)/* $(TOP)/kmod/*/*.[ch] $(TOP)/uapi/*.h) \
	$(MADE)/module.c
STANDIN_CPPFLAGS := -idirafter $(TOP) -idirafter $(TOP)/kmod -idirafter $(MADE)

STANDIN_FLAGS := -std=gnu11 -D_GNU_SOURCE $(STANDIN_CPPFLAGS) -g \
	-fno-strict-aliasing -Werror=implicit-function-declaration

# One unit is quick to compile, and lets the searches be inlined.
STANDIN_SOURCES += $(MADE)/module.c

$(MADE)/module.c: $(wildcard $(TOP)/kmod/*/*.[ch]) $(STANDIN)/standin.mk
	@sed -n 's/^#include <\(.*\)>/\1/p' $^ | sort -u | while read -r name; do \
		mkdir -p "$(@D)/$${name%/*}" && : >"$(@D)/$$name"; done
	@printf '#include "%s"\n' tests/standin/net.h $(PARTS:%=%.c) >$@

# For tools that parse the sources as the compiler does.
print-cppflags: $(MADE)/module.c
	@echo $(STANDIN_CPPFLAGS)

.PHONY: print-cppflags
