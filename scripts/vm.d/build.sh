# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Part of scripts/vm, whose variables it uses: builds what a guest boots.

# Lays out a /lib/modules with the kernel's modules and ours.
install_modules() {
	local stock=$kernel_dir/lib/modules/$release
	local ko changed=''

	mkdir -p "$modules/extra"
	for ko in "$top/build/$kernel"/*.ko; do
		[[ $ko -nt $modules/extra/${ko##*/} ]] || continue
		strip -g -o "$modules/extra/${ko##*/}" "$ko" || return
		changed=yes
	done
	[[ $changed ]] || return 0
	cp "$stock"/modules.{order,builtin,builtin.modinfo} "$modules"
	[[ ! -d $stock/kernel ]] || ln -sfn "$stock/kernel" "$modules/kernel"
	depmod -b "$top/build/$kernel" "$release"
}

build_module() (
	local options=()

	[[ $kernel != debug ]] || options=(CONFIG_SPIDER_KUNIT_TEST=m)
	lock "$top/build/$kernel-install.lock"
	"$top/scripts/build-module" "$kernel_dir/build" "$top/build/$kernel" \
		-s "${options[@]}" 2>&1 | sed '/^Skipping BTF generation/d' &&
		install_modules
)

build_tools() (
	lock "$top/build/tools.lock"
	make -s -j"$(nproc)" -C "$top" tools
)

build_all() {
	"$top/scripts/deps" vm >&2 || die "cannot install what a guest needs"
	build_module >&2 || die "cannot build the module for Linux $release"
	build_tools >&2 || die "cannot build the tools"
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

	for name in "${!SPIDER_@}"; do
		printf 'export %s=%q\n' "$name" "${!name}"
	done
	printf 'export %s=%q\n' SPIDER_KERNEL "$kernel" SPIDER_CLOCK "$clock" \
		SPIDER_OUT "$out" TERM "${TERM:-dumb}" HOME /root LANG C.UTF-8 \
		PATH "$path:/usr/sbin:/usr/bin"
	[[ ! $terminal ]] || size=$(stty size)
	printf '%s=%q\n' directory "$(pwd -P)" modules "$modules" load "$load" \
		scan "$scan" terminal_size "$size" has_input "${control:+yes}"
	mapfile -t hot < <(hot_files)
	echo "hot_files=(${hot[*]@Q})"
	echo "command=(${command[*]@Q})"
}

make_initramfs() {
	local root=$run/initramfs
	local drivers=(virtio_pci virtio_console 9pnet_virtio 9p overlay) i

	mkdir -p "$root"/{bin,dev,host,rw,root,drivers}
	cp /bin/busybox "$root/bin"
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
	(cd "$root" && find . | busybox cpio -o -H newc -R 0:0 2>/dev/null) \
		>"$run/initramfs.cpio"
}
