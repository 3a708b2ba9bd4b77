# SPDX-License-Identifier: GPL-2.0-only
"""The Pi's overlay, on mainline's trees. Debian has neither the Pi's own nor its loader.

The Pi's own dtmerge has applied the overlay to the Pi's trees of the 4 B, the CM4 and the CM4S,
which these tests do not repeat. The Pi's firmware has never read it.
"""

import re
import shutil

import pytest

from scripts.datasheets import DATASHEETS
from scripts.judge.devicetree import report
from scripts.patches.driver import BINDING
from tests.cache import TOP, fetch, run
from tests.emulator import devicetree

OVERLAY = TOP / "dts/raspberrypi/notebook-sn65dsi83.dtso"
MANUAL = TOP / "Documentation/overlays.md"
BOARDS = ("bcm2711-rpi-4-b", "bcm2711-rpi-cm4-io")
# What the Pi's trees call the controller, and its branch to the display's connector.
PIS_LABELS = "i2c0if: &i2c0 {}; i2c_csi_dsi: &i2c0_1 {};"


def set_parameter(dtbo, name, value):
    """By the Pi's manual, for strings and cells with a literal or a lookup table."""
    root = devicetree.read(dtbo)
    declared = root.children["__overrides__"].properties[name]
    for phandle, target in re.findall(rb"(....)([^\0]+)\0", declared, re.S):
        node = root.with_phandle(int.from_bytes(phandle, "big"))
        prop, offset, literal, table = re.fullmatch(
            r"([\w,-]+)(?::(\d+))?(?:=(.+)|{(.+)})?", target.decode()).groups()
        lookup = dict(pair.split("=") for pair in table.split(",")) if table else {value: value}
        new = literal or lookup[value]
        if offset:
            cells = devicetree.read(dtbo).with_phandle(*node.cells("phandle")).cells(prop)
            cells[int(offset) // 4:int(offset) // 4 + 1] = [int(new, 0)]
            run("fdtput", "-tu", dtbo, node.path, prop, *map(str, cells))
        else:
            run("fdtput", "-ts", dtbo, node.path, prop, new)


def base_tree(folder, board=BOARDS[0], tree=("newest",), more=""):
    source = fetch(*tree)
    devicetree.compile_source(source, source / f"arch/arm/boot/dts/broadcom/{board}.dts",
                              folder / "base.dtb", PIS_LABELS + more)


def load(folder, parameters=""):
    """As dtoverlay= does. Returns the panel's node and the bridge's."""
    assert run("dtc", "-@", "-I", "dts", "-O", "dtb", "-o", folder / "pi.dtbo", OVERLAY) == ""
    for parameter in filter(None, parameters.split(",")):
        set_parameter(folder / "pi.dtbo", *parameter.partition("=")[::2])
    run("fdtoverlay", "-i", folder / "base.dtb", "-o", folder / "pi.dtb", folder / "pi.dtbo")
    panel = devicetree.read(folder / "pi.dtb").children["panel"]
    return panel, far_end(panel.children["port"]).parent.parent.parent


def far_end(port):
    near = port.children["endpoint"]
    assert near.follow("remote-endpoint").follow("remote-endpoint") is near
    return near.follow("remote-endpoint")


def dsi_port(bridge):
    return bridge.children["ports"].children["port@0"]


def pins(panel, bridge):
    return [node.cells(name)[1] for node, name in (
        (panel.follow("power-supply"), "gpio"), (panel.follow("vled-supply"), "gpio"),
        (panel, "led-enable-gpios"), (bridge, "enable-gpios"))]


@pytest.mark.parametrize("tree", [("source", "6.12"), ("newest",)], ids=lambda tree: tree[-1])
@pytest.mark.parametrize("board", BOARDS)
def test_it_applies_and_joins_dsi1_to_the_panel(board, tree, tmp_path):
    base_tree(tmp_path, board, tree, """
        &pwm { #pwm-cells = <2>; };
        &i2c0 { status = "disabled"; };
        &i2c0mux { status = "disabled"; };""")
    # Only this panel takes the clock of two lanes.
    panel, bridge = load(tmp_path, "m140nwr2")
    dsi = far_end(dsi_port(bridge)).parent.parent
    mux, pwm = bridge.parent.parent, panel.follow("pwms")

    assert dsi.strings("compatible") == ["brcm,bcm2711-dsi1"]
    assert all(node.enabled for node in (dsi, bridge.parent, mux, mux.follow("i2c-parent"), pwm))
    # The display's connector has its I2C on GPIO 44 and 45.
    assert mux.follow(f"pinctrl-{bridge.parent.cells('reg')[0]}").cells("brcm,pins") == [44, 45]
    assert pwm.cells("#pwm-cells") == [len(panel.cells("pwms")) - 1]
    assert pins(panel, bridge) == [22, 23, 24, 25]
    assert [judged.findings for judged in report.panels(panel.root)] == [[]]
    assert panel.follow("power-supply").cells("off-on-delay-us") == [510000]


def test_each_parameter(tmp_path):
    base_tree(tmp_path)
    for name, sheet in DATASHEETS.items():
        if not sheet.edp and not sheet.dual_link:
            panel, _ = load(tmp_path, name)
            assert panel.strings("compatible") == [sheet.compatible]
            assert sheet.pwm_hz[0] <= 1e9 / panel.cells("pwms")[2] <= sheet.pwm_hz[1]

    for pin in "", 12, 13, 18, 19:
        panel, _ = load(tmp_path, pin and f"pwm_pin={pin}")
        ours = panel.follow("pwms").follow("pinctrl-0")
        kernels = ours.parent.children[f"pwm0-{panel.cells('pwms')[1]}-gpio{pin or 18}"]
        function = kernels.children["pin-pwm"].strings("function")[0].upper()
        header = (fetch("newest") / "include/dt-bindings/pinctrl/bcm2835.h").read_text()
        assert re.search(rf"FSEL_{function}\s+{ours.cells('brcm,function')[0]}\n", header)
        assert ours.cells("brcm,pins") == [pin or 18]

    for lanes, word in (2, ""), (3, "three_lanes"), (4, "four_lanes"):
        panel, bridge = load(tmp_path, "vdd_pin=9,vled_pin=10,led_en_pin=11,bridge_en_pin=16,"
                             f"addr=0x2d,rotation=180,{word}")
        assert pins(panel, bridge) == [9, 10, 11, 16]
        assert (bridge.cells("reg"), panel.cells("rotation")) == ([0x2d], [180])
        assert dsi_port(bridge).children["endpoint"].cells("data-lanes") == [1, 2, 3, 4][:lanes]


def config_lines(path):
    """Those of config.txt, also where they stand in a comment."""
    return re.findall(r"^[ *\t]*(dt(?:overlay|param)=\S+)$", path.read_text(), re.M)


def test_the_firmware_cuts_no_line_that_we_show():
    for path in OVERLAY, TOP / "README.md", *TOP.glob("Documentation/*.md"):
        assert all(len(line) <= 98 for line in config_lines(path)), path


def test_the_manuals_lines_meet_the_bindings(tmp_path):
    audio, overlay, *parameters = config_lines(MANUAL)
    assert (audio, overlay) == ("dtparam=audio=off", f"dtoverlay={OVERLAY.stem}")
    base_tree(tmp_path)
    _, bridge = load(tmp_path, ",".join(line.removeprefix("dtparam=") for line in parameters))

    tools, schemas = fetch("dt-schema") / "wrappers", BINDING.parents[2]
    shutil.copytree(TOP / schemas, tmp_path / "schemas")
    for name in ("display/bridge/ti,sn65dsi83", "display/lvds-data-mapping",
                 "display/panel/panel-common", "display/panel/panel-timing",
                 "display/panel/display-timings", "leds/backlight/common",
                 "media/video-interfaces"):
        (tmp_path / "schemas" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(fetch("newest") / schemas / f"{name}.yaml", tmp_path / f"schemas/{name}.yaml")
    run(tools / "dt-mk-schema", "-j", "-o", tmp_path / "schema.json", tmp_path / "schemas")
    shutil.copy(tmp_path / "pi.dtb", tmp_path / "wrong.dtb")
    for node in bridge.path, "/panel":
        run("fdtput", tmp_path / "wrong.dtb", node, "wrong")

    said = run(tools / "dt-validate", "-l", f"sn65dsi83:{BINDING.stem}", "-s", "schema.json",
               "pi.dtb", "wrong.dtb", cwd=tmp_path)
    assert set(re.findall(r"\w+\.dtb: \w+", said)) == {"wrong.dtb: bridge", "wrong.dtb: panel"}
