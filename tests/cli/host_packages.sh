#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# scripts/deps asks for root only if that can help. It is given a package
# database of its own, and a sudo that only says what it was asked.

# shellcheck source=tests/cli/ctl-lib.sh
. tests/cli/ctl-lib.sh

export XDG_CACHE_HOME=$TMPDIR/cache DPKG_ADMINDIR=$TMPDIR/dpkg
bin=$TMPDIR/bin
mkdir "$bin" "$DPKG_ADMINDIR"
for program in awk cat dirname flock fold grep mkdir sed sort tr xargs echo; do
	ln -s "$(type -P $program)" "$bin"
done

# has NAME STATUS [PROVIDES]
has() {
	printf '%s\n' "Package: $1" "Status: install ok $2" 'Version: 1' \
		'Architecture: all' 'Maintainer: none' 'Description: none' \
		${3:+"Provides: $3"} '' >>"$DPKG_ADMINDIR/status"
}

# program NAME CODE
program() {
	printf '#!/bin/sh\n%s\n' "$2" >"$bin/$1"
	chmod +x "$bin/$1"
}

# In a user namespace without a map, nobody is root.
deps() {
	local as_user=()

	((EUID)) || as_user=(unshare --user)
	"${as_user[@]}" env PATH="$bin" scripts/deps "$@"
}

asks_nothing() {
	local output

	output=$(deps --packages "$@" 2>&1) || fail "$*: $output"
	[[ $output != *sudo* ]] || fail "$*: $output"
}

says 1 'equivalents of these Debian packages' deps build
says 1 libnl-genl-3-dev deps build

ln -s "$(type -P dpkg-query)" "$bin"
program apt-get 'exit 1'
program apt-cache 'printf "Package: %s\n\n" make jq ethtool'
program sudo 'shift; echo "sudo $*."'
has make installed
has libssl3t64 installed 'libssl3 (= 1)'
has pve-qemu-kvm installed 'qemu-system-arm, qemu-system-x86'
has ethtool config-files

asks_nothing make libssl3 qemu-system-x86
says 0 'sudo --install ethtool jq.' deps --packages make jq ethtool libssl3

asks_nothing make yq
says 0 'going on without yq' deps --packages make yq
says 0 'sudo --install jq.' deps --packages jq yq

# Lists that were never fetched rule nothing out.
program apt-cache :
says 0 'sudo --install yq.' deps --packages make yq
