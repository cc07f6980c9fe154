# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Part of scripts/kernel: Linux's source, and the kernels that we build from it.

# Prints NAME=VERSION of the host's Linux 6.12, which the configurations are
# written for, or else of its newest.
source_package() {
	local names name

	update_archive host
	names=$(in_archive host apt-cache pkgnames linux-source- |
		grep -xE 'linux-source-[0-9.]+' | sort -V) ||
		die "the host's packages offer no source of Linux"
	name=$(grep -xF linux-source-6.12 <<<"$names" || tail -n 1 <<<"$names")
	closure host "$name" | grep "^$name="
}

# make_source PACKAGE TREE
make_source() {
	say "fetching the source of Linux ${1#*=}"
	"$top/scripts/deps" linux-source >&2
	rm -rf "$2.new"
	mkdir -p "$2.new/tree"
	cd "$2.new" || exit
	update_archive host
	unpack host "$1"
	tar -xf "$(find usr/src -type f -name 'linux-source-*.tar.*')" -C tree \
		--strip-components=1 --no-same-owner \
		--exclude='*/drivers/gpu/drm/amd/include'
	mv tree "$2"
	cd "$2" || exit
	rm -r "$2.new"
}

source_tree() (
	local note=$cache/apt-host.source.note package version tree

	lock "$note.lock"
	if ! is_fresh "$note"; then
		package=$(source_package)
		echo "$package" >"$note"
	fi
	package=$(<"$note")
	version=${package#*=}
	tree=$cache/source-${version//[^0-9a-z.-]/-}
	[[ -d $tree ]] || make_source "$package" "$tree"
	echo "$tree"
)

# make_built SOURCE CONFIG, in the kernel's directory. It resumes a broken-off
# build.
make_built() {
	local make=(make -C "$1" O="$PWD/build")
	local release

	quietly log "${make[@]}" tinyconfig
	cat "$2" >>build/.config
	quietly log "${make[@]}" olddefconfig
	if grep '^CONFIG_' "$2" | grep -vxFf build/.config >&2; then
		die "this kernel did not accept the options above"
	fi
	quietly log "${make[@]}" -j"$(nproc)" bzImage modules
	release=$(<build/include/config/kernel.release)
	mkdir -p "lib/modules/$release"
	cp build/modules.{order,builtin,builtin.modinfo} "lib/modules/$release"
	depmod -b . "$release"
	# With KASAN, the uncompressed kernel does not boot.
	ln -sf build/arch/x86/boot/bzImage image
	echo "$release" >release
}

# built NAME CPU-MINUTES
built() {
	local config=$top/scripts/kernel-$1.config source options dir

	"$top/scripts/deps" kernel >&2
	source=$(source_tree)
	options=$(grep -E '^(# )?CONFIG_' "$config" | digest)
	dir=$cache/$1-${source##*/source-}-$options
	lock "$dir.lock"
	if [[ ! -f $dir/release ]]; then
		say "building the $1 kernel, once: about $2 CPU-minutes"
		mkdir -p "$dir"
		cd "$dir" || exit
		make_built "$source" "$config"
	fi
	echo "$dir"
}
