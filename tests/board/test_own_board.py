# SPDX-License-Identifier: GPL-2.0-only
"""`make demo DTB=`, with real boards' devicetrees."""

import re
import shutil

import pytest

from scripts.datasheets import DATASHEETS
from scripts.judge.devicetree import checks
from scripts.judge.limits import LED_EN, PWM, VDD, VLED
from tests.board.checks import make_demo
from tests.cache import TOP, fetch, run
from tests.emulator import mainline, own_board, probes, shapes
from tests.emulator.wiring import Board
from tests.judge import small_board

WANDBOARD, NANOPC = "imx6q-wandboard-b140xw03", "rk3399-nanopc-t4-g156han02.0"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dtbs")
    for name in WANDBOARD, NANOPC:
        run(TOP / "scripts/dtbs", fetch("newest"), folder, *name.rsplit("-", 1))
    return folder


@pytest.fixture
def dtb(built, tmp_path):
    """A board with our overlay, and with this source after it."""
    def changed(name, source=""):
        path = tmp_path / "my board's.dtb"
        shutil.copy(built / f"{name}.dtb", path)
        if source:
            run("dtc", "-qq", "-O", "dtb", "-o", path,
                input=run("dtc", "-qq", "-I", "dtb", path) + source)
        return path
    return changed


def copied(path, panel=""):
    board = own_board.board_like(str(path), lambda model, aux: Board(model, aux_bus=aux), panel)
    return probes.panel_node(probes.tree_of(board))


def volts(rail, microvolts):
    return (f"&{{/regulator-panel-{rail}}} {{ regulator-min-microvolt = <{microvolts}>; "
            f"regulator-max-microvolt = <{microvolts}>; }};")


def test_an_edp_board_is_checked_copied_and_booted(dtb, tmp_path):
    status, printed = make_demo(tmp_path, f"DTB={dtb(NANOPC)}")
    assert status == 0 and "errors: 0" in printed and "9 of 9 rules kept" in printed, printed
    # The overlay's own timing, and the EDID's modes, which only a node in the aux-bus has.
    assert re.search("148500 kHz.* preferred\n.* 141000 kHz", printed)
    left_out = printed.partition("Not copied:")[2]
    assert "/dp@ff970000: the host" in left_out and "panel: pinctrl-0, pinctrl-names" in left_out
    assert "Your board's host, analogix_dp, was not run" in printed.partition("9 of 9")[2]


def test_the_boards_own_host_is_run_behind_its_wiring(tmp_path):
    """An ideal host would keep all nine rules. This bridge is late for two."""
    run("dtc", "-qq", "-O", "dtb", "-o", tmp_path / "my.dtb", input=small_board.BOARD
        + small_board.host("lontium,lt9211") + small_board.KEPT)
    status, printed = make_demo(tmp_path, f"DTB={tmp_path}/my.dtb")
    assert status == 1 and "on an emulated lt9211" in printed and "was not run" not in printed
    assert re.findall(r"^(T\d+) .* BROKEN$", printed, re.M) == ["T2", "T11"], printed
    assert "7 of 9 rules kept" in printed


@pytest.mark.parametrize("changes, version, reason", [
    (small_board.host("test,host"), "6.12", "/host, was not run .* does not list it"),
    (small_board.IMX6, "6.12", "make demo HOST=imx-ldb"),
    (small_board.AM62, "6.12", "another kernel"),
    (small_board.encoder_on("ti,am625-dss"), "6.12", "no model"),
    ("", "6.1", "only with KERNEL=6.12"),
], ids=["unknown", "imx6", "am62", "encoder", "kernel"])
def test_a_host_that_is_not_run_is_named(tmp_path, changes, version, reason):
    run("dtc", "-qq", "-O", "dtb", "-o", tmp_path / "my.dtb", input=small_board.BOARD + changes)
    board = own_board.board_like(f"{tmp_path}/my.dtb", lambda model, _: Board(model), "", version)
    assert re.search(reason, board.caveat), board.caveat


def test_a_polarity_flag_needs_the_inverter_with_the_plain_driver_too(dtb, tmp_path):
    path = dtb(WANDBOARD)
    pwms = run("fdtget", path, "/panel", "pwms").split()
    run("fdtput", path, "/panel", "pwms", *pwms[:3], "1")

    status, printed = make_demo(tmp_path, f"DTB={path}", "PLAIN=1")
    assert status == 1 and "add INVERTER=1" in printed, printed
    status, printed = make_demo(tmp_path, f"DTB={path}", "PLAIN=1", "INVERTER=1")
    assert status == 0 and "9 of 9 rules kept" in printed and ", plain" in printed, printed


@pytest.mark.parametrize("source, words", [(volts("vdd", 5000000), "power-supply: .* 5000 mV"),
                                           (volts("vled", 24000000), "vled-supply: .* 24000 mV")],
                         ids=["VDD", "VLED"])
def test_a_wrong_voltage_is_refused_before_any_boot(dtb, tmp_path, source, words):
    status, printed = make_demo(tmp_path, f"DTB={dtb(WANDBOARD, source)}")
    assert status == 1 and re.search(f"error: /panel: {words}", printed)
    assert "is not booted" in printed and "QEMU" not in printed


def test_what_cannot_be_read_or_combined_is_refused(dtb, tmp_path):
    for variables, words in [
            ([f"DTB={tmp_path}/none.dtb"], "none.dtb', which cannot be read: No such file"),
            ([f"DTB={TOP}/dts/b140xw03.dtsi"], "it is no compiled devicetree"),
            ([f"DTB={TOP}/dts"], "it is a folder"),
            ([f"DTB={dtb(WANDBOARD)}", "DTS=my.dtsi"], "is not allowed with DTB"),
            ([f"DTB={dtb(WANDBOARD)}", "BOARD=imx8mp-evk"], "is not allowed with BOARD or HOST")]:
        status, printed = make_demo(tmp_path, *variables)
        assert status == 2 and words in printed, printed


def test_the_copy_keeps_a_shared_gpio_and_says_what_it_leaves_out(dtb, capsys):
    path = dtb(WANDBOARD, """
        / { touch { compatible = "acme,touch"; vcc-supply = <&{/regulator-panel-vdd}>; }; };
        &{/panel} { power-domains = <1>; width-mm = <309>;
                    panel-timing { status = "disabled"; hactive = <1>; }; };""")
    run("fdtput", path, "/regulator-panel-vled", "gpio",
        *run("fdtget", path, "/regulator-panel-vdd", "gpio").split())

    node = copied(path)
    pins = probes.pins_of(node)
    assert pins[VDD] == pins[VLED] != pins[LED_EN]
    assert not node.has("power-domains", "width-mm") and "panel-timing" not in node.children
    left_out = capsys.readouterr().out.partition("Not copied:")[2]
    assert "power-domains, width-mm" in left_out
    assert re.search("/regulator-panel-vdd: .*may keep it on: /touch$", left_out, re.M)


def test_each_shape_in_mainline_is_copied_with_its_pins():
    """Without a boot, and whatever the check says of it."""
    sheet = DATASHEETS[shapes.PANEL]
    groups = shapes.groups(mainline.panels())
    assert len(groups) > 30
    for (name, original), *_ in groups:
        copy = own_board.BoardCopy(checks.check(original, sheet)).on(Board(shapes.PANEL))
        node = probes.panel_node(probes.tree_of(copy))
        before, after = probes.pins_of(original), probes.pins_of(node)
        # The copy gives a PMIC's rail and a backlight's chip a switch, so it may have more.
        assert set(before) <= set(after), name
        for signal in {PWM, LED_EN} & set(before):
            assert before[signal].flagged == after[signal].flagged, name
        assert probes.implied_inverters(original) == probes.implied_inverters(node), name
