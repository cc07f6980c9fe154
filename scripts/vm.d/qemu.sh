# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2034
# Part of scripts/vm, whose variables it uses: runs QEMU and answers the guest.
#
# The guest's ttyS0 is the kernel's console, ttyS1 carries its requests, and
# ttyS2 is the user's terminal. Without one, the command gets virtio ports:
# two for its output, and one for any input.

qemu_pid=''

kernel_arguments() {
	# Only warnings go to the console: printing there stops the CPU.
	echo console=ttyS0 loglevel=5 printk.time=1 printk.devkmsg=on
	echo panic=-1 oops=panic
	# The host's load must not look like broken timer hardware.
	echo tsc=reliable no_timer_check
	# The same empty namespaces, whether drivers are modules or built in.
	echo fb_tunnels=none dummy.numdummies=0
	# For a quick start.
	echo cryptomgr.notests noreplace-smp rcupdate.rcu_expedited=1
	# QEMU would translate a program anew for each address that it runs at.
	echo norandmaps
	# With a second CPU running, QEMU 7.2 now and then has it execute code that
	# is half patched. Most patching is at boot, so the guest starts the others.
	[[ $kernel == arm64 ]] || echo maxcpus=1
	# Interpreting ACPI would double the time that the debug kernel boots.
	[[ $kernel != debug ]] || echo pci=noacpi initcall_blacklist=acpi_init
	echo "$append"
}

add_machine() {
	local cpu=qemu64,+rdrand

	if [[ $kernel == arm64 ]]; then
		qemu=(qemu-system-aarch64 -machine virt)
		cpu=cortex-a57
	else
		qemu=("$x86_qemu"
			-machine 'q35,sata=off,smbus=off,smm=off,vmport=off,i8042=off')
	fi
	if [[ $clock == counted ]]; then
		qemu+=(-accel tcg -icount 'shift=0,sleep=off' -cpu "$cpu")
	elif [[ $kernel != arm64 && -w /dev/kvm ]] &&
		grep -qwE 'vmx|svm' /proc/cpuinfo; then
		qemu+=(-accel kvm -cpu host)
	else
		qemu+=(-accel 'tcg,thread=multi' -cpu "$cpu")
	fi
	qemu+=(-smp "$cpus" -m "$memory")
}

# add_serial CHARDEV: the next ttyS.
add_serial() {
	local bus=isa

	[[ $kernel != arm64 ]] || bus=pci
	qemu+=(-device "$bus-serial,chardev=$1")
}

# add_share TAG DIR [OPTIONS]. QEMU reads ",," as a comma in a path.
add_share() {
	local options=security_model=none,multidevs=remap${3:+,$3}

	qemu+=(-fsdev "local,id=$1,path=${2//,/,,},$options"
		-device "virtio-9p-pci,fsdev=$1,mount_tag=$1")
}

# add_output NAME NUMBER: copies a virtio port to this function's output.
add_output() {
	mkfifo "$run/$1"
	cat "$run/$1" &
	qemu+=(-chardev "file,id=$1,path=${run//,/,,}/$1"
		-device "virtserialport,chardev=$1,nr=$2")
}

add_channels() {
	mkfifo "$run"/control.{in,out}
	qemu+=(-chardev "file,id=console,path=${console//,/,,}"
		-chardev "pipe,id=control,path=${run//,/,,}/control")
	add_serial console
	add_serial control
	if [[ $terminal ]]; then
		qemu+=(-chardev 'stdio,id=terminal,mux=on,signal=off')
		add_serial terminal
	else
		qemu+=(-device 'virtio-serial-pci,max_ports=4,ioeventfd=off')
		add_output stdout 1
		add_output stderr 2 >&2
	fi
}

add_control() {
	local dir=${control//,/,,}

	rm -f "$control/input"
	mkfifo "$control/input"
	qemu+=(-pidfile "$control/pid"
		-chardev "socket,id=monitor,path=$dir/monitor,server=on,wait=off"
		-mon monitor
		-chardev "pipe,id=input,path=$dir/input"
		-device 'virtserialport,chardev=input,nr=3')
}

# A frame is a datagram, and is lost if nobody has the peer's socket. So either
# guest may start first, or end and be replaced. A port's address follows from
# its socket's name.
add_links() {
	local i own peer mac

	for i in "${!own_sockets[@]}"; do
		own=local.type=unix,local.path=${own_sockets[i]//,/,,}
		peer=remote.type=unix,remote.path=${peer_sockets[i]//,/,,}
		mac=02$(digest <<<"$own" | sed 's/^..//; s/../:&/g')
		qemu+=(-netdev "dgram,id=link$i,$own,$peer"
			-device "virtio-net-pci,id=eth$i,netdev=link$i,mac=$mac,romfile=")
	done
}

start_qemu() {
	local qemu

	add_machine
	qemu+=(-nodefaults -no-user-config -no-reboot -display none -nic none
		-kernel "$kernel_dir/image" -initrd "$run/initramfs.cpio"
		-append "$(kernel_arguments | tr '\n' ' ')")
	add_share host / readonly=on
	[[ ! $out ]] || add_share out "$out"
	add_channels
	add_links
	add_nics
	[[ ! $control ]] || add_control
	# Its end of the pipe is open from the start, so that serve_guest sees
	# the end of the file even if QEMU rejects its arguments.
	setpriv --pdeathsig KILL "${qemu[@]}" <&0 3>"$run/control.out" \
		2>"$run/qemu.log" &
	qemu_pid=$!
	exec {requests}<"$run/control.out" {answers}<>"$run/control.in"
}

stop_qemu() {
	local fifo

	[[ $qemu_pid ]] || return 0
	kill "$qemu_pid" 2>/dev/null || :
	kill -CONT "$qemu_pid" 2>/dev/null || :
	wait "$qemu_pid" || :
	qemu_pid=''
	# Release a cat that still waits for QEMU to open its pipe.
	for fifo in "$run"/std{out,err}; do
		: <>"$fifo"
	done
	wait
	sed '/terminating on signal/d; /not connected to host network/d' \
		"$run/qemu.log" >&2
}

stall() {
	kill -STOP "$qemu_pid"
	sleep "${1}e-3"
	kill -CONT "$qemu_pid"
	echo resumed >&"$answers"
}

# Answers the guest until it ends. Leaves in $status the command's exit status,
# "timeout", or nothing if the guest died.
serve_guest() {
	local deadline=$((SECONDS + timeout))
	local request value limit

	status=''
	while [[ ! $status ]]; do
		limit=()
		((timeout == 0)) ||
			limit=(-t $((deadline > SECONDS ? deadline - SECONDS : 1)))
		read -r -u "$requests" "${limit[@]}" request value || {
			(($? < 128)) || status=timeout
			break
		}
		[[ $value =~ ^[0-9]+$ ]] || continue
		case $request in
		stall) stall "$value" ;;
		timeout) timeout=$((10#$value)) deadline=$((SECONDS + timeout)) ;;
		exit) status=$value ;;
		esac
	done
	stop_qemu
}
