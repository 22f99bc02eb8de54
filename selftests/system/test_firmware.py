# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The overlays, the binding and the ACPI example."""
import re
import shutil

import pytest

from commands import TOP, VM, compatibles, fetch, output, run

BINDING = TOP / ("Documentation/devicetree/bindings/gnss/"
                 "gnss-epoch,generic.yaml")
RPI_OVERLAY = TOP / "build/overlays/gnss-epoch-rpi.dtbo"


@pytest.fixture(scope="module")
def source():
    run("make", "overlays")
    return fetch("kernel-source")


@pytest.fixture(scope="module")
def schema(source, tmp_path_factory):
    directory = tmp_path_factory.mktemp("bindings") / "gnss"
    directory.mkdir()
    shutil.copy(BINDING, directory)
    shutil.copy(source / "Documentation/devicetree/bindings/gnss"
                / "gnss-common.yaml", directory)
    return directory


def preprocess(source, dts):
    return output("gcc", "-E", "-nostdinc", "-undef", "-D__DTS__", "-P",
                  "-x", "assembler-with-cpp", "-I", source / "include",
                  "-I", source / "scripts/dtc/include-prefixes", dts)


def compile_tree(source, dts, dtb):
    run("dtc", "-q", "-@", "-i", dts.parent, "-o", dtb,
        stdin=preprocess(source, dts))
    return dtb


def overlaid(source, board, overlay, tmp_path):
    dts = source / f"arch/{board}.dts"
    base = compile_tree(source, dts, tmp_path / "base.dtb")
    run("fdtoverlay", "-i", base, "-o", tmp_path / "board.dtb",
        TOP / f"build/overlays/gnss-epoch-{overlay}.dtbo")
    return tmp_path / "board.dtb"


def labelled(dtb, label):
    return output("fdtget", dtb, "/__symbols__", label)


def cells(dtb, node, name):
    return [int(n) for n in output("fdtget", "-tu", dtb, node, name).split()]


def complaints(schema, dtb):
    done = run("dt-validate", "-s", schema, dtb)
    return [line for line in (done.stdout + done.stderr).splitlines()
            if re.search(r"\bgnss:", line)]


@pytest.mark.parametrize("board, overlay, uart, gpio, pin", [
    ("arm/boot/dts/bcm2835-rpi-zero", "rpi", "uart0", "gpio", 18),
    ("arm/boot/dts/bcm2837-rpi-3-b", "rpi", "uart0", "gpio", 18),
    ("arm/boot/dts/bcm2711-rpi-4-b", "rpi", "uart0", "gpio", 18),
    ("arm/boot/dts/am335x-boneblack", "beaglebone", "uart4", "gpio1", 28),
    ("arm/boot/dts/am335x-bonegreen", "beaglebone", "uart4", "gpio1", 28),
])
def test_overlay_applies(source, schema, tmp_path, board, overlay, uart, gpio,
                         pin):
    dtb = overlaid(source, board, overlay, tmp_path)
    port = labelled(dtb, uart)
    controller, = cells(dtb, labelled(dtb, gpio), "phandle")

    assert output("fdtget", dtb, port, "status") == "okay"
    assert output("fdtget", dtb, f"{port}/gnss", "compatible") in compatibles()
    assert cells(dtb, f"{port}/gnss", "timepulse-gpios") == \
        [controller, pin, 0]
    assert not complaints(schema, dtb)


def test_beaglebone_pins_are_the_kernels(source, tmp_path):
    (tmp_path / "pins.dts").write_text("""/dts-v1/;
        #include <dt-bindings/pinctrl/am33xx.h>
        / { pins = <
            AM33XX_PADCONF(AM335X_PIN_GPMC_WAIT0, PIN_INPUT_PULLUP, MUX_MODE6)
            AM33XX_PADCONF(AM335X_PIN_GPMC_WPN, PIN_OUTPUT_PULLDOWN, MUX_MODE6)
            AM33XX_PADCONF(AM335X_PIN_GPMC_BEN1, PIN_INPUT_PULLDOWN, MUX_MODE7)
        >; };""")
    expected = compile_tree(source, tmp_path / "pins.dts",
                            tmp_path / "pins.dtb")
    dtb = overlaid(source, "arm/boot/dts/am335x-boneblack", "beaglebone",
                   tmp_path)
    pins = [cell for label in ("gnss_uart_pins", "gnss_pulse_pins")
            for cell in cells(dtb, labelled(dtb, label),
                              "pinctrl-single,pins")]
    assert pins == cells(expected, "/", "pins")


def test_rpi_parameters_offer_every_receiver(source):
    offered = re.findall(rb"compatible=([^\0]+)", RPI_OVERLAY.read_bytes())
    assert {name.decode() for name in offered} == \
        compatibles() - {"gnss-epoch,generic"}


def test_binding_is_a_valid_schema(schema):
    done = run("dt-doc-validate", "-u", schema.parent, schema / BINDING.name)
    assert done.stdout + done.stderr == ""


def test_binding_lists_the_modules_compatibles():
    listed = re.findall(r"^ +- ([\w-]+,[\w-]+)$", BINDING.read_text(), re.M)
    assert set(listed) == compatibles()


@pytest.mark.parametrize("extra, valid", [
    ("", True),
    ("colour = <1>;", False),
    ("swift-nav,uart = <1>;", False),
])
def test_binding_judges_its_example(source, schema, tmp_path, extra, valid):
    dts = tmp_path / "example.dts"
    dts.write_text(output("dt-extract-example", BINDING)
                   .replace("current-speed", extra + "current-speed"))
    dtb = compile_tree(source, dts, tmp_path / "example.dtb")
    assert bool(complaints(schema, dtb)) != valid


def test_acpi_example_binds_a_receiver_with_its_pulse():
    assert output(*VM, "--receiver", "none", "--acpi-table",
                  "userspace/system/examples/gnss-epoch.asl", "--",
                  "ls", "/dev/gnss0", "/dev/pps0").split() == \
        ["/dev/gnss0", "/dev/pps0"]
