# SPDX-License-Identifier: GPL-2.0
#
#   make -C tests/fuzz [plan] [import] [frame] [SECONDS=60]
#
# Builds each fuzzer with clang's libFuzzer, ASan and UBSan, and runs it. What it
# learns, and any input that fails, stays in build/fuzz.

all:

include ../standin/standin.mk

CTL := $(TOP)/userspace-ctl
OUT := $(TOP)/build/fuzz
SECONDS ?= 60
CLANG ?= clang

FUZZERS := plan import frame
HEADERS := $(wildcard $(CTL)/*/*.h)
FLAGS := -std=gnu11 -D_GNU_SOURCE -I$(CTL) -I$(TOP)/uapi -g -O1 \
	-DSPIDER_VERSION=\"\" -DLIBEXECDIR=\"\" \
	-fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all

plan_SOURCES := $(wildcard $(CTL)/plan/*.c $(CTL)/util/*.c)
plan_PACKAGES := yaml-0.1
plan_SEEDS := $(TOP)/Documentation/examples $(TOP)/tests/cli/frozen
plan_OPTIONS := -dict=$(OUT)/plan.dict

import_SOURCES := $(plan_SOURCES) $(wildcard $(CTL)/cli/*.c) \
	$(filter-out %/main.c %/memory.c,$(wildcard $(CTL)/import/*.c))
import_PACKAGES := yaml-0.1 json-c libcgraph libxml-2.0
import_SEEDS := $(TOP)/tests/cli/topologies
import_OPTIONS := -dict=$(OUT)/import.dict

# The module's own code, which reads headers wherever they lie.
frame_SOURCES := $(STANDIN_SOURCES)
frame_FLAGS := $(STANDIN_FLAGS) -fno-sanitize=alignment
frame_OPTIONS := -max_len=1024 -len_control=20

all: $(FUZZERS)

$(OUT)/frame: $(STANDIN_INPUTS)

plan: $(OUT)/plan.dict
import: $(OUT)/import.dict

$(FUZZERS): %: $(OUT)/%
	@mkdir -p $<.corpus
	$< -max_total_time=$(SECONDS) -timeout=10 -artifact_prefix=$<- \
		$($*_OPTIONS) $<.corpus $($*_SEEDS)

$(OUT)/plan.dict: $(CTL)/plan/keys.c
$(OUT)/import.dict: $(wildcard $(CTL)/import/*.c)
$(OUT)/plan.dict $(OUT)/import.dict:
	@mkdir -p $(@D)
	grep -oh '"[A-Za-z_$$-]\+"' $^ | sort -u >$@

.SECONDEXPANSION:
$(addprefix $(OUT)/,$(FUZZERS)): $(OUT)/%: %.c $$($$*_SOURCES) $(HEADERS)
	@mkdir -p $(@D)
	$(CLANG) $(FLAGS) $($*_FLAGS) -o $@ $< $($*_SOURCES) -lm \
		$(if $($*_PACKAGES),$(shell pkg-config --cflags --libs $($*_PACKAGES)))

.PHONY: all $(FUZZERS)
