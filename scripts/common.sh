# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# Shared by the scripts that run on the host.

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/spider
PATH=$PATH:/usr/sbin:/sbin

# These scripts call make themselves, and are often called by it. Its
# variables (KDIR, O, its job server) are not meant for those builds.
unset MAKEFLAGS MAKELEVEL MFLAGS

say() {
	printf '%s: %s\n' "${0##*/}" "$*" >&2
}

die() {
	say "$@"
	exit "${die_status:-1}"
}

# Prints the comment that follows the calling script's SPDX line.
usage() {
	sed -n '3,/^$/s/^# \?//p' "$0"
}

# quietly LOG COMMAND...: shows the command's output only if it fails.
quietly() {
	local log=$1

	shift
	"$@" >"$log" 2>&1 && return
	tail -n 60 "$log" >&2
	return 1
}

# lock FILE: holds FILE until the calling shell or subshell exits.
lock() {
	local fd

	mkdir -p "${1%/*}"
	exec {fd}>"$1"
	flock "$fd"
}

# Prints a short name for the bytes on standard input.
digest() {
	sha256sum | cut -c1-12
}

# Prints the directory that holds the unpacked Linux source.
linux_source() {
	"$top/scripts/kernel" --source
}

# Prints the names of the files that the module and its KUnit tests are made of.
module_sources() (
	cd "$top" && find Kbuild kmod uapi tests/kunit -type f \
		\( -name '*.[ch]' -o -name Kbuild \) ! -name '*.mod.c' 2>/dev/null
)

# pack_initramfs DIR: prints an archive of it that a kernel can boot.
pack_initramfs() (
	cd "$1" && find . | busybox cpio -o -H newc -R 0:0 2>/dev/null
)

# The kernel's makefiles break on a path with spaces or punctuation.
kbuild_accepts() {
	[[ $1 != *[^[:alnum:]/._+@~-]* ]]
}
