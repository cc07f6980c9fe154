# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Part of scripts/vm, whose variables it uses: builds what a guest boots.

# Prints a name for all that decides what the module's build gives.
module_key() (
	cd "$top" || exit
	{
		echo "$kernel_dir" "$@"
		module_sources | sort | xargs -d '\n' sha256sum
	} | digest
)

# compile_modules DIR OPTION...: unless DIR has them. A build takes over a minute
# for each kernel, so checkouts and branches with the same source share it.
compile_modules() {
	local ko

	lock "$1.lock"
	[[ ! -d $1 ]] || return 0
	"$top/scripts/build-module" "$kernel_dir/build" "$top/build/$kernel" \
		-s "${@:2}" 2>&1 | sed '/^Skipping BTF generation/d' || return
	if [[ $1 != */"$(module_key "${@:2}")" ]]; then
		say "the source changed while it was compiled"
		return 1
	fi
	mkdir -p "$1.new"
	for ko in "$top/build/$kernel"/*.ko; do
		cp "$ko" "$1.new" || return
	done
	mv "$1.new" "$1"
	find "${1%/*}" -mindepth 1 -maxdepth 1 -mtime +30 -exec rm -r {} +
}

# install_modules DIR: lays out a /lib/modules with the kernel's and those.
install_modules() {
	local stock=$kernel_dir/lib/modules/$release

	mkdir -p "$modules/extra"
	cp "$1"/*.ko "$modules/extra" &&
		cp "$stock"/modules.{order,builtin,builtin.modinfo} "$modules" ||
		return
	[[ ! -d $stock/kernel ]] || ln -sfn "$stock/kernel" "$modules/kernel"
	depmod -b "$top/build/$kernel" "$release"
}

build_module() (
	# Debugging information would be a quarter of the time.
	local options=(KCFLAGS=-g0) key

	[[ $kernel != debug ]] || options+=(CONFIG_SPIDER_KUNIT_TEST=m)
	lock "$top/build/$kernel-install.lock"
	key=$(module_key "${options[@]}") || return
	[[ ! -f $modules/key || $(<"$modules/key") != "$key" ]] || return 0
	rm -f "$modules/key"
	compile_modules "$cache/modules/$key" "${options[@]}" &&
		install_modules "$cache/modules/$key" && echo "$key" >"$modules/key"
)

build_tools() (
	lock "$top/build/tools.lock"
	make -s -j"$(nproc)" -C "$top" tools
)

# With the compiler that came with the kernel's headers.
build_arm64_tools() (
	local compilers options

	export PATH=$kernel_dir/usr/bin:$PATH
	export PKG_CONFIG_SYSROOT_DIR=$foreign_root
	export PKG_CONFIG_LIBDIR=$foreign_root/usr/lib/aarch64-linux-gnu/pkgconfig
	compilers=("$kernel_dir"/usr/bin/aarch64-linux-gnu-gcc-[0-9][0-9])
	options=(-s -j"$(nproc)" CC="${compilers[0]} --sysroot=$foreign_root"
		AR=aarch64-linux-gnu-ar CFLAGS=-O2)
	lock "$top/build/arm64/tools.lock"
	make -C "$top/userspace-ctl" "${options[@]}" O=../build/arm64/tools &&
		make -C "$top/tests/tools" "${options[@]}" OUT=../../build/arm64/tools
)

build_all() {
	"$top/scripts/deps" vm >&2 || die "cannot install what a guest needs"
	build_module >&2 || die "cannot build the module for Linux $release"
	if [[ $foreign_root ]]; then
		build_arm64_tools
	else
		build_tools
	fi >&2 || die "cannot build the tools"
}

# Prints what the programs that scripts start most often have to open.
hot_files() {
	local programs=(/usr/bin/{bash,cat,ip,nsenter,sleep} "$top/spiderctl"
		"$top"/build/tools/*)
	local files

	mapfile -t files < <(ldd "${programs[@]}" 2>/dev/null |
		grep -oE '[[:space:]]/[^ ]+ \(' | tr -d ' \t(' | sort -u)
	files+=("${programs[@]}" /etc/ld.so.cache /usr/lib/locale/C.utf8/LC_*)
	printf '%s\n' "${files[@]}"
	realpath -qe "${files[@]}"
}

# Prints the script that the guest sources to learn its job.
describe_job() {
	local path=$top:$top/scripts:$top/scripts/vm.d/bin:$top/build/tools
	local name hot size=''

	[[ ! $foreign_root ]] || path=$top/build/arm64/tools:$path
	for name in "${!SPIDER_@}"; do
		printf 'export %s=%q\n' "$name" "${!name}"
	done
	printf 'export %s=%q\n' SPIDER_KERNEL "$kernel" SPIDER_CLOCK "$clock" \
		SPIDER_OUT "$out" TERM "${TERM:-dumb}" HOME /root LANG C.UTF-8 \
		PATH "$path:/usr/sbin:/usr/bin"
	((!nic_pairs)) || printf 'export %s=%q\n' SPIDER_NIC_MODEL "$nic_model" \
		SPIDER_NIC_DRIVERS "$nic_drivers"
	[[ ! $terminal ]] || size=$(stty size)
	printf '%s=%q\n' directory "$(pwd -P)" modules "$modules" load "$load" \
		scan "$scan" terminal_size "$size" has_input "${control:+yes}"
	hot=(/usr/bin/bash)
	[[ $foreign_root ]] || mapfile -t hot < <(hot_files)
	echo "hot_files=(${hot[*]@Q})"
	echo "command=(${command[*]@Q})"
}

make_initramfs() {
	local root=$run/initramfs
	local drivers=(virtio_pci virtio_console 9pnet_virtio 9p overlay) i

	mkdir -p "$root"/{bin,dev,host,rw,root,drivers}
	cp "$foreign_root/bin/busybox" "$root/bin"
	[[ ! $foreign_root ]] ||
		printf '%s\n' "$foreign_root" "$top" "$cache" >"$root/foreign"
	cp "$top/scripts/vm.d/init" "$root"
	cp "$top/scripts/vm.d/main" "$root"
	describe_job >"$root/job"
	((${#own_sockets[@]} == 0)) || drivers+=(virtio_net)
	mapfile -t drivers < <(modprobe -d "$kernel_dir" -S "$release" -C /dev/null \
		-a --show-depends "${drivers[@]}" |
		sed -n 's/^insmod \(.*\.ko\).*/\1/p' | awk '!seen[$0]++')
	for i in "${!drivers[@]}"; do
		cp "${drivers[i]}" "$root/drivers/$((10 + i)).ko"
	done
	pack_initramfs "$root" >"$run/initramfs.cpio"
}
