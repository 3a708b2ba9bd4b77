# SPDX-License-Identifier: GPL-2.0-only
"""The full binding, and the plain one that the series holds, under the newest kernel's tools."""

import re
import shutil
import sys
from pathlib import Path

import pytest
import yaml

from scripts.datasheets import DATASHEETS
from scripts.judge.limits import PANELS
from scripts.patches.driver import BINDING, PLAIN_BINDING
from tests.cache import TOP, fetch, make, run, scratch_tree
from tests.upstream.series import (COMMON_SCHEMAS, binding_check, copy_from_newest,
                                   keep_only_schema, patched)

LVDS, EDP = 'compatible = "auo,b140xw03";', 'compatible = "auo,g156han02.0";'
POWER, PORT = "power-supply = <&x>;", "port { endpoint { remote-endpoint = <&x>; }; };"
PWMS = "pwms = <&x 1000000>;"
TABLE = "brightness-levels = <0 1000>; num-interpolated-steps = <1000>;"
ROW = 't1 { from-edge = "vdd-down"; to-edge = "vdd-on"; min-us = <500000>; };'
SEQUENCE = f"power-sequence {{ {ROW} }};"
ANY_LVDS, ANY_EDP = 'compatible = "panel-notebook-lvds";', 'compatible = "panel-notebook-edp";'
VESA, SIZE = 'data-mapping = "vesa-24";', "width-mm = <293>; height-mm = <165>;"
TIMING = """panel-timing {
    clock-frequency = <69300000>; hactive = <1366>; vactive = <768>; hfront-porch = <48>;
    hsync-len = <32>; hback-porch = <10>; vfront-porch = <3>; vsync-len = <6>; vback-porch = <16>;
};"""
FIGURES = {
    "vdd": "vdd-range-microvolt = <3000000 3600000>;", "hz": "pwm-range-hz = <200 20000>;",
    "vled": "vled-range-microvolt = <7000000 21000000>;", "duty": "pwm-min-duty-percent = <5>;",
    "size": SIZE, "timing": TIMING, "sequence": SEQUENCE}
WHOLE = f"{POWER} {' '.join(FIGURES.values())}"
TWO_LINKS = """ports {
    #address-cells = <1>; #size-cells = <0>;
    port@0 { reg = <0>; dual-lvds-odd-pixels; endpoint { remote-endpoint = <&x>; }; };
    port@1 { reg = <1>; dual-lvds-even-pixels; endpoint { remote-endpoint = <&x>; }; };
};"""
ALLWINNER = f'{ANY_LVDS[:-1]}, "panel-lvds"; {VESA}'
NODES = {
    "good-sequence": f"{LVDS} {POWER} {SEQUENCE} {PORT}",
    "good-any-lvds": f"{ANY_LVDS} {VESA} {WHOLE} {PORT}",
    "good-any-edp": f"{ANY_EDP} no-hpd; {WHOLE} {PORT}",
    "good-two-links": f"{ANY_LVDS} {VESA} {WHOLE} {TWO_LINKS}",
    "good-any-allwinner": f"{ALLWINNER} {WHOLE.replace(SIZE, '')} {PORT}",
    **{f"lacks-{name}": f"{ANY_EDP} {WHOLE.replace(text, '')} {PORT}"
       for name, text in FIGURES.items()},
    "lacks-mapping": f"{ANY_LVDS} {WHOLE} {PORT}",
    "size-on-allwinner": f"{ALLWINNER} {WHOLE} {PORT}",
    "two-links-on-ours": f"{LVDS} {POWER} {TWO_LINKS}",
    "range-on-ours": f"{LVDS} {POWER} {FIGURES['vdd']} {PORT}",
    "volts": f"{ANY_EDP} {WHOLE.replace('3000000 3600000', '3 4')} {PORT}",
    "odd-edge": f"{LVDS} {POWER} {SEQUENCE.replace('vdd-on', 'vcc-on')} {PORT}",
    "odd-unit": f"{LVDS} {POWER} {SEQUENCE.replace('min-us', 'min-ms')} {PORT}",
    "long-delay": f"{LVDS} {POWER} {SEQUENCE.replace('500000', '5000001')} {PORT}",
    "good-lvds": f"{LVDS} {POWER} {PWMS} default-brightness-level = <255>; rotation = <90>; {PORT}",
    "good-edp": f"{EDP} {POWER} no-hpd; self-test-gpios = <&x 0>; backlight = <&x>; {PORT}",
    "good-mapping": f'{LVDS} {POWER} data-mapping = "jeida-24"; {PORT}',
    "good-inverted": f"{LVDS} {POWER} {PWMS} pwm-inverted; default-brightness = <255>; {PORT}",
    "good-on-or-off": f"{LVDS} {POWER} default-brightness = <1>; {PORT}",
    "good-table": f"{LVDS} {POWER} {PWMS} {TABLE} default-brightness-level = <300>; {PORT}",
    "good-allwinner": f'{LVDS[:-1]}, "panel-lvds"; {POWER} {PORT}',
    "good-parallel": f'{LVDS} {POWER} parallel-format = "rgb666-padhi"; {PORT}',
    "other-fallback": f'{LVDS[:-1]}, "simple-panel"; {POWER} {PORT}',
    "edp-on-allwinner": f'{EDP[:-1]}, "panel-lvds"; {POWER} {PORT}',
    "odd-parallel": f'{LVDS} {POWER} parallel-format = "rgb18"; {PORT}',
    "table-without-pwm": f"{LVDS} {POWER} {TABLE} {PORT}",
    "steps-without-table": f"{LVDS} {POWER} {PWMS} num-interpolated-steps = <2>; {PORT}",
    "vesa-mapping": f'{LVDS} {POWER} data-mapping = "vesa-24"; {PORT}',
    "mapping-on-edp": f'{EDP} {POWER} data-mapping = "jeida-18"; {PORT}',
    "inverted-without-pwm": f"{LVDS} {POWER} pwm-inverted; {PORT}",
    "brightness-too-high": f"{LVDS} {POWER} {PWMS} default-brightness = <256>; {PORT}",
    "brightness-without-pwm": f"{LVDS} {POWER} default-brightness = <2>; {PORT}",
    "two-brightnesses": f"{LVDS} {POWER} default-brightness = <1>; backlight = <&x>; {PORT}",
    "no-supply": f"{LVDS} {PORT}",
    "no-port": f"{LVDS} {POWER}",
    "backlight-and-pwms": f"{LVDS} {POWER} {PWMS} backlight = <&x>; {PORT}",
    "backlight-and-enable": f"{LVDS} {POWER} led-enable-gpios = <&x 0>; backlight = <&x>; {PORT}",
    "level-too-high": f"{LVDS} {POWER} {PWMS} default-brightness-level = <256>; {PORT}",
    "level-without-pwm": f"{LVDS} {POWER} default-brightness-level = <2>; {PORT}",
    "hpd-on-lvds": f"{LVDS} {POWER} no-hpd; {PORT}",
    "both-hpd": f"{EDP} {POWER} no-hpd; hpd-gpios = <&x 0>; {PORT}",
    "ddc-on-edp": f"{EDP} {POWER} ddc-i2c-bus = <&x>; {PORT}",
    "no-such-pin": f"{LVDS} {POWER} self-test-gpios = <&x 0>; {PORT}",
    "odd-rotation": f"{LVDS} {POWER} rotation = <45>; {PORT}",
    "a-delay": f"{LVDS} {POWER} post-pwm-on-delay-ms = <10>; {PORT}",
}
# What a node may have beside the required properties.
FULL_ONLY = {
    "backlight": "backlight = <&x>;", "inverted": "pwm-inverted;", "table": TABLE,
    "brightness": "default-brightness = <1>;", "level": "default-brightness-level = <1>;",
    "ddc": "ddc-i2c-bus = <&x>;", "self-test": "self-test-gpios = <&x 0>;",
    "timing": "panel-timing { };"}
FOR_ANY_PANEL = {
    "bare": "", "enable": "enable-gpios = <&x 0>;", "vled": "vled-supply = <&x>;",
    "led-enable": "led-enable-gpios = <&x 0>;", "rotation": "rotation = <90>;",
    "label": 'label = "lid";'}
FOR_EDP = {"hpd": "hpd-gpios = <&x 0>;", "no-hpd": "no-hpd;"}
MAPPINGS = {name: f'data-mapping = "{name}";' for name in ("jeida-18", "jeida-24", "vesa-24")}
WRONG = {"both-hpd": " ".join(FOR_EDP.values()), "odd-rotation": "rotation = <45>;",
         "two-enables": "led-enable-gpios = <&x 0>, <&x 1>;"}


def compile_nodes(nodes, folder):
    source = "".join(f"{name} {{ {body} }};" for name, body in nodes.items())
    run("dtc", "-qq", "-O", "dtb", "-o", folder / "nodes.dtb",
        input=f"/dts-v1/; / {{ x: x {{ #pwm-cells = <1>; #gpio-cells = <1>; }}; {source} }};")
    return folder / "nodes.dtb"


def accepted(nodes, findings):
    return set(nodes) - set(re.findall(r"nodes\.dtb: ([\w.-]+) \(\w+[,-]", findings))


@pytest.mark.parametrize("binding", [TOP / BINDING, PLAIN_BINDING], ids=["full", "plain"])
def test_the_strict_style(binding):
    assert run(sys.executable, fetch("newest") / "scripts/dtc/dt-check-style", "--mode", "strict",
               binding) == ""


@pytest.mark.xdist_group("full-binding")
def test_the_full_binding_rejects_wrong_nodes_and_accepts_dts(tmp_path):
    nodes = compile_nodes(NODES, tmp_path)
    boards = re.findall(r"^.*\.dtb$", make("-C", TOP, "dtbs", f"OUT={tmp_path}/dtbs"), re.M)
    overlays = [overlay.stem for overlay in TOP.glob("dts/*.dtso")]
    bases = [tmp_path / "dtbs" / f"{overlay}.dtb" for overlay in overlays]
    assert all(any(name in board for board in boards) for name in [*PANELS, *overlays])

    def findings(text):
        """Without the file's name, or the dump of a node, which an overlay's phandles change."""
        return {re.sub(r"^\S+\.dtb: |{.*}", "", line) for line in text.splitlines()
                if ".dtb: " in line}

    with scratch_tree("full-binding-tree") as tree:
        run(TOP / "scripts/export", tree)
        assert (tree / BINDING).read_bytes() == (TOP / BINDING).read_bytes()
        with binding_check(tree, "dt-check", BINDING) as validate:
            # The kernel's panel-lvds.yaml refuses the nodes for Allwinner, as hosts.md says.
            assert accepted(NODES, validate("-l", BINDING.stem, nodes)) == {
                name for name in NODES if name.startswith("good")}
            assert validate("-l", BINDING.stem, *boards) == ""
            # Every schema is slow, and a panel changes only its own node and a clock's rate.
            whole = [max(board for board in boards if Path(board).name.startswith(overlay))
                     for overlay in overlays]
            # The boards have findings of their own; ours must add none.
            assert findings(validate(*whole)) - findings(validate(*bases)) == set()


def test_the_plain_schema_has_a_part_of_the_full_ones_properties():
    plain, full = (yaml.safe_load(path.read_text()) for path in (PLAIN_BINDING, TOP / BINDING))
    assert set(plain["properties"]) < set(full["properties"])
    full["properties"]["compatible"] = full["properties"]["compatible"]["items"][0]
    ours = full["properties"]["compatible"]["enum"]
    ours[:] = [name for name in ours if not name.startswith("panel-notebook-")]
    # The plain driver switches one GPIO of each kind.
    for name in "enable-gpios", "led-enable-gpios":
        del full["properties"][name]["minItems"]
        full["properties"][name]["maxItems"] = 1
    for name, rule in plain["properties"].items():
        assert rule == full["properties"][name], name
    assert set(plain["required"]) >= {*full["required"], "pwms"}
    assert plain["$id"] == full["$id"] and plain["additionalProperties"] is False


def test_the_plain_binding_accepts_a_part_of_the_full_ones_nodes(series, tmp_path):
    # The plain binding is not asked about a compatible that it does not have.
    nodes, good = {name: body for name, body in NODES.items() if "-notebook-" not in body}, set()
    extras = FOR_ANY_PANEL | FOR_EDP | MAPPINGS | FULL_ONLY | WRONG
    # A panel with two links has other ports.
    sheets = {panel: sheet for panel, sheet in DATASHEETS.items() if not sheet.dual_link}
    for panel, sheet in sheets.items():
        start = f'compatible = "{sheet.compatible}";'
        nodes |= {f"{panel}-{name}": f"{start} {POWER} {PWMS} {extra} {PORT}"
                  for name, extra in extras.items()}
        nodes |= {f"{panel}-no-pwms": f"{start} {POWER} {PORT}",
                  f"{panel}-no-supply": f"{start} {PWMS} {PORT}",
                  f"{panel}-no-port": f"{start} {POWER} {PWMS}"}
        own = FOR_EDP if sheet.edp else [sheet.data_mapping, *["jeida-24"] * (sheet.bpc == 6)]
        good |= {f"{panel}-{name}" for name in (*FOR_ANY_PANEL, *own)}
    dtb = compile_nodes(nodes, tmp_path)

    with patched("plain-binding-tree", series, tmp_path) as tree:
        keep_only_schema(tree, BINDING)
        with binding_check(tree, "dt-check-plain", BINDING) as validate:
            plain = accepted(nodes, validate(dtb))
    assert plain == good

    copy_from_newest(tmp_path, COMMON_SCHEMAS)
    shutil.copy(TOP / BINDING, tmp_path / BINDING)
    assert plain < accepted(nodes, run(fetch("dt-schema") / "wrappers/dt-validate", "-l",
                                       BINDING.stem, "-s", tmp_path / BINDING.parents[2], dtb))
