# SPDX-License-Identifier: GPL-2.0-only
"""What is in dts/: booted where QEMU has the SoC, and else held against the kernel's source."""

import re
import shutil

import pytest

from scripts.datasheets import DATASHEETS
from scripts.datasheets.edid import Edid
from scripts.judge.devicetree import report
from tests.board.host_checks import EVK, NANOPC, WANDBOARD, assert_good_picture, dtbs
from tests.cache import TOP, Failure, fetch, run
from tests.emulator import demo, devicetree, emulator, soc
from tests.emulator.wiring import Board

TREES = {"6.12": ("source", "6.12"), "newest": ("newest",)}
LVDS = [panel for panel, sheet in DATASHEETS.items() if not sheet.edp]
# The EVK's overlay is the same for both trees, so its panels take turns.
BOOTS = [*((WANDBOARD, panel, tree) for panel in LVDS for tree in TREES),
         *((EVK, panel, list(TREES)[index % 2]) for index, panel in enumerate(LVDS))]


def get(dtb, label, name, below=""):
    node = run("fdtget", dtb, "/__symbols__", label).strip()
    return [int(cell) for cell in run("fdtget", "-tu", dtb, node + below, name).split()]


@pytest.mark.parametrize("name, panel, tree", BOOTS)
def test_overlay_lights_the_panel_at_its_clock(name, panel, tree):
    sheet = DATASHEETS[panel]
    try:
        result = soc.boot(name, panel, soc.TWO_CYCLES + """
            section pads
            cat /sys/kernel/debug/pinctrl/*pinctrl/pinmux-pins | grep panel""",
                          tree=fetch(*TREES[tree]))
    except Failure as failure:
        # The Wandboard has one channel and one clock, which cannot suit every panel.
        assert f"{WANDBOARD} cannot take" in str(failure), failure
        assert sheet.dual_link or not sheet.clock_khz[0] <= 68571 <= sheet.clock_khz[1]
        return

    assert_good_picture(result)
    assert result.messages == []
    assert {"panelvddgrp", "panelvledgrp", "panelledengrp"} <= set(result.sections["pads"].split())


def test_a_timing_retunes_the_evk():
    result = soc.boot(EVK, "b140xtn06.0", soc.TWO_CYCLES, timing="1366x768-74.25mhz")
    assert_good_picture(result)
    assert set(result.pixel_clocks_khz.values()) == {74250}


def test_demo_fails_on_the_clock_that_the_imx6_has_from_reset(monkeypatch, tmp_path, capsys):
    board = soc.SOCS[WANDBOARD]
    monkeypatch.setitem(soc.SOCS, WANDBOARD, board._replace(changes=[
        *board.changes, "-d clks assigned-clocks", "-d clks assigned-clock-parents"]))
    result = soc.boot(WANDBOARD, "b140xtn06.0", soc.TWO_CYCLES)

    assert demo.show(result, "6.12", tmp_path, WANDBOARD) == 1
    printed = capsys.readouterr().out
    assert re.search(r"ldb_di0 gives 37\.714 MHz .*: BROKEN", printed) and "9 of 9" in printed
    assert {path.suffix for path in tmp_path.glob(f"b140xtn06.0-{WANDBOARD}.*")} == {".svg", ".vcd"}


def test_each_timing_is_used_by_each_panel_that_allows_it():
    """One boot, with a controller and a panel for each pair."""
    pairs, nodes = [], ""
    for path in sorted(TOP.glob("dts/timings/*.dtsi")):
        node = run("cpp", "-P", "-undef", "-x", "assembler-with-cpp", path)
        cells = {name: int(value) for name, value in re.findall(r"([\w-]+) = <(\d+)>", node)}
        mode = soc.Mode(cells["clock-frequency"] // 1000, *(
            sum(cells[axis + part] for part in ("active", "front-porch", "sync-len", "back-porch"))
            for axis in "hv"))
        size = cells["hactive"], cells["vactive"]
        panels = [panel for panel, sheet in DATASHEETS.items()
                  if Edid(sheet.edid).first_timing.pixels == size
                  and soc.allows(sheet, mode)]
        assert panels and path.stem == "{}x{}-{:.4g}mhz".format(*size, mode.khz / 1000)
        assert 59.5 < mode.khz * 1000 / mode.htotal / mode.vtotal < 60.5

        for panel in panels:
            n = len(pairs)
            pairs.append((DATASHEETS[panel], mode))
            nodes += f"""
                vdd{n}: vdd{n} {{ compatible = "regulator-fixed"; regulator-name = "vdd{n}";
                                  gpio = <&lines{n} 0 0>; enable-active-high; }};
                lines{n}: lines{n} {{ compatible = "test,expander";
                                      gpio-controller; #gpio-cells = <2>; }};
                host{n} {{ compatible = "test,display";
                           port {{ out{n}: endpoint {{ remote-endpoint = <&in{n}>; }}; }}; }};
                timed{n} {{ compatible = "{DATASHEETS[panel].compatible}";
                            power-supply = <&vdd{n}>; {"no-hpd;" * DATASHEETS[panel].edp} {node}
                            port {{ in{n}: endpoint {{ remote-endpoint = <&out{n}>; }}; }}; }};"""

    result = emulator.boot(Board(LVDS[0], extra=f"/ {{ {nodes} }};"), f"""
        coldplug
        sleep 2
        for n in $(seq 0 {len(pairs) - 1}); do
            section $n
            CARD=/dev/dri/$(ls /sys/devices/platform/host$n/drm | grep card) kms info on 300 off
        done""")

    for n, (sheet, mode) in enumerate(pairs):
        assert soc.offered_mode(result.sections[str(n)]) == mode
        warned = re.findall(rf"panel-notebook timed{n}: .*panel-timing.*", result.log)
        assert len(warned) == (not sheet.allows(*mode)), warned
    assert {68571, 74250} <= {mode.khz for _, mode in pairs}


@pytest.mark.parametrize("tree", TREES)
def test_every_overlay_applies_and_rockchips_clock_is_exact(tree, tmp_path):
    """QEMU has no RK3399. Its pixel clock is a PLL over an integer where that is exact."""
    source = fetch(*TREES[tree])
    built = [line for line in dtbs(source, tmp_path).splitlines() if line.endswith(".dtb")]
    assert all(any(path.stem in dtb for dtb in built) for path in TOP.glob("dts/*.dts[io]"))
    for dtb in built:
        [sheet] = (sheet for panel, sheet in DATASHEETS.items() if dtb.endswith(f"-{panel}.dtb"))
        assert get(dtb, "panel_vdd", "off-on-delay-us") == [1000 * sheet.pins["off_time"]], dtb
        [judged] = report.panels(devicetree.read(tmp_path / dtb))
        assert (judged.sheet, judged.findings) == (sheet, []), dtb

    clocks = (source / "drivers/clk/rockchip/clk-rk3399.c").read_text()
    for vop in "01":
        [parents] = re.findall(rf'"dclk_vop{vop}_div", (mux\w+), 0,\s+.*, 0, 8, DFLAGS', clocks)
        assert re.search(rf'PNAME\({parents}\)\s+= {{ "vpll", "cpll", "gpll" }}', clocks)
    ids = (source / "include/dt-bindings/clock/rk3399-cru.h").read_text()
    plls = [int(number) for number in re.findall(r"#define PLL_[CG]PLL\s+(\d+)", ids)]

    dtb, sheet = tmp_path / f"{NANOPC}-g156han02.0.dtb", DATASHEETS["g156han02.0"]
    rates = dict(zip(get(dtb, "cru", "assigned-clocks")[1::2],
                     get(dtb, "cru", "assigned-clock-rates")))
    [hz] = get(dtb, "panel", "clock-frequency", "/panel-timing")
    assert any(rates[pll] % hz == 0 and rates[pll] // hz <= 256 for pll in plls)
    assert sheet.clock_khz[0] <= hz / 1000 <= sheet.clock_khz[1]
    assert ("aux-bus" in run("fdtget", dtb, "/__symbols__", "panel")) == (tree == "newest")


@pytest.mark.parametrize("panel", DATASHEETS)
def test_fragment_states_its_panel(panel):
    sheet = DATASHEETS[panel]
    macros = run("cpp", "-dM", "-undef", "-x", "assembler-with-cpp", TOP / f"dts/{panel}.dtsi")
    assert {line.strip() for line in macros.splitlines() if " PANEL_" in line} == {
        f"#define PANEL_CLOCK_HZ {Edid(sheet.edid).clock_khz * 1000}",
        f"#define PANEL_OFF_TIME_US {1000 * sheet.pins['off_time']}",
        "#define PANEL_EDP" if sheet.edp else f"#define PANEL_LVDS_CHANNELS {1 + sheet.dual_link}"}


def test_the_manuals_regulator_has_the_off_time_of_its_panel():
    """The page's first node names the panel."""
    text = (TOP / "README.md").read_text()
    panel = next(name for name in re.findall(r'compatible = "\w+,(.*?)"', text) if name in LVDS)
    assert re.findall(r"off-on-delay-us = <(\d+)>", text) == [
        str(1000 * DATASHEETS[panel].pins["off_time"])]


def test_a_wandboard_overlay_does_not_apply_to_the_other_kind_of_tree(tmp_path):
    for tree, what in TREES.items():
        dtbs(fetch(*what), tmp_path / tree, WANDBOARD, "b140xw03")
    for ours, other in (list(TREES), reversed(TREES)):
        with pytest.raises(Failure, match="FDT_ERR_NOTFOUND"):
            run("fdtoverlay", "-i", tmp_path / other / f"{WANDBOARD}.dtb", "-o", tmp_path / "mixed",
                tmp_path / ours / f"{WANDBOARD}-b140xw03.dtbo")


def test_a_dual_channel_panel_needs_only_its_fragment(tmp_path):
    shutil.copytree(TOP / "dts", tmp_path / "dts")
    (tmp_path / "scripts").mkdir()
    shutil.copy(TOP / "scripts/dtbs", tmp_path / "scripts")
    (tmp_path / "dts/wide.dtsi").write_text("""
        #define PANEL_LVDS_CHANNELS 2
        #define PANEL_CLOCK_HZ 140000000
        panel: panel { ports {
            port@0 { panel_in: endpoint { remote-endpoint = <&panel_source>; }; };
            port@1 { panel_in_even: endpoint { remote-endpoint = <&panel_source_even>; }; };
        }; };""")
    dtb = tmp_path / f"{EVK}-wide.dtb"

    assert dtbs(fetch("newest"), tmp_path, "", "wide", top=tmp_path).splitlines() == [
        f"dtbs: {WANDBOARD} is left out for wide: it has one LVDS channel, and the panel needs two",
        str(dtb)]
    assert get(dtb, "lcdif2", "assigned-clock-rates") == [980000000]
    assert get(dtb, "ldb_lvds_ch1", "remote-endpoint") == get(dtb, "panel_in_even", "phandle")


def test_an_older_tree_is_told_which_kernel_it_needs(tmp_path):
    """The 6.12 tree, without a regulator that the overlay takes its supply from."""
    source, boards = fetch(*TREES["6.12"]), "arch/arm64/boot/dts/freescale"
    (tmp_path / boards).mkdir(parents=True)
    (tmp_path / "scripts").symlink_to(source / "scripts")
    for path in (source / boards).glob("imx8mp*"):
        (tmp_path / boards / path.name).write_text(path.read_text().replace("reg_per_12v", "gone"))

    with pytest.raises(Failure) as failure:
        dtbs(tmp_path, tmp_path / "out")
    assert str(failure.value).count(f"{EVK} needs the devicetree of Linux 6.12 or newer; "
                                    "this one lacks reg_per_12v\n") == 1
    assert f"has no {NANOPC}.dts" in str(failure.value)


@pytest.mark.parametrize("arguments, message", [
    (["beagle"], f"BOARD is 'beagle', allowed is {WANDBOARD}, {EVK}, {NANOPC}"),
    (["", "b140"], "PANEL is 'b140', allowed is "),
    (["", "m140nwr2", "fast"], "TIMING is 'fast', allowed is 1366x768-68.57mhz, "),
    (["", "", "1366x768-74.25mhz"], "no PANEL says which panel it is for"),
    ([EVK, "g156han02.0"], "cannot take g156han02.0: it takes LVDS panels only"),
    ([WANDBOARD, "m140nwr2", "1366x768-74.25mhz"], "the panel's timing is more than 2% from that"),
])
def test_dtbs_says_what_is_wrong(arguments, message, tmp_path):
    with pytest.raises(Failure, match=re.escape(message)):
        dtbs(fetch("newest"), tmp_path, *arguments)
