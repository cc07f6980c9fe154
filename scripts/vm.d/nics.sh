# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2034
# Part of scripts/vm, whose variables it uses: pairs of emulated NICs, each
# joined by a hub inside QEMU and by nothing to the outside.

# shellcheck source=scripts/kernel.d/archive.sh
. "$top/scripts/kernel.d/archive.sh"

nic_model=e1000e nic_pairs=0 nic_drivers=''
x86_qemu='qemu-system-x86_64'

settle_nics() {
	[[ $nics ]] || return 0
	[[ $nics =~ ^((e1000e|igb):)?([1-8])$ ]] ||
		die "--nics needs 1 to 8 pairs, perhaps after 'igb:', not '$nics'"
	nic_model=${BASH_REMATCH[2]:-e1000e} nic_pairs=${BASH_REMATCH[3]}
	[[ $kernel != @(debug|arm64) ]] ||
		die "kernel '$kernel' has no driver for --nics"
	((${#own_sockets[@]} == 0)) || die "--nics does not go with --link"
}

# cached DIR COMMAND...: has the command fill that directory, once.
cached() (
	lock "$1.lock"
	[[ ! -d $1 ]] || return 0
	rm -rf "$1.new"
	mkdir "$1.new" && cd "$1.new" && "${@:2}" && mv "$1.new" "$1"
)

# scripts/kernel leaves Ethernet drivers out. These come from the same packages.
fetch_drivers() {
	local wanted='/(e1000e|igb|dca|i2c-algo-bit|ptp|pps_core)\.ko'
	local archive packages='' deb

	say "fetching the NIC drivers of Linux $release"
	for archive in host trixie bookworm; do
		[[ -d $cache/apt-$archive ]] || continue
		packages=$(in_archive $archive apt-cache pkgnames linux- |
			grep -xFf <(printf "linux-%s-$release\n" image modules{,-extra})) &&
			break
	done
	[[ $packages ]] || die "no package list has Linux $release any more"
	# shellcheck disable=SC2086 # A list of words.
	quietly log in_archive $archive apt-get -qq download $packages || return
	for deb in *.deb; do
		dpkg-deb -x "$deb" all && rm "$deb" || return
	done
	mkdir -p "lib/modules/$release"
	find all -type f | grep -E "$wanted" |
		xargs -d '\n' mv -t "lib/modules/$release" || return
	rm -r all
	cp "$kernel_dir/lib/modules/$release"/modules.{order,builtin,builtin.modinfo} \
		"lib/modules/$release" && depmod -b . "$release"
}

# fetch_qemu DIR. Like another release's compiler, it needs its own C library.
fetch_qemu() {
	local libraries=$1/usr/lib/x86_64-linux-gnu packages

	say "fetching Debian 13's QEMU, as the host's has no igb"
	update_archive trixie
	packages=$(closure trixie qemu-system-x86) || return
	# shellcheck disable=SC2086 # A list of words.
	unpack trixie $packages || return
	cat >qemu <<-END
		#!/bin/sh
		export QEMU_MODULE_DIR=$libraries/qemu
		exec $libraries/ld-linux-x86-64.so.2 --library-path $libraries \\
			$1/usr/bin/qemu-system-x86_64 \\
			-L $1/usr/share/qemu -L $1/usr/share/seabios "\$@"
	END
	chmod +x qemu
}

prepare_nics() {
	local dir=$cache/qemu-trixie

	((nic_pairs)) || return 0
	nic_drivers=$cache/nic-drivers-$release
	cached "$nic_drivers" fetch_drivers || die "cannot fetch the NICs' drivers"
	[[ $nic_model == igb && $($x86_qemu -device help) != *'"igb"'* ]] || return 0
	cached "$dir" fetch_qemu "$dir" || die "cannot fetch a QEMU that has igb"
	x86_qemu=$dir/qemu
}

add_nics() {
	local bus='' i

	for ((i = 0; i < 2 * nic_pairs; i++)); do
		# Its virtual functions take the rest of a bus.
		if [[ $nic_model == igb ]]; then
			qemu+=(-device "pcie-root-port,id=slot$i,chassis=$((i + 1))")
			bus=,bus=slot$i
		fi
		qemu+=(-netdev "hubport,id=nic$i,hubid=$((i / 2))"
			-device "$nic_model,netdev=nic$i,romfile=$bus")
	done
}
