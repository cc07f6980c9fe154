# SPDX-License-Identifier: GPL-2.0
#
#   make -C tests/model [quick]   the searches that "make test" runs
#   make -C tests/model deep      the same with wider bounds
#   make -C tests/model mutants   checks that they find faults put in on purpose
#
# build/model/model SCENARIO MISHAPS runs one search of failover, and
# build/model/rescue CHECK FABRIC BOUND one of rescue.

quick:

include ../standin/standin.mk

CTL := $(TOP)/userspace-ctl
OUT ?= $(TOP)/build/model
CFLAGS ?= -O1

quick deep: %: failover-% rescue-%

failover-quick failover-deep: failover-%: $(OUT)/model
	@$< $*

rescue-quick rescue-deep: rescue-%: $(OUT)/rescue
	@$< $*

mutants:
	@./mutants

# Each program has its own copy of the module's code, to edit with sed.
define compile
@rm -rf $@.kmod && mkdir -p $(@D) && cp -r $(TOP)/kmod $@.kmod
@sed -i -f /dev/null $(addprefix -f ,$(filter %.sed,$^) $(MUTATION)) $@.kmod/*/*.[ch]
@$(CC) -iquote $@.kmod $(STANDIN_FLAGS) $(CFLAGS) -o $@
endef

# States are compared as bytes, so no padding may be left to chance.
$(OUT)/model: $(wildcard *.[ch]) scale.sed Makefile $(STANDIN_INPUTS)
	$(compile) -ftrivial-auto-var-init=zero $(STANDIN_SOURCES) *.c

PLANNER := $(TOP)/build/model/planner.o
PLANNER_FLAGS := -iquote $(CTL) -I$(TOP)/uapi

$(OUT)/rescue: $(wildcard rescue/* table.[ch]) $(PLANNER) Makefile $(STANDIN_INPUTS)
	$(compile) $(PLANNER_FLAGS) $(filter-out %/five_nodes.c,$(STANDIN_SOURCES)) \
		rescue/*.c table.c $(PLANNER) $(shell pkg-config --libs yaml-0.1) -lm

# It has little to do here, so it is quickest unoptimised.
$(PLANNER): $(wildcard $(CTL)/plan/* $(CTL)/util/* $(TOP)/uapi/*.h)
	@mkdir -p $(@D)
	@$(CC) -std=gnu11 -D_GNU_SOURCE $(PLANNER_FLAGS) -r -o $@ $(filter %.c,$^)

.PHONY: quick deep mutants $(addprefix failover-,quick deep) $(addprefix rescue-,quick deep)
