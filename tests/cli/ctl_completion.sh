#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Bash completion offers what the program accepts.

# shellcheck source=tests/cli/ctl-lib.sh
. tests/cli/ctl-lib.sh
# shellcheck source=userspace-ctl/spiderctl.bash
. userspace-ctl/spiderctl.bash

# offers 'WORD...' TYPED...
offers() {
	COMP_WORDS=(spiderctl "${@:2}")
	COMP_CWORD=$(($# - 1))
	_spiderctl spiderctl "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
	[[ ${COMPREPLY[*]} == "$1" ]] ||
		fail "${*:2}: offered '${COMPREPLY[*]}', not '$1'"
}

cd "$TMPDIR"
cat >plan.yaml <<'END'
version: 1
nodes:
  r1: {id: 1}
  r2: {id: 2}
  "r$(touch ran)": {id: 3, transit: true}
links:
  - endpoints: ["r1:eth1", "r2:eth1"]
END

offers "$(commands | paste -s -d ' ')" ''
offers 'monitor metrics' -j m
offers 'demands dev' --dev other show de
offers 'fabric fdb' show f
offers '--dev --dry-run' apply --d
offers '--version' --v
offers '' monitor --count ''
# shellcheck disable=SC2016
offers 'r1 r2 r\$\(touch\ ran\)' apply plan.yaml --node r
[[ ! -e ran ]] || fail "a node's name was run as a command"
