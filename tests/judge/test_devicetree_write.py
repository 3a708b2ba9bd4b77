# SPDX-License-Identifier: GPL-2.0-only
"""--write, on the small board. board/test_moves.py moves mainline's boards, and boots them."""

import re

import pytest

from scripts.judge.devicetree import files
from tests.cache import Failure, run
from tests.emulator import devicetree
from tests.emulator.fragments import unlike
from tests.judge.small_board import (AM62, BOARD, IMX6, OFF, SIGNAL, STOCK, UNLINKED, encoder_on,
                                     host, mapping, timing, volts, without)

NO_PANEL = without("host_out", "remote-endpoint") + "/delete-node/ &panel;"
TWO_LINKS = """&panel { /delete-node/ port; ports {
    port@0 { dual-lvds-even-pixels; even_in: endpoint { remote-endpoint = <&even_out>; }; };
    port@1 { dual-lvds-odd-pixels; panel_in: endpoint { remote-endpoint = <&host_out>; }; }; }; };
    &even_out { remote-endpoint = <&even_in>; };"""
LOGO = """/ { display-subsystem { compatible = "rockchip,display-subsystem";
                                  route { route-lvds { connect = <&display_out>; }; }; }; };"""
# Changes to the stock board, and source that the fragment must have.
MOVES = {
    "stock": ("", 'compatible = "ivo,m140nwr2";', "/delete-property/ width-mm;",
              "/delete-property/ backlight;", "pwms = <&{/soc/pwm} 0 1000000 0>;",
              "brightness-levels = <0 10 100>;", "led-enable-gpios = <&{/soc/gpio} 2 0>;",
              "vled-supply = <&{/vled}>;", "pinctrl-0 = <&{/soc}>;", 'status = "disabled";',
              "off-on-delay-us = <510000>;"),
    "both-have-pads": ('&panel { pinctrl-names = "sleep", "default"; pinctrl-0 = <&five>; '
                       "pinctrl-1 = <&vdd>; };", "pinctrl-1 = <&{/vdd}>, <&{/soc}>;"),
    "slow-pwm": ("&light { pwms = <&pwm 0 10000000 0>; };", " 0 1000000 0>;"),
    "own-period": ("&light { pwms = <&pwm 1 5000000 0>; };", " 1 5000000 0>;"),
    "cancelled": ("&light { pwms = <&pwm 0 1000000 1>; brightness-levels = <100 90 0>; };",
                  " 0 1000000 0>;", "brightness-levels = <0 10 100>;"),
    "gpio-backlight": ('&light { compatible = "gpio-backlight"; gpios = <&gpio 7 0>; };',
                       "led-enable-gpios = <&{/soc/gpio} 7 0>;"),
    "all-disabled": ("".join(f"&{label} {{ {OFF} }};" for label in (
        "panel", "light", "soc", "pwm", "display", "host", "five")), '&{/soc} { status = "okay";'),
    "timing-and-mapping": (timing(72000000) + mapping("vesa-24"), "/delete-node/ panel-timing;",
                           'data-mapping = "jeida-18";'),
    "allwinner": (host("allwinner,sun7i-a20-tcon0") + mapping("jeida-24"),
                  'compatible = "ivo,m140nwr2", "panel-lvds";', 'data-mapping = "jeida-18";'),
    "imx6": (IMX6 + timing(72000000) + """&host { fsl,dual-channel; };
             &channel { fsl,data-mapping = "spwg"; fsl,data-width = <24>; };
             / { ccm { compatible = "fsl,imx6q-ccm"; #clock-cells = <1>; }; };""",
             "/delete-property/ fsl,dual-channel;", "/delete-property/ fsl,data-width;",
             "assigned-clock-parents = <&{/ccm} 172>;", "clock-frequency = <68571429>;"),
    "fsl,panel": (IMX6 + "&channel { fsl,panel = <&panel>; /delete-node/ port@4; };"
                  "&panel { /delete-node/ port; };", "/delete-property/ fsl,panel;", "port@4 {"),
    "am62": (AM62 + TWO_LINKS + "&oldi0 { ti,companion-oldi = <&oldi1>; };", "/delete-node/ ports;",
             "/delete-property/ ti,companion-oldi;", "oldi@0/ports/port@1/endpoint}>;"),
    "rockchip": (host("rockchip,px30-lvds") + LOGO, "route-lvds} {"),
}
# The same, with each line that is marked.
QUESTIONS = {
    "no-vdd": (without("panel", "power-supply"), "power-supply = <FILL_IN>;"),
    "5-volts": (volts("vdd", 5000), "power-supply = <FILL_IN>;"),
    "1.8-volts": (volts("vdd", 1800), "power-supply = <FILL_IN>;"),
    "24-volts": (volts("vled", 24000), "vled-supply = <FILL_IN>;"),
    "no-voltage": (without("vled", "regulator-min-microvolt", "regulator-max-microvolt"),
                   "vled-supply = <FILL_IN>;"),
    "may-be-led-en": (SIGNAL, "led-enable-gpios = <FILL_IN>;"),
    "logic-rail": (volts("vled", 5000), "regulator-always-on = <FILL_IN>;"),
    "flag": ("&light { pwms = <&pwm 0 20000 1>; };", "pwms = <&{/soc/pwm} 0 1000000 FILL_IN>;"),
    "falling": ("&light { brightness-levels = <9 0>; };", "pwm-inverted = <FILL_IN>;"),
    "shared": ("/ { other { reg = <0>; backlight = <&light>; }; };", "status = <FILL_IN>;"),
    "encoder": (encoder_on("brcm,bcm2835-dpi"), "parallel-format = <FILL_IN>;"),
    "rgb-pads": (host("allwinner,sun8i-a33-tcon", "pinctrl-0 = <&five>;")
                 + '&five { function = "lcd0"; };', "pinctrl-0 = <FILL_IN>;"),
    "no-panel": (f"&light {{ {OFF} }};" + NO_PANEL, "power-supply = <FILL_IN>;",
                 "vled-supply = <FILL_IN>;", "pwms = <FILL_IN>;", "led-enable-gpios = <FILL_IN>;"),
}


@pytest.fixture
def write(compiled, judge, tmp_path):
    def to(name, changes="", *more, panel="M140NWR2"):
        (tmp_path / name).unlink(missing_ok=True)
        return judge(compiled(STOCK + changes), "--panel", panel, "--write", tmp_path / name, *more)
    return to


@pytest.mark.parametrize("case", MOVES)
def test_the_fragment_and_the_blob_are_one_move_that_passes(case, write, compiled, judge, tmp_path):
    changes, *wanted = MOVES[case]
    status, said = write("new.dtb", changes)
    assert status == 0 and "backlight is now /sys/class/backlight/panel." in said, said
    assert said.endswith(judge(tmp_path / "new.dtb")[1]) and said.endswith("0, warnings: 0\n"), said
    assert write("new.dtsi", changes) == (0, said.replace("new.dtb", "new.dtsi"))

    listed = judge(tmp_path / "board.dtb", "--panel", "M140NWR2")[1]
    assert re.findall("^  /.*", listed, re.M) == re.findall("^  /.*", said, re.M) != []
    fragment = (tmp_path / "new.dtsi").read_text()
    assert [each for each in wanted if each not in " ".join(fragment.split())] == [], fragment
    assert unlike(files.read(tmp_path / "new.dtb"),
                  files.read(compiled(STOCK + changes + fragment))) == []


@pytest.mark.parametrize("case", QUESTIONS)
def test_what_the_tree_cannot_tell_is_a_marked_place(case, write, compiled, tmp_path):
    changes, *wanted = QUESTIONS[case]
    status, said = write("new.dtb", changes)
    assert status == 1 and "is not written" in said and not (tmp_path / "new.dtb").exists()
    assert write("new.dtsi", changes)[0] == 1
    fragment = (tmp_path / "new.dtsi").read_text()
    assert re.findall(r"\S+ = .*FILL_IN>;", fragment) == wanted, fragment
    with pytest.raises(Failure, match="syntax error"):
        compiled(STOCK + changes + fragment)
    compiled(STOCK + changes + re.sub(r".* = .*FILL_IN>;", "", fragment))


def test_a_new_edp_node_goes_where_its_host_looks(write, compiled, judge, tmp_path):
    changes = NO_PANEL + host("parade,ps8640", OFF) + "&host { ports { /delete-node/ port@2; }; };"
    assert "/sys/class/backlight/aux-*" in write("new.dtsi", changes, panel="g156han02.0")[1]
    filled = re.sub(r"(\S+) = <FILL_IN>;", lambda place: {
        "power-supply": "power-supply = <&vdd>;", "pwms": "pwms = <&pwm 1 1000000 0>;"
    }.get(place[1], ""), (tmp_path / "new.dtsi").read_text())
    status, said = judge(compiled(STOCK + changes + filled))
    assert status == 0 and said.startswith("/host/aux-bus/panel: ") and "warnings: 0" in said, said


def test_a_blob_keeps_its_labels_its_reserved_memory_and_its_boot_cpu(judge, tmp_path):
    old, new = tmp_path / "old.dtb", tmp_path / "new.dtb"
    run("dtc", "-qq", "-@", "-b3", "-O", "dtb", "-o", old, input=BOARD.replace(
        "/dts-v1/;", "/dts-v1/; /memreserve/ 0x100000000 0x2000;") + STOCK + AM62 + TWO_LINKS
        + "&panel { port { stub: endpoint { }; }; };")
    for target in new, new.with_suffix(".dtsi"):
        assert judge(old, "--panel", "b140xw03", "--write", target)[0] == 0
    fragment = new.with_suffix(".dtsi").read_text()
    assert "&panel {" in fragment and "pwms = <&pwm 0 " in fragment

    assert re.search("memreserve/.*0x0*100000000 0x0*2000;", run("dtc", "-qq", "-I", "dtb", new))
    assert new.read_bytes()[28:32] == bytes([0, 0, 0, 3])
    before, after = ({*run("fdtget", "-p", dtb, "/__symbols__").split()} for dtb in (old, new))
    assert before - after == {"panel_in", "even_in", "stub"} and "&stub" not in fragment


def test_a_moved_tree_needs_no_second_move(write, judge, tmp_path):
    write("new.dtb")
    status, said = judge(tmp_path / "new.dtb", "--write", tmp_path / "again.dtb")
    assert status == 0 and said.startswith("Nothing had to change.")


def test_our_own_panel_gets_the_mends_that_are_certain(compiled, judge, tmp_path):
    dtb = compiled(timing(20000000) + mapping("vesa-24")
                   + '&panel { compatible = "ivo,m140nwr2"; };')
    status, said = judge(dtb, "--write", tmp_path / "new.dtsi")
    assert status == 0 and "/panel: delete panel-timing" in said and '= "jeida-18"' in said, said


def test_one_of_several_is_chosen_with_node(write):
    second = '/ { second { compatible = "panel-lvds"; }; };'
    status, said = write("new.dtsi", second)
    assert status == 2 and "choose one with --node; allowed is /panel, /second" in said
    assert write("new.dtsi", second, "--node", "/panel")[0] == 0

    two = NO_PANEL + '/ { ldb { compatible = "fsl,imx6q-ldb"; lvds-channel@0 { }; }; };'
    assert "choose one with --node; allowed is /host, /ldb/lvds-" in write("new.dtsi", two)[1]
    assert "video      /ldb/lvds-channel@0" in write("new.dtsi", two, "--node", "/ldb")[1]
    assert "video      /host" in write("new.dtsi", two + f"&{{/ldb}} {{ {OFF} }};")[1]
    bare = without("panel", "compatible") + "&panel { /delete-property/ backlight; };"
    assert "/panel-notebook: fill in power-supply" in write("new.dtsi", bare)[1]
    parallel = '&panel { compatible = "panel-dpi"; };'
    assert "to replace /panel, give that in --node" in write("new.dtsi", parallel)[1]
    assert "--node is '/five', which is no panel" in write("new.dtsi", two, "--node", "/five")[1]


def test_what_cannot_be_written_is_refused(write, compiled, judge, tmp_path):
    dtb = compiled(STOCK)
    blob = dtb.read_bytes()
    (tmp_path / "link.dtb").symlink_to(dtb)
    devicetree.write_as_sysfs(files.read(dtb), tmp_path)
    base = tmp_path / "firmware/devicetree/base"
    for source, target, words in [
            (dtb, "board.dtb", "would change the input"), (dtb, "link.dtb", "would change the inp"),
            (base, base / "new.dtsi", "would change the input"), (base, "new.dtb", "is a folder"),
            (dtb, "new.dts", "ends in .dtsi or .dtb"), (__file__, "new.dtb", "no compiled")]:
        status, said = judge(source, "--panel", "b140xw03", "--write", tmp_path / target)
        assert status == 2 and words in said, said
    assert dtb.read_bytes() == blob and not list(tmp_path.rglob("new.*"))
    assert judge(base, "--panel", "b140xw03", "--write", tmp_path / "new.dtsi")[0] == 0

    assert "needs --panel" in judge(dtb, "--write", tmp_path / "new.dtb")[1]
    assert "--node needs --write" in judge(dtb, "--node", "/panel")[1]
    assert "no free eDP output" in write("new.dtb", NO_PANEL, panel="g156han02.0")[1]
    assert "no host is linked" in write("new.dtb", UNLINKED)[1]


def test_a_fragment_that_may_hold_answers_is_kept(write, compiled, judge, tmp_path):
    again = compiled(STOCK), "--panel", "M140NWR2", "--write", tmp_path / "new.dtsi"
    assert write("new.dtsi") == judge(*again)
    (tmp_path / "new.dtsi").write_text("my answers")
    status, said = judge(*again)
    assert status == 2 and "may hold your answers" in said
    assert (tmp_path / "new.dtsi").read_text() == "my answers"


def test_a_host_of_the_other_kind_is_refused(write, tmp_path):
    status, said = write("new.dtsi", host("ti,sn65dsi86"))
    assert status == 2 and "which sends eDP" in said and not (tmp_path / "new.dtsi").exists()


def test_a_new_node_goes_beside_an_allwinner_tcons_hdmi(write, compiled, judge, tmp_path):
    changes = NO_PANEL + host("allwinner,sun7i-a20-tcon0", OFF) + f"""
        &host {{ ports {{ port@1 {{ reg = <1>; #address-cells = <1>; #size-cells = <0>;
            endpoint@1 {{ reg = <1>; remote-endpoint = <&hdmi_in>; }}; }}; }}; }};
        / {{ hdmi {{ compatible = "test,hdmi"; port {{ hdmi_in: endpoint {{ }}; }}; }};
             engine {{ allwinner,pipelines = <&display>; {OFF} }}; }};"""
    write("new.dtsi", changes)
    filled = re.sub(r"(\S+) = <FILL_IN>;", lambda place: {
        "power-supply": "power-supply = <&vdd>;", "pwms": "pwms = <&pwm 1 1000000 0>;",
        "pinctrl-0": "pinctrl-0 = <&soc>;"}.get(place[1], ""), (tmp_path / "new.dtsi").read_text())
    status, said = judge(dtb := compiled(STOCK + changes + filled))
    assert status == 0 and "warnings: 0" in said and "sun4i" in said, said
    nodes = {node.path: node for node in files.read(dtb).walk()}
    assert nodes["/host/ports/port@1/endpoint@0"].follow("remote-endpoint").path.startswith("/pan")
    assert nodes["/host/ports/port@1/endpoint@1"].follow("remote-endpoint").path.startswith("/hdmi")
    assert nodes["/engine"].enabled and nodes["/host"].has("pinctrl-0")


def test_text_from_the_tree_stays_text(write, compiled, judge, tmp_path):
    changes = r"""&light { pinctrl-names = "default", "\"; evil = \"\\"; pinctrl-1 = <&soc>; };
                  &panel { parallel-format = "*/ evil; /*\n#include"; };"""
    changes += encoder_on("brcm,bcm2835-dpi")
    write("new.dtsi", changes)
    fragment = re.sub(".*<FILL_IN>;", "", (tmp_path / "new.dtsi").read_text())
    root = files.read(compiled(STOCK + changes + fragment))
    assert "evil" in fragment and not any(node.has("evil") for node in root.walk())
    assert root.children["panel"].strings("pinctrl-names") == ["default", '"; evil = "\\']

    dtb = compiled(STOCK)
    dtb.write_bytes(dtb.read_bytes().replace(b"\1vled\0", b"\1};/{\0"))
    status, said = judge(dtb, "--panel", "b140xw03", "--write", tmp_path / "odd.dtsi")
    assert status == 2 and "cannot be written in source" in said
