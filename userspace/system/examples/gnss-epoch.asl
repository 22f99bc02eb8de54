// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A receiver on an ACPI board. Put in your own UART's and GPIO controller's
 * paths, which /sys/class/tty/ttyS1/device/firmware_node/path and its like
 * show, and the pulse's pin. Compile with iasl; the kernel's
 * admin-guide/acpi/ssdt-overlays.rst tells how to load the table.
 */
DefinitionBlock ("", "SSDT", 2, "GNSS", "RECEIVER", 1)
{
	External (\_SB.PCI0.S08.COM2, DeviceObj)

	Device (\_SB.PCI0.S08.COM2.GNSS)
	{
		Name (_HID, "PRP0001")
		Name (_CRS, ResourceTemplate () {
			UartSerialBusV2 (115200,,, 0xC0,,, FlowControlNone, 64, 64,
					 "\\_SB.PCI0.S08.COM2")
			GpioIo (Exclusive, PullDefault,,, IoRestrictionInputOnly,
				"\\_SB.GPI0") { 0 }
		})
		Name (_DSD, Package () {
			ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301"),
			Package () {
				Package () { "compatible", "st,teseo-vi" },
				Package () { "current-speed", 115200 },
				/* The first GpioIo, its first pin, active high. */
				Package () { "timepulse-gpios", Package () { ^GNSS, 0, 0, 0 } },
			}
		})
	}
}
