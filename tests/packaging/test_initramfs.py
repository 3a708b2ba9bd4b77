# SPDX-License-Identifier: GPL-2.0-only
"""Which drivers the initramfs gets besides ours. test_install.py makes the images."""

import shutil

import pytest

from tests.cache import TOP, fetch, run
from tests.emulator import devicetree, kernels
from tests.emulator.emulator import boot
from tests.emulator.wiring import VLED, Board, pwm_backlight

SUPPLIERS = TOP / "packaging/initramfs-suppliers"
ALIASES = "of:N*T*Cauo,b140xw03C*\nof:N*T*Cauo,b140xw03\n"
# The panel's PWM is the SoC's, behind a backlight. VDD's switch is on an I2C expander,
# whose two arguments happen to equal the phandle of a decoy.
ON_AN_ODROID = """
    &i2c3 {
        status = "okay";
        expander: gpio@20 {
            compatible = "kontron,sl28cpld-gpio"; gpio-controller; #gpio-cells = <2>;
        };
    };
    / {
        decoy: decoy { compatible = "pwm-fan"; };
        vdd: vdd { compatible = "regulator-fixed"; gpio = <&expander &decoy &decoy>; };
        light: light { compatible = "pwm-backlight"; pwms = <&pwm_ab 0 1000000 0>; };
        panel { compatible = "auo,b140xw03"; power-supply = <&vdd>; backlight = <&light>; };
        spare { compatible = "auo,b140xw03"; backlight = <&decoy>; status = "disabled"; };
    };"""
BEHIND_AN_ENCODER = """
    &tcon0_out { to_encoder: endpoint@0 { reg = <0>; remote-endpoint = <&from_tcon>; }; };
    / {
        encoder { compatible = "lvds-encoder"; ports {
            port@0 { from_tcon: endpoint { remote-endpoint = <&to_encoder>; }; };
            port@1 { to_panel: endpoint { remote-endpoint = <&from_encoder>; }; }; }; };
        panel { compatible = "auo,b140xw03";
            port { from_encoder: endpoint { remote-endpoint = <&to_panel>; }; }; };
    };"""


def lay_out(sysfs, board, more):
    source = fetch("source", "6.12")
    devicetree.compile_source(source, source / f"arch/arm64/boot/dts/{board}.dts",
                              sysfs / "board.dtb", more)
    devicetree.write_as_sysfs(devicetree.read(sysfs / "board.dtb"), sysfs)


def debians_modules(*arguments):
    kernel = kernels.kernel("6.12")
    aliases = run(SUPPLIERS, *arguments, input=ALIASES).splitlines()
    return set(run("sh", "-c", 'modprobe "$@" || true', "-", "-d", kernel.image.parent,
                   "-S", kernel.release, "-qaR", *aliases).split())


def test_suppliers_of_suppliers_and_their_buses_resolve_to_debians_modules(tmp_path):
    lay_out(tmp_path, "amlogic/meson-g12b-odroid-n2", ON_AN_ODROID)
    modules = debians_modules(tmp_path)
    assert {"pwm_bl", "pwm_meson", "fixed", "gpio_sl28cpld", "i2c_meson"} <= modules
    assert not {"pwm_fan", "meson_drm", "dwmac_meson8b"} & modules


def test_the_host_is_added_only_on_request(tmp_path):
    """No link leads to the node of sun4i-drm, and the TCON's mixer is upstream of it."""
    lay_out(tmp_path, "allwinner/sun50i-a64-pine64-plus", BEHIND_AN_ENCODER)
    host = {"lvds_codec", "sun4i_tcon", "sun8i_mixer", "sun4i_drm"}
    with_host = debians_modules("--host", tmp_path)
    assert host <= with_host and not {"dwmac_sun8i", "lima"} & with_host
    assert not host & debians_modules(tmp_path)


def test_on_a_running_board_that_has_not_loaded_our_driver(tmp_path):
    """The SoC's GPIO is found by an alias that only its device has."""
    shutil.copy(SUPPLIERS, tmp_path)
    (tmp_path / "aliases").write_text(ALIASES)
    result = boot(Board("b140xw03", wired=(VLED,), extra=pwm_backlight(10)), """
        modprobe board_pwm
        section suppliers
        /initramfs-suppliers </aliases""", files=tmp_path)

    lines = result.sections["suppliers"].splitlines()
    assert {"board_pwm", "amba:d00041061", "of:NnodeT(null)Cpwm-backlight",
            "of:NnodeT(null)Cregulator-fixed"} <= set(lines)
    assert not [line for line in lines if "expander" in line or "pl011" in line]


def test_a_part_of_a_chip_that_has_no_node(tmp_path):
    """As the regulators of an AXP20x are."""
    run("dtc", "-o", tmp_path / "board.dtb", "-O", "dtb", input="""/dts-v1/; / {
        pmic { regulators { ldo: ldo {}; }; };
        panel { compatible = "auo,b140xw03"; power-supply = <&ldo>; }; };""")
    devicetree.write_as_sysfs(devicetree.read(tmp_path / "board.dtb"), tmp_path)
    (tmp_path / "devices/pmic/part").mkdir(parents=True)
    (tmp_path / "devices/pmic/of_node").symlink_to("../../firmware/devicetree/base/pmic")
    (tmp_path / "devices/pmic/part/uevent").write_text("MODALIAS=platform:axp20x-regulator\n")
    assert "platform:axp20x-regulator\n" in run(SUPPLIERS, tmp_path, input=ALIASES)


@pytest.mark.parametrize("aliases, warnings", [(ALIASES, 1), ("", 0)], ids=["module", "no-module"])
def test_on_another_machine(tmp_path, aliases, warnings):
    said = run(SUPPLIERS, tmp_path, input=aliases)
    assert said.count("\n") == said.count("Make the initramfs again on the board") == warnings
