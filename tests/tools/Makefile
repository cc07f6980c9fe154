# SPDX-License-Identifier: GPL-2.0
#
#   make          traffic, which is installed with the lab
#   make all      torture too, which needs userspace-ctl to have been built

TOP := ../..
OUT ?= $(TOP)/build/tools
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config

flags := -std=gnu11 -D_GNU_SOURCE -pthread -Wall -Wextra -Werror \
	 $(shell $(PKG_CONFIG) --cflags libnl-3.0)
libs := $(shell $(PKG_CONFIG) --libs libnl-3.0)
shared := netns.c options.c util.c
sources := cut.c frames.c main.c tally.c tcp.c udp.c $(shared)

# Renamed into place, as a guest may be running the old one.
$(OUT)/traffic: $(sources) $(wildcard *.h) Makefile
	@mkdir -p $(OUT)
	$(CC) $(flags) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@.$$$$ $(sources) $(libs) && \
		mv $@.$$$$ $@

all: $(OUT)/traffic $(OUT)/torture

OBJ := $(OUT)-objects
CTL_PKGS := libnl-genl-3.0 yaml-0.1 json-c
objects := $(patsubst %.c,$(OBJ)/%.o,$(wildcard torture/*.c) $(shared))

$(OBJ)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(flags) -iquote $(TOP)/userspace-ctl -I$(TOP)/uapi \
		$(shell $(PKG_CONFIG) --cflags $(CTL_PKGS)) $(CPPFLAGS) $(CFLAGS) \
		-MMD -MP -c -o $@ $<

$(OUT)/torture: $(objects) $(TOP)/build/ctl/libspider.a
	@mkdir -p $(OUT)
	$(CC) -pthread $(CFLAGS) $(LDFLAGS) -o $@.$$$$ $^ \
		$(shell $(PKG_CONFIG) --libs $(CTL_PKGS)) -lm && mv $@.$$$$ $@

clean:
	$(RM) -r $(OUT)/traffic $(OUT)/torture $(OBJ)

-include $(wildcard $(objects:.o=.d))

.PHONY: all clean
