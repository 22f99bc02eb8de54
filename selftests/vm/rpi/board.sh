# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2034,SC2154 # variables are shared with ../run
# The rpi board: a Raspberry Pi 3 B with Debian's arm64 kernel, that kernel's
# device tree and our overlay. It has no virtio, so its ports are USB serial
# adapters and it cannot see the host's files. Its GPIO lines raise no interrupt.

MAX_PORTS=1
KERNELS=6.1
TRIPLET=aarch64-linux-gnu
UART=/soc/serial@7e201000

# Debian's own build of it lacks the labels that an overlay refers to.
compile_tree() {
	local source dts

	source=$("$TOP/scripts/fetch" kernel-source)
	dts=$source/arch/arm64/boot/dts/broadcom/bcm2837-rpi-3-b.dts
	gcc -E -P -nostdinc -undef -D__DTS__ -x assembler-with-cpp \
		-I "$source/scripts/dtc/include-prefixes" "$dts" | dtc -q -@ -o board.dtb
}

board_prepare() {
	[ -z "${extra_modules[*]}$acpi_table${sleeping[0]}$writable" ] ||
		die "the rpi board has no --modprobe, --acpi-table, --sleeping-gpio or --writable"
	[ "$max_baud" = "$DEFAULT_MAX_BAUD" ] || die "the rpi board has no --max-baud"
	[ "$clock" = host ] || die "the rpi board has no steady clock"
	debian=$("$TOP/scripts/fetch" kernel arm64)
	kdir=$debian/build
	image=$debian/vmlinuz
	busybox=$("$TOP/scripts/fetch" sysroot arm64)/bin/busybox
	tools_build=build/arm64
	tools_make=("$TOP/scripts/cross-make" arm64)
	module_flags=(ARCH=arm64 "CROSS_COMPILE=$TRIPLET-" CONFIG_DEBUG_INFO_BTF_MODULES=)
	board_module=$(test_module "${debian##*/}" "$VM/arm/gnss-test-pl011.c")
	tree=$(cached rpi-tree compile_tree)/board.dtb
	carry_files
}

# In place of the host's files: the shell tests' helpers, and what the command names.
carry_files() {
	local file words

	mkdir -p "root/host$directory"
	read -rd '' -a words <<<"${command[*]//[\"\';<>|&()]/ }" || true
	for file in "$TOP"/selftests/device/*.sh "${words[@]}"; do
		[[ $file = /* ]] || file=$directory/$file
		[[ ! -f $file || $file =~ ^/(dev|proc|sys|usr|bin)/ ]] ||
			install -D "$file" "root/host$file"
	done
}

board_modules() {
	debian_modules phy_generic dwc2 ftdi_sio bcm2835_wdt gnss kfifo_buf
	echo "$board_module"
}

# set_property NAME[=VALUE]
set_property() {
	local node=(board.dtb "$UART/gnss" "${1%%=*}")

	case $1 in
	*=*[^0-9]*) fdtput -ts "${node[@]}" "${1#*=}" ;;
	*=*) fdtput -tu "${node[@]}" "${1#*=}" ;;
	*) fdtput "${node[@]}" ;;
	esac
}

# Does what the Pi's firmware would with config.txt and the overlay's parameters.
apply_overlay() {
	local property cells

	build make -C "$TOP" BUILD="$work" "$work/overlays/gnss-epoch-rpi.dtbo"
	fdtoverlay -i board.dtb -o board.dtb overlays/gnss-epoch-rpi.dtbo
	[ "${receivers[0]}" = gnss-epoch,generic ] || set_property "compatible=${receivers[0]}"
	for property in "current-speed=${bauds[0]}" ${properties[0]}; do
		set_property "$property"
	done
	read -ra cells < <(fdtget board.dtb $UART/gnss timepulse-gpios)
	case ${pulses[0]} in
	none) fdtput -d board.dtb $UART/gnss timepulse-gpios ;;
	1) fdtput board.dtb $UART/gnss timepulse-gpios "${cells[@]:0:2}" 1 ;;
	esac
}

# Describes the receiver to the guest and sets the emulator's command line.
board_describe() {
	cp "$tree" board.dtb
	# As dtoverlay=disable-bt does.
	fdtput -r board.dtb $UART/bluetooth
	[ "${receivers[0]}" = none ] || apply_overlay

	# The emulator insists on four CPUs.
	processors=(-accel tcg)
	cmdline+=" console=ttyS1 cryptomgr.notests mitigations=off"
	qemu=(qemu-system-aarch64 -M raspi3b -dtb board.dtb -serial chardev:uart0
		-serial chardev:console)
}

# add_port NAME BACKEND
add_port() {
	qemu+=(-chardev "$2,id=$1" -device "usb-serial,chardev=$1,serial=$1,always-plugged=on")
}

add_share() { :; }
add_stdin() { :; }
add_terminal() { add_port shell stdio,signal=off; }
