#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A plan with every key of version 1 opens whole, and what the commands say of
# it only ever gains members. tests/unit/plan_frozen.c checks its labels.

# shellcheck source=tests/cli/ctl-lib.sh
. tests/cli/ctl-lib.sh
cd tests/cli/frozen

spiderctl -j plan plan.yaml | diff - complete.json
spiderctl -j plan complete.json | diff - complete.json
spiderctl -j check plan.yaml | holds_all check.json
spiderctl -j trace plan.yaml a Tromsø --class 9 --fail c:eth2 | holds_all trace.json
