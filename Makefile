# SPDX-License-Identifier: GPL-2.0

KDIR ?= /lib/modules/$(shell uname -r)/build

MAKEFLAGS += --no-print-directory

# Recipes read these from the environment, so any file name is safe.
export KDIR PLAN T K B HERE

.PHONY: all module userspace tools demo test test-all run-tests \
	test-arm64 soak bench lint clean help

# Several targets build in userspace-ctl. Each is parallel within itself.
.NOTPARALLEL:

all: module userspace

module:
	@scripts/build-module "$$KDIR" build/module $(KBUILD_OPTIONS)
	@cp build/module/spider.ko spider.ko

userspace:
	@$(MAKE) -C userspace-ctl

# What a guest finds on its PATH.
tools: userspace
	@$(MAKE) -C tests/tools all

demo:
	@scripts/deps demo
	@scripts/demo $${PLAN:+"$$PLAN"}

# test-all has all of test, so asking for both runs each test once.
test test-all: run-tests

run-tests:
	@set -f; tests/run $(if $(filter test-all,$(MAKECMDGOALS)),--all) \
		$${K:+--kernel "$$K"} $$T

test-arm64:
	@set -f; tests/run --kernel arm64 $${T:-bounce lossless}

soak:
	@SPIDER_SECONDS=$${SPIDER_SECONDS:-1800} \
		SPIDER_SEED=$${SPIDER_SEED:-$$(date +%s)} \
		scripts/vm --kernel debug bash tests/netns/soak.sh

bench:
	@scripts/deps bench
	@tests/bench/run $${HERE:+--here} $$B

lint:
	@scripts/lint

clean:
	rm -rf build spider.ko spiderctl spiderctl-import spiderctl-fleet spiderd

help:
	@echo 'make [KDIR=headers]     build spider.ko and spiderctl'
	@echo 'make module|userspace   build one of the two'
	@echo 'make demo [PLAN=file]   watch a failover in a guest'
	@echo 'make test [T=name] [K=6.1|6.12|newest|rt|debug|all]'
	@echo '                        run each test once; tests/run --list names them'
	@echo 'make test-all           the same, and on the other kernels too'
	@echo 'make test-arm64         fail over in an arm64 guest'
	@echo 'make soak               break things at random for 30 minutes'
	@echo 'make bench [B=name] [HERE=y]'
	@echo '                        run the benchmarks, in guests or on this machine'
	@echo 'make lint               check the style and run the analysers'
	@echo 'make clean              remove what was built in this directory'
	@echo
	@echo 'demo, test, bench and lint install the Debian packages that they lack.'

# The compiler and the checks that the user chose hold for the module too.
KBUILD_OPTIONS = $(foreach name,CC LLVM ARCH CROSS_COMPILE V W C, \
	$(if $(filter command,$(origin $(name))),'$(name)=$($(name))'))

include packaging/install.mk
