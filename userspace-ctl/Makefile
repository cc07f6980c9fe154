# SPDX-License-Identifier: GPL-2.0
#
#   make              spiderctl; and, if their libraries are there,
#                     spiderctl-import, spiderctl-fleet and spiderd
#   make unit         each tests/unit/NAME.c as build/unit/NAME, with sanitizers
#   make unit-NAME    one of them
#
# A directory uses only those before it: util, plan, cli, netlink, draw, cmd,
# and then fleet or import.
#
#   O=DIR             put the programs and all else in DIR
#   SANITIZE=1        build with ASan and UBSan
#   WERROR=1          make warnings errors

# Relative, as make cannot cope with a space in the name of a directory.
TOP := ..
BUILD := $(or $(O),$(TOP)/build)
BIN := $(if $(O),$(BUILD),$(TOP))
OBJ := $(BUILD)/ctl
UNIT := $(BUILD)/unit

VERSION ?= 0.1.0
PREFIX ?= /usr/local
LIBEXECDIR ?= $(PREFIX)/libexec/spider
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

PKGS := libnl-genl-3.0 yaml-0.1 json-c
IMPORT_PKGS := libcgraph libxml-2.0

pkg_cflags = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(1)))
pkg_libs = $(shell $(PKG_CONFIG) --libs $(1))

OWN_INCLUDES := -iquote . -I$(TOP)/uapi
SRCS := $(wildcard cli/*.c cmd/*.c draw/*.c netlink/*.c plan/*.c util/*.c)
LIBS := $(call pkg_libs,$(PKGS)) -lm
INCLUDES := $(call pkg_cflags,$(PKGS))
PROGRAMS := $(BIN)/spiderctl

ifeq ($(shell $(PKG_CONFIG) --exists $(IMPORT_PKGS) && echo yes),yes)
IMPORT_SRCS := $(filter-out import/main.c import/memory.c,$(wildcard import/*.c))
# memory.c takes the place of malloc(), and so does a sanitizer.
IMPORT_MAIN := import/main.c \
	$(if $(SANITIZE)$(findstring -fsanitize,$(CFLAGS)),,import/memory.c)
IMPORT_LIBS := $(call pkg_libs,$(IMPORT_PKGS))
INCLUDES += $(call pkg_cflags,$(IMPORT_PKGS))
PROGRAMS += $(if $(IMPORT_SRCS),$(BIN)/spiderctl-import)
endif

FLEET_PROGRAMS := $(BIN)/spiderctl-fleet $(BIN)/spiderd
ifeq ($(shell $(PKG_CONFIG) --exists libcurl && echo yes),yes)
FLEET_SRCS := $(filter-out fleet/main.c fleet/spiderd.c,$(wildcard fleet/*.c))
FLEET_LIBS := $(call pkg_libs,libcurl)
INCLUDES += $(call pkg_cflags,libcurl)
PROGRAMS += $(FLEET_PROGRAMS)
endif

SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all \
	-fno-omit-frame-pointer
ALL_CPPFLAGS = -std=gnu11 -D_GNU_SOURCE $(OWN_INCLUDES) $(INCLUDES) $(CPPFLAGS) \
	-DSPIDER_VERSION=\"$(VERSION)\" -DLIBEXECDIR=\"$(LIBEXECDIR)\"
ALL_CFLAGS := -Wall -Wextra -Wshadow -Wmissing-prototypes -Wformat=2 \
	$(if $(WERROR),-Werror) $(CFLAGS) $(if $(SANITIZE),$(SANITIZERS))
ALL_LDFLAGS := -Wl,--as-needed $(LDFLAGS)
UNIT_CFLAGS := $(ALL_CFLAGS) -O1 $(SANITIZERS)

UNITS := $(basename $(notdir $(wildcard $(TOP)/tests/unit/*.c)))

all: $(PROGRAMS)

unit: $(addprefix $(UNIT)/,$(UNITS))

unit-%: $(UNIT)/% ;

$(BIN)/spiderctl: $(OBJ)/main.o $(OBJ)/libspider.a
	$(CC) $(ALL_CFLAGS) $(ALL_LDFLAGS) -o $@ $^ $(LIBS)

$(BIN)/spiderctl-import: $(IMPORT_MAIN:%.c=$(OBJ)/%.o) \
		$(IMPORT_SRCS:%.c=$(OBJ)/%.o) $(OBJ)/libspider.a
	$(CC) $(ALL_CFLAGS) $(ALL_LDFLAGS) -o $@ $^ $(LIBS) $(IMPORT_LIBS)

$(BIN)/spiderctl-fleet: $(OBJ)/fleet/main.o
$(BIN)/spiderd: $(OBJ)/fleet/spiderd.o
$(FLEET_PROGRAMS): $(OBJ)/libfleet.a $(OBJ)/libspider.a
	$(CC) $(ALL_CFLAGS) $(ALL_LDFLAGS) -o $@ $(filter %.o,$^) \
		$(filter %.a,$^) $(LIBS) $(FLEET_LIBS)

# For tests/bench/planner.sh.
render: $(OBJ)/render

$(OBJ)/render: $(TOP)/tests/bench/render.c $(OBJ)/libspider.a
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) $(ALL_LDFLAGS) -o $@ $^ $(LIBS)

$(OBJ)/libfleet.a: $(FLEET_SRCS:%.c=$(OBJ)/%.o)
	$(RM) $@ && $(AR) rcs $@ $^

$(OBJ)/libspider.a: $(SRCS:%.c=$(OBJ)/%.o)
	$(RM) $@ && $(AR) rcs $@ $^

$(OBJ)/%.o: %.c $(OBJ)/flags
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

$(addprefix $(UNIT)/,$(UNITS)): $(UNIT)/%: $(TOP)/tests/unit/%.c \
		$(UNIT)/obj/libspider.a
	$(CC) $(ALL_CPPFLAGS) $(UNIT_CFLAGS) $(ALL_LDFLAGS) \
		-MMD -MP -MF $(UNIT)/obj/$*.test.d -o $@ $< \
		$(UNIT)/obj/libspider.a $(LIBS) $(IMPORT_LIBS) $(FLEET_LIBS) \
		$(call pkg_libs,cmocka)

$(UNIT)/obj/libspider.a: $(patsubst %.c,$(UNIT)/obj/%.o, \
		$(SRCS) $(IMPORT_SRCS) $(FLEET_SRCS))
	$(RM) $@ && $(AR) rcs $@ $^

$(UNIT)/obj/%.o: %.c $(UNIT)/obj/flags
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(UNIT_CFLAGS) -MMD -MP -c -o $@ $<

# Rewritten only when the flags change, which then rebuilds everything.
$(OBJ)/flags $(UNIT)/obj/flags: export FLAGS := \
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) $(ALL_LDFLAGS)
$(OBJ)/flags $(UNIT)/obj/flags: FORCE
	@mkdir -p $(@D)
	@printf '%s\n' "$$FLAGS" | cmp -s - $@ || printf '%s\n' "$$FLAGS" >$@

# For tools that parse the sources as the compiler does.
print-cppflags: OWN_INCLUDES := -iquote $(CURDIR) -I$(abspath $(TOP))/uapi
print-cppflags:
	@echo $(ALL_CPPFLAGS)

clean:
	$(RM) -r $(OBJ) $(UNIT) $(BIN)/spiderctl $(BIN)/spiderctl-import \
		$(FLEET_PROGRAMS)

-include $(wildcard $(addsuffix /*.d,$(OBJ) $(OBJ)/* $(UNIT)/obj $(UNIT)/obj/*))

.PHONY: all unit render print-cppflags clean FORCE
