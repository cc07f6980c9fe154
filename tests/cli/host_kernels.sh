#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# scripts/kernel finds a kernel in package archives that are laid out as those
# of several distributions. The archives are directories made here.

# shellcheck source=tests/cli/ctl-lib.sh
. tests/cli/ctl-lib.sh

export APT_CONFIG=$TMPDIR/apt.conf
unset SPIDER_DEBIAN_MIRROR
gcc -c -x c /dev/null -o "$TMPDIR/empty.ko"

# host NAME: from now on apt knows only this archive, which is empty.
host() {
	archive=$TMPDIR/$1
	export XDG_CACHE_HOME=$archive/cache
	mkdir -p "$archive/nothing"
	: >"$archive/Packages"
	echo "deb [trusted=yes] copy:$archive ./" >"$archive/sources.list"
	cat >"$APT_CONFIG" <<-EOF
		Dir::Etc::sourcelist "$archive/sources.list";
		Dir::Etc::sourceparts "$archive/nothing";
		Dir::Etc::parts "$archive/nothing";
	EOF
}

# put FILE: adds standard input to the next package.
put() {
	install -D -m 644 /dev/stdin "$archive/next/$1"
}

# package NAME [DEPENDS]
package() {
	local deb=$archive/$1.deb

	printf '%s\n' "Package: $1" 'Version: 1' 'Architecture: all' \
		'Maintainer: none' 'Description: none' ${2:+"Depends: $2"} |
		put DEBIAN/control
	dpkg-deb -Znone -b "$archive/next" "$deb" >/dev/null
	{
		cat "$archive/next/DEBIAN/control"
		printf '%s\n' "Filename: ./$1.deb" "Size: $(stat -c %s "$deb")" \
			"SHA256: $(sha256sum <"$deb" | cut -d ' ' -f 1)" ''
	} >>"$archive/Packages"
	rm -r "$archive/next"
}

# kernel METAPACKAGE RELEASE LIB COMPRESSOR SUFFIX
kernel() {
	local modules=$3/modules/$2 file

	"$4" <"$TMPDIR/empty.ko" | put "$modules/kernel/net/mpls/mpls_gso.ko.$5"
	for file in order builtin builtin.modinfo; do
		put "$modules/modules.$file" </dev/null
	done
	package "linux-modules-$2"
	echo "Linux $2" | put "boot/vmlinuz-$2"
	package "linux-image-$2" "linux-modules-$2"
	echo 'include /usr/src/common/Makefile' |
		put "usr/src/linux-headers-$2/Makefile"
	echo CONFIG_NET_MPLS_GSO=m | put "usr/src/linux-headers-$2/.config"
	package "linux-headers-$2"
	package "$1" "linux-image-$2"
}

# gives NAME RELEASE
gives() {
	local dir

	dir=$(scripts/kernel "$1")
	[[ $(<"$dir/image") == "Linux $2" ]] || fail "$1 is not $2"
	says 0 "include $dir/usr/src/common" cat "$dir/build/Makefile"
	says 0 mpls_gso.ko modprobe -d "$dir" -S "$2" --show-depends mpls_gso
}

offers() {
	[[ $(scripts/kernel --offered | xargs) == "$*" ]] || fail "not offered: $*"
}

# runs WHERE NAME: tests/run would run that test there, and only there.
runs() {
	[[ $(tests/run --dry-run "$2") == *"$2 on $1" ]] || fail "$2 is not on $1"
	[[ $(tests/run --dry-run "$2" | wc -l) == 1 ]] || fail "$2 runs twice"
}

host debian-12
kernel linux-image-amd64 6.1.0-9-amd64 lib xz xz
kernel linux-image-6.12-amd64 6.12.3+deb12-amd64 usr/lib xz xz
kernel linux-image-rt-amd64 6.1.0-9-rt-amd64 lib xz xz
offers 6.1 6.12
gives stock 6.1.0-9-amd64
gives 6.12 6.12.3+deb12-amd64
runs 6.1 netns/bounce
runs '6.1 and 6.12' pair/virtio

# "make test-all" has every test and all of "make test", and nothing twice.
quick=$(tests/run --dry-run | sort)
thorough=$(tests/run --dry-run --all lint all | sort)
[[ ! $(comm -23 <(echo "$quick") <(echo "$thorough")) ]] || fail 'tests are lost'
[[ ! $(uniq -d <<<"$thorough") ]] || fail 'tests run twice'
[[ $(cut -d ' ' -f 1 <<<"$thorough" | sort -u) == "$(tests/run --list | sort)" ]] ||
	fail 'a test never runs'
for run in 'kunit on '{kunit,debug} 'netns/bounce on '{6.12,debug,newest,rt}; do
	grep -qx "$run" <<<"$thorough" || fail "no $run"
done
! grep -E ' on (debug|newest|rt)$' <<<"$quick" || fail 'slow kernels in make test'

host debian-13
kernel linux-image-amd64 6.12.3+deb13-amd64 usr/lib xz xz
offers 6.12
runs 6.12 netns/bounce
runs '6.12 and 6.12' pair/virtio

# The mirror has replaced the kernel since its lists were read.
rm "$archive"/*.deb
: >"$archive/Packages"
kernel linux-image-amd64 6.12.40+deb13-amd64 usr/lib xz xz
gives 6.12 6.12.40+deb13-amd64
# And then it cannot be reached.
rm "$archive"/{*.deb,Packages}
gives stock 6.12.40+deb13-amd64

host ubuntu
kernel linux-image-generic 5.15.0-7-generic lib zstd zst
kernel linux-image-generic-hwe-22.04 6.8.0-7-generic lib zstd zst
offers stock
gives stock 6.8.0-7-generic
runs stock netns/bounce
says 1 'set SPIDER_DEBIAN_MIRROR' scripts/kernel newest

host future
kernel linux-image-generic 10.0.0-1-generic usr/lib zstd zst
gives stock 10.0.0-1-generic

host old
kernel linux-image-amd64 5.10.0-9-amd64 lib xz xz
says 1 'no Linux 6.1 or later' scripts/kernel stock
