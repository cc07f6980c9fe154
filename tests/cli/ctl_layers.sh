#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A directory of userspace-ctl includes none that comes after it.

# shellcheck source=tests/cli/ctl-lib.sh
. tests/cli/ctl-lib.sh
cd userspace-ctl

allowed=''
for dir in util plan cli netlink draw cmd fleet import; do
	allowed+=${allowed:+|}$dir
	if grep '^#include "' $dir/*.[ch] | grep -vE "#include \"($allowed)/"; then
		fail "$dir depends on what comes after it"
	fi
done
