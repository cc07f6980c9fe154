# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Part of scripts/kernel: the files of an arm64 guest, which cannot run the
# host's programs. spiderctl is compiled against them too.

root_packages=(base-files bash dash coreutils diffutils findutils grep sed mawk
	util-linux mount procps kmod busybox-static iproute2 ethtool jq
	iputils-ping libc-bin libc6-dev libnl-genl-3-dev libyaml-dev libjson-c-dev)

arm64_root() {
	local as_arm64=(-o APT::Architecture=arm64 -o Dir::Cache::pkgcache=)
	local dir packages

	dir=$cache/root-arm64-$(digest <<<"${root_packages[*]}")
	lock "$dir.lock"
	if [[ ! -d $dir ]]; then
		say "fetching Debian 13's programs for arm64"
		update_archive trixie
		packages=$(closure trixie "${as_arm64[@]}" "${root_packages[@]}")
		rm -rf "$dir.new"
		mkdir "$dir.new"
		cd "$dir.new" || exit
		# shellcheck disable=SC2086 # A list of words.
		unpack trixie "${as_arm64[@]}" $packages
		ln -s mawk usr/bin/awk
		mv "$dir.new" "$dir"
	fi
	echo "$dir"
}
