# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Part of scripts/kernel: the kernels that a distribution has built.

oldest_series=6.1

# release_of ARCHIVE METAPACKAGE: the release that it points to today.
release_of() {
	closure "$1" "$2" "${target[@]}" |
		sed -n 's/^linux-image-\([0-9]*\.[0-9]*\.[0-9][^:=]*\).*/\1/p'
}

# Prints the releases of the host's general-purpose kernels that the module
# supports, oldest first. Debian and Proxmox call them amd64, Ubuntu generic.
list_host_releases() {
	local names='([0-9]+\.[0-9]+-)?amd64|generic(-hwe-[0-9.]+)?' meta

	update_archive host
	{
		echo $oldest_series
		for meta in $(in_archive host apt-cache pkgnames linux-image- |
			grep -xE "linux-image-($names)"); do
			release_of host "$meta"
		done
	} | sort -uV | sed "0,/^$oldest_series\$/d"
}

host_releases() (
	local list=$cache/apt-host.releases.note releases

	lock "$list.lock"
	if ! is_fresh "$list"; then
		releases=$(list_host_releases)
		[[ ! $releases ]] || echo "$releases" >"$list"
	fi
	[[ ! -f $list ]] || cat "$list"
)

# Prints the number of SIZE bytes at OFFSET in FILE.
number_at() {
	od -An -t "u$3" -j "$2" -N "$3" "$1" | tr -d ' '
}

# An emulated CPU needs seconds to decompress a kernel, so do it here. The
# offsets are those of Documentation/arch/x86/boot.rst.
extract_vmlinux() {
	local sectors offset length

	sectors=$(number_at "$1" 0x1f1 1)
	offset=$(number_at "$1" 0x248 4)
	length=$(number_at "$1" 0x24c 4)
	# The payload ends in four bytes of size. zstd reads xz too.
	dd if="$1" iflag=skip_bytes,count_bytes bs=1M status=none \
		skip=$(((sectors + 1) * 512 + offset)) count=$((length - 4)) |
		zstd -dq >image
}

# prepare_image RELEASE. QEMU starts an uncompressed kernel by its PVH entry.
prepare_image() {
	local packed=boot/vmlinuz-$1

	[[ -f $packed ]] || packed=lib/modules/$1/vmlinuz
	[[ -f $packed ]] || die "the packages of Linux $1 hold no kernel"
	if ! grep -qx CONFIG_PVH=y build/.config ||
		! extract_vmlinux "$packed"; then
		ln -sf "$packed" image
	fi
}

# each_module SUFFIX COMMAND...
each_module() {
	find lib/modules/ -name "*$1" -print0 |
		xargs -0r -n 100 -P "$(nproc)" "${@:2}"
}

# Likewise, spare the guest decompressing modules and checking their BTF.
prepare_modules() {
	each_module .ko.xz xz -d
	each_module .ko.zst zstd -dq --rm
	[[ $arch ]] || each_module .ko strip -g -R .BTF
	rm -f "lib/modules/$1"/{build,source}
	depmod -b . "$1"
}

# Another release's compiler and kbuild tools need that release's C library.
# Each becomes a script that starts it so, which takes neither root nor chroot.
wrap_programs() {
	local libraries=$PWD/usr/lib/x86_64-linux-gnu file

	find usr/bin usr/libexec usr/lib/{gcc*,linux-kbuild-*} -type f \
		-executable ! -name '*.so*' | while read -r file; do
		cmp -sn 4 "$file" <(printf '\177ELF') || continue
		mv "$file" "$file.elf"
		cat >"$file" <<-EOF
			#!/bin/sh
			exec $libraries/ld-linux-x86-64.so.2 --library-path $libraries \\
				--argv0 $PWD/$file $PWD/$file.elf "\$@"
		EOF
		chmod +x "$file"
	done
	# A native gcc asks for its assembler by the plain name.
	[[ $arch ]] || ln -sf x86_64-linux-gnu-as usr/bin/as
	# Before make 4.4, kbuild's probes of the compiler do not get this PATH.
	[[ ! $cross ]] || sed -i "s#CROSS_COMPILE = #&$PWD/usr/bin/#" \
		build/.kernelvariables
	sed -i "1i export PATH := $PWD/usr/bin:\$(PATH)" build/Makefile
}

# Ubuntu's later kernels are built by another compiler than its default.
install_compiler() {
	local compiler

	compiler=$(sed -n 's/^CONFIG_CC_VERSION_TEXT="[^ ]*\(gcc-[0-9]*\) .*/\1/p' \
		build/.config)
	[[ ! $compiler ]] || "$top/scripts/deps" --packages "$compiler" >&2
}

# prepare_headers ARCHIVE RELEASE
prepare_headers() {
	ln -s "usr/src/linux-headers-$2" build
	sed -Ei --follow-symlinks \
		"s#^(include |KBUILD_OUTPUT *= *)/usr/src/#\\1$PWD/usr/src/#" \
		build/Makefile
	# With a vmlinux here, building a module would need pahole.
	rm -f build/vmlinux
	if [[ $1 == host ]]; then
		install_compiler
	else
		wrap_programs
	fi
}

# make_packaged ARCHIVE RELEASE, in an empty directory.
make_packaged() {
	local own='^linux-(kbuild-|[^=]*[0-9]+\.[0-9]+\.[0-9])' tools packages

	say "fetching Linux $2"
	tools=$own
	[[ $1 == host ]] || tools=.
	[[ ! $cross ]] || tools=^linux-headers-
	packages=$(closure "$1" "linux-headers-$2$arch" "${target[@]}" |
		grep -E "$tools") || outdated "$1"
	[[ ! $cross ]] || packages+=" $(closure "$1" "${target[@]}" "$cross" \
		"linux-kbuild-${2%-*}")"
	[[ ! $boots ]] || packages+=" $(closure "$1" "${target[@]}" \
		"linux-image-$2$arch" | grep -E "$own")"
	# shellcheck disable=SC2086 # A list of words.
	unpack "$1" $packages
	prepare_headers "$1" "$2"
	if [[ $boots ]]; then
		prepare_image "$2"
		prepare_modules "$2"
	fi
	echo "$2" >release
}

# packaged ARCHIVE RELEASE: prints its directory.
packaged() {
	local dir=$cache/stock-$2

	if [[ ! -f $dir/release ]]; then
		"$top/scripts/deps" vm >&2
		lock "$dir.lock"
	fi
	if [[ ! -f $dir/release ]]; then
		update_archive "$1"
		rm -rf "$dir"
		mkdir "$dir"
		cd "$dir" || exit
		make_packaged "$1" "$2"
	fi
	echo "$dir"
}

# releases_before ARCHIVE RELEASE FLAVOUR: the two latest.
releases_before() {
	{
		echo "$2"
		in_archive "$1" apt-cache pkgnames linux-headers- |
			sed -En "s/^linux-headers-([0-9.-]+(\+deb[0-9]+)?-$3)\$/\1/p"
	} | sort -uV | grep -xF -B 2 "$2" | head -n -1 | tac
}

# from_debian SUITE FLAVOUR [ARCHITECTURE]. A mirror may list a kernel days
# before it has the files, and then the one before has to do.
from_debian() {
	local archive=${1%-backports} newest release status
	local note=$cache/apt-$archive.$1-$2.note

	target=(-t "$1") arch=${3:+:$3}
	lock "$note.lock"
	if is_fresh "$note"; then
		packaged "$archive" "$(<"$note")"
		return
	fi

	update_archive "$archive"
	newest=$(release_of "$archive" "linux-image-$2$arch")
	[[ $newest ]] || die "Debian's $1 offers no linux-image-$2"
	for release in "$newest" $(releases_before "$archive" "$newest" "$2"); do
		# In a condition, a failed step would not end the subshell.
		packaged "$archive" "$release" &
		wait $! && status=0 || status=$?
		((status == status_outdated)) || break
	done
	((status == 0)) || exit "$status"
	echo "$release" >"$note"
}

# series SERIES SUITE: the host's kernel of that series, or else Debian's.
series() {
	local release

	release=$(host_releases | sed -n "/^${1/./\\.}\\./h; \${x;p}")
	if [[ $release ]]; then
		packaged host "$release"
	else
		from_debian "$2" amd64
	fi
}

stock() {
	local release

	release=$(host_releases | sed -n 1p)
	[[ $release ]] ||
		die "the host's packages offer no Linux $oldest_series or later"
	packaged host "$release"
}

# A host whose own kernels are too old can still have Debian's.
offered() {
	local releases names

	releases=$(host_releases)
	names=$(sed -nE 's/^(6\.12?)\..*/\1/p' <<<"${releases:-6.1.}" | uniq)
	echo "${names:-stock}"
}
