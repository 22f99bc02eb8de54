# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2034,SC2154 # variables are shared with ../run
# The arm board: 32 bits, a device tree, a PL011, a kernel with sanitizers.

MAX_PORTS=1
KERNELS="6.1 built-in"
VIRTIO=device
TRIPLET=arm-linux-gnueabihf
MACHINE=(-M "virt,highmem=off" -cpu cortex-a15 -m 512)

board_prepare() {
	[ -z "${extra_modules[*]}$acpi_table${sleeping[0]}" ] ||
		die "--modprobe, --acpi-table and --sleeping-gpio need --board pc"
	kdir=$("$VM/arm/kernel")
	image=$kdir/arch/arm/boot/zImage
	userland=$("$TOP/scripts/fetch" sysroot armhf)
	busybox=$userland/bin/busybox
	tools_build=build/armhf
	tools_make=("$TOP/scripts/cross-make" armhf)
	module_flags=(ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf- UBSAN_SANITIZE=y)
	board_module=$(test_module "${kdir##*/}" "$VM/arm/gnss-test-pl011.c")

	if [ "$kernel" = built-in ]; then
		image=$("$VM/arm/built-in")/arch/arm/boot/zImage
		load_module=
	fi

	# PTP is a module, so the kernel without it differs only in configuration.
	if [ -z "$ptp" ]; then
		module_build+=-no-ptp
		module_flags+=(CONFIG_PTP_1588_CLOCK= "KCPPFLAGS=-include $VM/arm/no-ptp.h")
	fi
}

board_modules() {
	[ -z "$ptp" ] || [ "$kernel" = built-in ] || echo "$kdir/drivers/ptp/ptp.ko"
	echo "$board_module"
}

dts_properties() {
	local property

	for property in ${properties[0]}; do
		case $property in
		*=*[^0-9]*) echo "${property%%=*} = \"${property#*=}\";" ;;
		*=*) echo "${property%%=*} = <${property#*=}>;" ;;
		*) echo "$property;" ;;
		esac
	done
}

dts_receiver() {
	local pulse=

	[ "${pulses[0]}" = none ] || pulse="timepulse-gpios = <&lines 0 ${pulses[0]}>;"
	cat <<END
&{/pl011@9000000} {
	gnss {
		compatible = "${receivers[0]}";
		current-speed = <${bauds[0]}>;
		$pulse
		$(dts_properties)
		enable-gpios = <&lines 1 0>;
		reset-gpios = <&lines 2 1>;
		vcc-supply = <&vcc>;
		lna-supply = <&lna>;
	};
};
END
}

# Describes the receiver to the guest and sets the emulator's command line.
board_describe() {
	local log

	log=$(qemu-system-arm "${MACHINE[@]}" "${processors[@]}" -nodefaults -nic none \
		-display none -M dumpdtb=virt.dtb 2>&1) || die "$log"
	{
		dtc -q -I dtb -O dts virt.dtb
		cat "$VM/arm/board.dtsi"
		echo "&{/apb-pclk} { clock-frequency = <$((16 * max_baud))>; };"
		[ "${receivers[0]}" = none ] || dts_receiver
	} | dtc -q -o board.dtb

	cmdline+=" console=hvc0"
	qemu=(qemu-system-arm "${MACHINE[@]}" -dtb board.dtb -serial chardev:uart0
		-device virtio-serial-device -device "virtconsole,chardev=console")
}
