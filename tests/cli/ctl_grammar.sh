#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The command line, and mistakes that are refused before the kernel is asked.

# shellcheck source=tests/cli/ctl-lib.sh
. tests/cli/ctl-lib.sh

plan=$TMPDIR/plan.yaml
cat >"$plan" <<'END'
version: 1
nodes:
  left: {id: 1}
  right: {id: 2}
links:
  - endpoints: ["left:no-such-port", "right:no-such-port"]
END

says 0 'spiderctl ' spiderctl --version
says 0 '{"version":"' spiderctl -j -V
says 0 'spiderctl ' spiderctl show ports -V
says 0 'spiderd ' spiderd --node a --version
says 0 'graph spider' spiderctl draw "$plan" -o -
says 0 'Commands:' spiderctl --help
(($(commands | wc -l) > 10)) || fail "the help lists too few commands"
for command in $(commands); do
	says 0 "Usage: spiderctl $command" spiderctl help "$command"
	says 0 "Usage: spiderctl $command" spiderctl -h "$command"
	[[ $command == import ]] ||
		says 0 "Usage: spiderctl $command" spiderctl "$command" --help
done

# Words may be cut short while they stay unambiguous.
says 0 'Usage: spiderctl monitor' spiderctl mon -he
says 1 'command "m" is ambiguous' spiderctl m
says 1 'unknown command "frobnicate"' spiderctl frobnicate
says 1 'unknown command ""' spiderctl ''
says 1 'unknown object "portz"' spiderctl show portz
says 1 'unknown object "ports"' spiderctl flush ports
says 1 'option "--d" is ambiguous' spiderctl apply --d "$plan"
says 1 'unknown option "--force"' spiderctl apply --force "$plan"

says 1 'an argument is missing' spiderctl apply
says 1 'unexpected argument "b"' spiderctl drain a b
says 1 '--node needs a value' spiderctl apply "$plan" --node
says 1 '--stage takes no value' spiderctl apply "$plan" --stage=no
says 1 '"dev" needs a name' spiderctl show ports dev
says 1 'given twice' spiderctl --dev a show ports dev b
says 1 'takes no device' spiderctl help --dev a
says 1 'not both' spiderctl draw "$plan" --dev a
says 1 'need a FILE' spiderctl draw --fail left
says 1 '"dev"' spiderctl draw "$plan" dev left
says 1 'is not 16 hexadecimal digits' spiderctl commit 12ab
says 1 '--count: 0 is not between' spiderctl monitor --count 0
says 1 '--buffer: "lots"' spiderctl monitor --buffer lots
for name in 'a b' 'a/b' 'sp%d' '' 0123456789abcdef; do
	says 1 'cannot be the name of a device' spiderctl apply "$plan" dev "$name"
done

says 1 "$TMPDIR/absent" spiderctl apply "$TMPDIR/absent"
says 1 '--stage' spiderctl apply -- --stage
says 1 'left' spiderctl apply "$plan" --node=lefy
says 1 'with --node NAME' spiderctl apply "$plan"
says 1 'nowhere' spiderctl apply "$plan" --node left --without nowhere
echo 'colour: red' >>"$plan"
says 1 'plan.yaml:7' spiderctl apply "$plan" --node left

# A word that is echoed cannot steer the terminal.
says 1 '"\x1b[2J\xff"' spiderctl $'\e[2J\xff'

says 1 'cannot write the output' sh -c 'spiderctl help >/dev/full'
