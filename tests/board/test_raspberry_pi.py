# SPDX-License-Identifier: GPL-2.0-only
"""The Pi's overlays, on mainline's trees and a small Pi 5. Debian lacks the Pi's trees and loader.

The Pi's own dtmerge has applied them to the Pi's trees of the 4 B, the 5, the CM4, the CM4S and the
CM5, which these tests do not repeat. The Pi's firmware has never read them.
"""

import re
import shutil

import pytest

from scripts.datasheets import DATASHEETS
from scripts.judge.devicetree import report
from scripts.patches.driver import BINDING
from tests.cache import TOP, fetch, run
from tests.emulator import devicetree

OVERLAYS = TOP / "dts/raspberrypi"
DSI, DPI = "notebook-sn65dsi83", "notebook-dpi"
MANUAL = TOP / "Documentation/overlays.md"
BOARDS = ("bcm2711-rpi-4-b", "bcm2711-rpi-cm4-io")
# What the Pi's trees call the controller, and its branch to the display's connector.
PIS_LABELS = "i2c0if: &i2c0 {}; i2c_csi_dsi: &i2c0_1 {};"
# The padded layout's pins, under the label that the Pi's trees give them.
DPI_PINS = """&gpio { dpi_18bit_cpadhi_gpio0: padded { brcm,function = <6>;
    brcm,pins = <0 1 2 3 4 5 6 7 8 9 12 13 14 15 16 17 20 21 22 23 24 25>; }; };"""
PI4_CHANNELS, PI5_CHANNELS = {12: 0, 13: 1, 18: 0, 19: 1}, {12: 0, 13: 1, 18: 2, 19: 3}


def retarget(dtbo, place, like):
    """Makes the cell at `place` name the label that the cell at `like` names."""
    fixups = devicetree.read(dtbo).children["__fixups__"]
    for label in fixups.properties:
        places = [each for each in fixups.strings(label) if each != place]
        places += [place] * (like in places)
        run("fdtput", "-ts" if places else "-d", dtbo, fixups.path, label, *places)


def set_parameter(dtbo, name, value):
    """By the Pi's manual, for strings and cells with a literal, a lookup table or a label."""
    root = devicetree.read(dtbo)
    declared = root.children["__overrides__"].properties[name]
    for entry in re.finditer(rb"(....)([^\0]+)\0((?<==\0)....)?", declared, re.S):
        node, target = root.with_phandle(int.from_bytes(entry[1], "big")), entry[2]
        if entry[3]:
            retarget(dtbo, f"{node.path}:{target.decode().rstrip('=')}",
                     f"/__overrides__:{name}:{entry.start(3)}")
            continue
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
                              folder / "base.dtb", PIS_LABELS + DPI_PINS + more)


def small_pi5(folder):
    run("dtc", "-qq", "-@", "-O", "dtb", "-o", folder / "base.dtb",
        input=(TOP / "tests/board/small-pi5.dts").read_text() + DPI_PINS)


def load(folder, parameters="", overlay=DSI):
    """As dtoverlay= does. Returns the panel's node and the bridge's."""
    assert run("dtc", "-@", "-I", "dts", "-O", "dtb", "-o", folder / "pi.dtbo",
               OVERLAYS / f"{overlay}.dtso") == ""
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


def pins(panel, bridge, its_pin="enable-gpios"):
    return [node.cells(name)[1] for node, name in (
        (panel.follow("power-supply"), "gpio"), (panel.follow("vled-supply"), "gpio"),
        (panel, "led-enable-gpios"), (bridge, its_pin))]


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
    assert findings(panel) == []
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


def findings(panel):
    [judged] = report.panels(panel.root)
    return judged.findings


@pytest.mark.parametrize("port, parameters", [("dsi1", ""), ("dsi0", "dsi0")])
def test_a_pi_5_on_either_port(tmp_path, port, parameters):
    small_pi5(tmp_path)
    panel, bridge = load(tmp_path, parameters, f"{DSI}-pi5")
    assert far_end(dsi_port(bridge)).parent.parent.name == port
    assert bridge.parent.name == f"i2c-{port}"
    assert [name for name, node in panel.root.children.items()
            if "dsi" in name and node.enabled] == [port, f"i2c-{port}"]
    assert pins(panel, bridge) == [22, 23, 24, 25] and findings(panel) == []


@pytest.mark.parametrize("overlay, channels, offered", [
    (f"{DSI}-pi5", PI5_CHANNELS, (12, 13, 18, 19)), (f"{DPI}-pi5", PI5_CHANNELS, (18, 19)),
    (DPI, PI4_CHANNELS, (18, 19))], ids=["dsi-pi5", "dpi-pi5", "dpi"])
def test_each_pwm_pin_gets_its_channel(tmp_path, overlay, channels, offered):
    (small_pi5 if overlay.endswith("pi5") else base_tree)(tmp_path)
    for pin in "", *offered:
        panel, _ = load(tmp_path, pin and f"pwm_pin={pin}", overlay)
        group = panel.follow("pwms").follow("pinctrl-0")
        assert group.cells("brcm,pins") == [pin or 18]
        # ALT0 and ALT5.
        assert group.cells("brcm,function") == [4 if pin in (12, 13) else 2]
        assert panel.cells("pwms")[1] == channels[pin or 18]


@pytest.mark.parametrize("overlay, host", [(DPI, "brcm,bcm2835-dpi"),
                                           (f"{DPI}-pi5", "raspberrypi,rp1dpi")])
def test_dpi_reaches_the_panel_through_an_encoder(tmp_path, overlay, host):
    if overlay == DPI:
        # Mainline's tree has the header's I2C and UART on, and the Pi's has them off.
        base_tree(tmp_path, more="".join(f'&{label} {{ status = "disabled"; }};'
                                         for label in ("i2c1", "uart1")))
    else:
        small_pi5(tmp_path)
    panel, encoder = load(tmp_path, "", overlay)
    dpi = far_end(encoder.children["ports"].children["port@0"]).parent.parent
    assert dpi.is_a(host) and dpi.enabled and dpi.follow("pinctrl-0").name == "padded"
    assert panel.strings("parallel-format") == ["rgb666-padhi"] and findings(panel) == []

    panel, encoder = load(tmp_path, "m140nwr2,vdd_pin=10,vled_pin=11,led_en_pin=26,"
                          "encoder_en_pin=27,rotation=90", overlay)
    assert pins(panel, encoder, "powerdown-gpios") == [10, 11, 26, 27]
    assert encoder.cells("powerdown-gpios")[2] == 1, "the pin is active low"
    assert panel.is_a("ivo,m140nwr2") and panel.cells("rotation") == [90]


def config_lines(path):
    """Those of config.txt, also where they stand in a comment."""
    return re.findall(r"^[ *\t]*(dt(?:overlay|param)=\S+)$", path.read_text(), re.M)


def test_the_firmware_cuts_no_line_that_we_show():
    for path in *OVERLAYS.iterdir(), TOP / "README.md", *TOP.glob("Documentation/*.md"):
        assert all(len(line) <= 98 for line in config_lines(path)), path


def test_the_manuals_lines_meet_the_bindings(tmp_path):
    audio, overlay, *parameters = config_lines(MANUAL)
    assert (audio, overlay) == ("dtparam=audio=off", f"dtoverlay={DSI}")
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
