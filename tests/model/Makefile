# SPDX-License-Identifier: GPL-2.0
#
#   make -C tests/model [quick]   the search that "make test" runs
#   make -C tests/model deep      the same with more mishaps in a run
#   make -C tests/model mutants   checks that it finds faults put in on purpose
#
# build/model/model SCENARIO MISHAPS runs one search.

quick:

include ../standin/standin.mk

OUT ?= $(TOP)/build/model
CFLAGS ?= -O1

quick deep: $(OUT)/model
	@$< $@

mutants:
	@./mutants

# States are compared as bytes, so no padding may be left to chance.
$(OUT)/model: $(wildcard *.[ch]) scale.sed Makefile $(STANDIN_INPUTS)
	@rm -rf $(OUT)/kmod && mkdir -p $(OUT) && cp -r $(TOP)/kmod $(OUT)
	@sed -i -f scale.sed $(MUTATION:%=-f %) $(OUT)/kmod/*/*.[ch]
	@$(CC) -iquote $(OUT)/kmod $(STANDIN_FLAGS) -ftrivial-auto-var-init=zero \
		$(CFLAGS) -o $@ $(STANDIN_SOURCES) *.c

.PHONY: quick deep mutants
