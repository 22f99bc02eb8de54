# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2034,SC2154 # variables are shared with ../run
# The pc board: Debian's stock kernels, ACPI, 16550 UARTs, the host's programs.

MAX_PORTS=3
KERNELS="5.10 6.1 6.12 rt newest"
UART_IRQS=(3 7 6)
VIRTIO=pci
TRIPLET=x86_64-linux-gnu

# Tracing and BPF, which take seconds to set up.
UNWANTED_INITCALLS=ftrace_check_for_weak_functions,trace_eval_init,tracer_init_tracefs
UNWANTED_INITCALLS+=,init_blk_tracer,init_kprobe_trace,init_kprobes,cubictcp_register
UNWANTED_INITCALLS+=,bpf_tcp_ca_kfunc_init,bpf_prog_test_run_init,bpf_rstat_kfunc_init
UNWANTED_INITCALLS+=,bpf_key_sig_kfuncs_init,kfunc_init,slab_sysfs_init

# Unpacking an xz kernel under emulation would double the time to boot.
unpack_vmlinux() {
	local image=$1 setup_sects payload_offset

	setup_sects=$(od -An -tu1 -j 0x1f1 -N1 "$image")
	payload_offset=$(od -An -tu4 -j 0x248 -N4 "$image")
	xz -dc --single-stream >vmlinux \
		< <(tail -c +$(((setup_sects + 1) * 512 + payload_offset + 1)) "$image")
}

board_prepare() {
	[ "$(uname -m)" = x86_64 ] || die "the pc board needs an x86-64 host"
	debian=$("$TOP/scripts/fetch" kernel "$kernel")
	kdir=$debian/build
	image=$debian/vmlinuz
	if grep -qx CONFIG_KERNEL_XZ=y "$kdir/.config"; then
		image=$(cached "${debian##*/}-vmlinux" unpack_vmlinux "$image")/vmlinux
	fi
	tools_build=build
	tools_make=(make -C "$TOP")
	module_flags=(CONFIG_DEBUG_INFO_BTF_MODULES=)
	busybox=$("$TOP/scripts/fetch" busybox)/bin/busybox
	peers=$("$TOP/scripts/fetch" peers)/bin
	board_module=$(test_module "${debian##*/}" "$VM/pc/gnss-test-board.c")
}

# Prints the files of the modules that the guest loads first, in order.
board_modules() {
	debian_modules virtio_pci virtio_console 9pnet_virtio 9p overlay gnss ptp kfifo_buf "$@"
	echo "$board_module"
}

DEVICE_PROPERTIES='ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301")'

# asl_lines N: the GPIO controller of port N.
asl_lines() {
	local expander=

	[ -z "${sleeping[$1]}" ] || expander='Package () { "sleeping", 1 },'
	cat <<END
Device (\\_SB.GPI$1) {
	Name (_HID, "PRP0001")
	Name (_UID, $1)
	Name (_DSD, Package () { $DEVICE_PROPERTIES, Package () {
		Package () { "compatible", "gnss-epoch,test-port" },
		Package () { "uart-line", $(($1 + 1)) },
		Package () { "clock-frequency", $((16 * max_baud)) },
		$expander
	} })
}
END
}

# asl_properties N
asl_properties() {
	local property value

	for property in ${properties[$1]}; do
		[[ $property = *=* ]] && value=${property#*=} || value=1
		[[ $value != *[^0-9]* ]] || value=\"$value\"
		echo "Package () { \"${property%%=*}\", $value },"
	done
}

# asl_receiver N
asl_receiver() {
	local uart=SB.PCI0.S08.COM$(($1 + 2)) pulse=

	[ "${pulses[$1]}" = none ] ||
		pulse="Package () { \"timepulse-gpios\", Package () { ^GNSS, 0, 0, ${pulses[$1]} } },"
	cat <<END
External (\\_$uart, DeviceObj)
Device (\\_$uart.GNSS) {
	Name (_HID, "PRP0001")
	Name (_CRS, ResourceTemplate () {
		UartSerialBusV2 (${bauds[$1]},,, 0xC0,,, FlowControlNone, 64, 64, "\\\\_$uart")
		GpioIo (Exclusive, PullDefault,,, IoRestrictionNone, "\\\\_SB.GPI$1") { 0, 1, 2 }
	})
	Name (_DSD, Package () { $DEVICE_PROPERTIES, Package () {
		Package () { "compatible", "${receivers[$1]}" },
		Package () { "current-speed", ${bauds[$1]} },
		$pulse
		$(asl_properties "$1")
		Package () { "enable-gpios", Package () { ^GNSS, 0, 1, 0 } },
		Package () { "reset-gpios", Package () { ^GNSS, 0, 2, 1 } },
	} })
}
END
}

# Describes the receivers to the guest and sets the emulator's command line.
board_describe() {
	local n log

	{
		echo 'DefinitionBlock ("", "SSDT", 2, "GNSS", "TESTS", 1) {'
		for n in "${!receivers[@]}"; do
			asl_lines "$n"
			[ "${receivers[n]}" = none ] || asl_receiver "$n"
		done
		echo '}'
	} >board.asl
	log=$(iasl board.asl 2>&1) || die "$log"
	[ -z "$acpi_table" ] || log=$(iasl -p extra "$acpi_table" 2>&1) || die "$log"

	cmdline+=" console=ttyS0 no_timer_check mitigations=off cryptomgr.notests"
	cmdline+=" init_on_alloc=0 tsc=reliable initcall_blacklist=$UNWANTED_INITCALLS"
	# Calibrating spins, which is slow where every instruction is counted.
	[ "$clock" != steady ] || cmdline+=" tsc_early_khz=1000000 noapictimer"
	qemu=(qemu-system-x86_64 -M pc -m 1024 -acpitable file=board.aml
		${acpi_table:+-acpitable file=extra.aml} -global "serial.baudbase=$max_baud"
		-device "isa-serial,index=0,chardev=console"
		-device virtio-serial-pci)
	# The guest finds them last first.
	for ((n = ${#receivers[@]} - 1; n >= 0; n--)); do
		qemu+=(-device "isa-serial,index=$((n + 1)),irq=${UART_IRQS[n]},chardev=uart$n")
	done
}
