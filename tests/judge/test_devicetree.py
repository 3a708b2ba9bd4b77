# SPDX-License-Identifier: GPL-2.0-only
"""The judge's check of a devicetree. board/test_moves.py holds it to the driver's own probe."""

import re
import subprocess
import sys
from contextlib import suppress

import pytest

from scripts.datasheets import DATASHEETS
from scripts.judge.devicetree import files, report
from tests.cache import TOP
from tests.judge.small_board import (BOARD, EDP, KEPT, OFF, SIGNAL, STOCK, assert_findings,
                                     encoder_on, host, in_aux_bus, mapping, timing, volts, without)

NO_VOLTS = without("vdd", "regulator-min-microvolt", "regulator-max-microvolt")
ADAPTER = """/ { adapter: adapter { compatible = "regulator-fixed"; vin-supply = <&vdd>; }; };
    &panel { power-supply = <&adapter>; };""" + volts("adapter", 3300) + volts("vdd", 5000)
STAYS_ON = "so VDD stays on, which costs the max of T2 T11;"
A20 = host("allwinner,sun7i-a20-tcon0")
GENERIC_TOO = '&panel { compatible = "auo,b140xw03", "panel-lvds"; };'
PI = encoder_on("brcm,bcm2835-dpi")
ON_AUX = in_aux_bus("auo,g156han02.0")
# Changes to the small board, and the start of each finding that they bring.
CASES = [
    ("",), (KEPT,), (volts("vdd", 3000),), (volts("vdd", 3600),), (volts("vled", 21000),),
    (timing(69300000),), ("&panel { pwms = <&pwm 0 50000 0>; };",),
    (volts("vdd", 5000), "error: /panel: power-supply: /vdd gives 5000 mV, which could damage"),
    (volts("vled", 24000), "error: /panel: vled-supply: /vled gives 24000 mV, which could damage"),
    (volts("vdd", 3601), "error: /panel: power-supply: /vdd gives 3601 mV, .* 3000-3600"),
    (volts("vled", 6999), "warning: /panel: vled-supply: /vled gives 6999 mV, .* 7000-21000"),
    (host("toshiba,tc358767") + EDP + volts("vled", 19000), "error: .* could damage .*-13200 mV"),
    (KEPT + without("panel", "vled-supply") + "&light { power-supply = <&vled>; };"
     + volts("vled", 21001), "error: /light: power-supply: /vled gives 21001 mV, which could"),
    (ADAPTER,), (ADAPTER + "&vdd { regulator-boot-on; };",),
    (ADAPTER + "&adapter { regulator-boot-on; };", "error: /adapter: regulator-boot-on: .* /vdd$"),
    ("&panel { power-supply = <&vdd &five>; };", "error: .* 2 cells, allowed is one phandle"),
    (NO_VOLTS, "error: /panel: power-supply: /five gives 5000 mV"),
    (NO_VOLTS + without("vdd", "vin-supply"), "warning: /panel: power-supply: /vdd states no volt"),
    (volts("vdd", 3000, 3300), "error: /vdd: regulator-min-microvolt: .* unless they are equal"),
    (volts("vdd", 1800, 3300) + without("vdd", "compatible"),
     "warning: /panel: power-supply: /vdd gives 1800-3300 mV"),
    ("&five { vin-supply = <&vdd>; };", "error: /five: vin-supply: .* closes a loop"),
    (f"&five {{ {OFF} }};", "error: /vdd: vin-supply: it needs /five, but its status"),
    (without("panel", "power-supply"), "error: /panel: power-supply: it is missing"),
    ("&panel { power-supply = <0x99>; };", "error: /panel: power-supply: it is <0x99>"),
    ("&panel { power-supply = <&gpio>; };", "error: /panel: power-supply: .* is no regulator"),
    (f"&vled {{ {OFF} }};", "warning: /panel: vled-supply: .* is disabled"),
    ("&vdd { regulator-always-on; };", "warning: /panel: power-supply: .* cannot time T2 T11 T13;"),
    ("&vdd { regulator-always-on; }; &panel { enable-gpios = <&gpio 5 1>; };",),
    ("&host { vcc-supply = <&vdd>; };", "warning: /panel: power-supply: /vdd is shared with /host"),
    ("&host { vcc-supply = <&five>; };",),
    ("&vled { gpio = <&gpio 0 0>; };", "warning: /panel: power-supply: /vdd is shared with /vled",
     "warning: /panel: vled-supply: .* /vdd, so the driver cannot time T3 T5 T8 T10;"),
    (without("vdd", "enable-active-high"), "warning: /vdd: gpio: .* add enable-active-high"),
    ("&vdd { startup-delay-us = <10001>; };", "warning: /vdd: startup-delay-us: .* break T2;"),

    ("&panel { pwms = <&pwm 0 49000 0>; };", "error: /panel: pwms: the period is 49000 ns"),
    ("&panel { pwms = <&pwm 0 1000000 1>; };", "warning: /panel: pwms: .* has an inverter"),
    ("&panel { pwm-inverted; };", "warning: /panel: pwm-inverted: .* has an inverter"),
    ("&panel { pwm-inverted; brightness-levels = <9 0>; };", "warning: .* the table falls"),
    ('&pwm { compatible = "clk-pwm"; };',),
    *((f'&pwm {{ compatible = "{name}"; }}; &panel {{ pwm-inverted; }};',
       "warning: .* has an inverter", f"warning: /panel: pwms: .* cannot rest, {STAYS_ON}")
      for name in ("clk-pwm", "samsung,exynos4210-pwm")),
    ("&panel { brightness-levels = <0 1 9>; default-brightness = <2>; };",),
    ("&panel { brightness-levels = <0 1 9>; default-brightness = <3>; };", "warning: .* is 0-2;"),
    ("&panel { pwms = <&pwm 0 1000000 0 0>; };",),
    ("&panel { pwms = <&pwm 0 1000000 0 1>; };", "error: /panel: pwms: there are 4 cells"),
    ('&panel { compatible = "ivo,m140nwr2"; pwms = <&pwm 0 10000000 0>; };',
     "warning: /panel: pwms: .* no room .* use at most 9500000 ns"),
    ('&pwm { compatible = "google,cros-ec-pwm"; #pwm-cells = <1>; };'
     "&panel { pwms = <&pwm 1>; };",),
    ("&host { pwms = <&pwm 0 5 0>; };", "error: /panel: pwms: .* also in pwms of /host"),
    ("&host { pwms = <&pwm 1 5 0>; };",),
    ('/ { pwm2 { compatible = "test,pwm"; #pwm-cells = <3>; pinctrl-0 = <&soc>; }; };',
     "warning: /soc/pwm: pinctrl-0: it is missing, though /pwm2 has one"),
    ("&panel { default-brightness = <0>; };", "warning: /panel: default-brightness: it is 0"),
    (f"&gpio {{ {OFF} }};", "error: /vdd: gpio: it needs /soc/gpio", "error: /vled: gpio: it needs",
     "error: /panel: led-enable-gpios: it needs"),
    ("&gpio { ngpios = <2>; };", "error: /panel: led-enable-gpios: .* allowed is 0-1"),
    ("&panel { led-enable-gpios = <&vdd 2 0>; };", "error: .* /vdd, which has no #gpio-cells"),
    ("&panel { led-enable-gpios = <&gpio 2 1>; };", "warning: .* LED_EN is active high"),
    ("&panel { enable-gpios = <0>; self-test-gpios = <0>; led-enable-gpios = <0>; };",),
    (KEPT + "&panel { led-enable-gpios = <0>; };",),
    ("&panel { enable-gpios = <0>, <&gpio 5 1>, <0>, <&gpio 6 0>; };",),
    ("&panel { enable-gpios = <&gpio 5 0>, <&gpio 5 0>; };", "error: .* in an earlier entry"),
    ("&panel { enable-gpios = <&gpio 5 0>, <&gpio 6>; };", "error: .* add the missing ones"),
    ("&panel { led-enable-gpios = <&gpio 2 0>, <&gpio 5 0>; }; &host { a-gpios = <&gpio 5 0>; };",
     "error: /panel: led-enable-gpios: GPIO 5 .* a-gpios of /host"),
    (host("parade,ps8640") + ON_AUX + "&panel { hpd-gpio = <&gpio 5 0>; };",),
    (host("parade,ps8640") + ON_AUX + "&panel { hpd-gpios = <&gpio 5 0>, <&gpio 6 0>; };",
     "warning: .* only the first GPIO"),
    (without("panel", "led-enable-gpios") + "&panel { led-enable-gpio = <&gpio 2 0>; };",),
    (KEPT + "&panel { led-enable-gpio = <&gpio 5 0>; };", "error: .* with led-enable-gpio;"),
    ("&panel { self-test-gpio = <&gpio 5 0>; };", "error: /panel: self-test-gpio: .* no such pin"),
    (KEPT + "&light { pwms = <&pwm 0 1000000 1>; };", f"warning: /light: pwms: .* {STAYS_ON}"),
    (KEPT + "&light { brightness-levels = <9 0>; };", f"warning: .* table falls.* {STAYS_ON}"),
    (KEPT + "/ { other { backlight = <&light>; }; };", f"warning: .* /other names .* {STAYS_ON}"),
    (KEPT + f"/ {{ other {{ backlight = <&light>; {OFF} }}; }};",),
    (SIGNAL, "warning: /light: power-supply: the GPIO of /signal may be LED_EN"),
    (SIGNAL + "&signal { regulator-always-on; };", f"warning: .* may be LED_EN, {STAYS_ON}"),
    (host("parade,ps8640") + ON_AUX + "&panel { hpd-gpios = <0>; };",
     "warning: .* hpd-gpios: it has no effect"),
    ("&host { cs-gpios = <0>, <&gpio 2 1>; };", "error: /panel: led-enable-gpios: .* cs-gpios of"),
    ("&gpio { hog { gpio-hog; gpios = <9 0 2 0>; }; };", "error: .* gpios of /soc/gpio/hog"),
    (f"/ {{ leds {{ {OFF} led {{ gpios = <&gpio 2 0>; }}; }}; }};",),
    ("&host { reset-gpio = <&gpio 0 0>; };", "warning: /vdd: gpio: .* reset-gpio of /host"),
    (KEPT + f"&light {{ {OFF} }};", "error: /panel: backlight: .* nothing drives its pins"),
    (f"/ {{ old: old {{ {OFF} pinctrl-0 = <&soc>; }}; }}; &panel {{ backlight = <&old>; }};",
     "warning: /panel: pinctrl-0: .* the disabled /old has one"),
    (KEPT + without("light", "default-brightness-level"), "error: /light: .* does not probe"),
    (KEPT + "&light { default-brightness-level = <0>; };", "warning: /light: .* to start lit"),
    (KEPT + '&light { pwm-off-delay-ms = <31>; }; &panel { compatible = "ivo,m140nwr2"; };',
     r"warning: /light: pwm-off-delay-ms: it is 31 ms, which breaks T10 \(10-30 ms\)"),
    (KEPT + '&light { compatible = "ti,lp8556"; };', "warning: /light: compatible: .* measure"),

    (timing(68000000), "warning: /panel/panel-timing: clock-frequency: .* inferred is 69300000-"),
    (timing(69300000, "interlaced;"), "error: /panel/panel-timing: interlaced"),
    ("&panel { panel-timing { }; };", "error: /panel/panel-timing: clock-frequency: it is missing"),
    ("&panel { led-enables-gpios = <1>; };", "warning: .* no effect .* write led-enable-gpios if"),
    *((f'&panel {{ compatible = "{typo}"; }};', 'error: /panel: compatible: .* "auo,b140xw03"')
      for typo in ("auo,b140xw3", "auo,b140wx03", "auo,b140xw03-v0", "b140xw03", "auo,b140xwo3")),
    ('&panel { compatible = "AUO,B140XW03"; };', "error: /panel: compatible: .* in capitals"),
    ('&panel { compatible = "panel-lvds", "auo,b140xw03"; };', "warning: .* loads first"),
    ('&panel { compatible = "auo,b116xw03"; };', "error: /panel: compatible: .* --panel lists"),
    ("/delete-node/ &panel;" + without("host_out", "remote-endpoint"), "error: /: compatible: no"),
    (f"&panel {{ {OFF} }};", "error: /panel: status: "),
    (f'/ {{ spare {{ compatible = "ivo,m140nwr2"; {OFF} }}; }};',),

    (without("host_out", "remote-endpoint"), "error: /host/ports/port@2/endpoint: .* one-sided"),
    (without("panel_in", "remote-endpoint"), "warning: /panel/port/endpoint: .* one-sided"),
    (without("host_out", "remote-endpoint") + "&panel { /delete-node/ port; };",
     "error: /panel: port: no host is linked"),
    (without("host_out", "remote-endpoint")
     + "&panel { /delete-node/ port; };" + host("nvidia,tegra20-dc", "nvidia,panel = <&panel>;"),),
    ("&panel { port { dual-lvds-odd-pixels; }; };", "error: /panel: ports: .* has one link"),
    (f"&host {{ {OFF} }};", "error: /panel/port/endpoint: .* the status of /host is"),
    (f"&display {{ {OFF} }};", "error: /host: port@0: it needs /soc/display"),
    (A20, 'error: /panel: compatible: .* parallel RGB; set it to "auo,b140xw03", "panel-lvds"'),
    (A20 + GENERIC_TOO,), (A20 + GENERIC_TOO + timing(69300000) + mapping("jeida-18"),),
    (A20 + GENERIC_TOO + mapping("jeida-24"), 'error: /panel: data-mapping: .* "jeida-18"'),
    (A20 + GENERIC_TOO + timing(69300000) + mapping("jeida-18")
     + "&panel { width-mm = <309>; height-mm = <174>; };",
     "error: /panel: width-mm: .* panel-lvds takes the panel", "warning: .* height-mm: it has no",
     "warning: .* width-mm: it has no"),
    (host("allwinner,sun4i-a10-tcon"), "error: /panel: port: .* put an lvds-encoder node"),
    (host("allwinner,sun4i-a10-tcon") + GENERIC_TOO, "error: /panel: port: .* has no LVDS"),
    (encoder_on("allwinner,sun4i-a10-tcon", "powerdown-gpios = <&gpio 7 1>;"),),
    (encoder_on("allwinner,sun4i-a10-tcon"), "warning: /host: powerdown-gpios: .* max of T2 T11;"),
    (host("ti,am625-dss"),), (host("renesas,r8a77990-lvds"),),
    (host("parade,ps8622", "ports { port@0 { reg = <1>; }; port@2 { reg = <0>; }; };"),),
    (host("lontium,lt9211"), "warning: /host: .* breaks power-on"),
    (host("st,stm32mp25-lvds"),), (host("st,stm32mp25-lvds") + mapping("jeida-24"),),
    (host("st,stm32mp25-lvds") + mapping("jeida-18"), 'error: /panel: data-mapping: .* "jeida-24"'),
    (host("renesas,r8a7795-lvds"),),
    (host("rockchip,px30-lvds", 'rockchip,output = "lvds";'), "warning: .* in 7.3 offers no mode",
     "warning: .* data-mapping"),
    (PI, "error: /panel: parallel-format: it is missing"),
    (PI + '&panel { parallel-format = "rgb666-padhi"; };',),
    (PI + '&panel { parallel-format = "rgb18"; };', 'error: .* it is "rgb18"; .* rgb666, '),
    ('&panel { parallel-format = "rgb666"; };', "warning: /panel: parallel-format: it has no eff"),
    (encoder_on("atmel,hlcdc-display-controller"), "error: /panel: parallel-format: it is missing"),
    (encoder_on("atmel,hlcdc-display-controller") + "&display_out { bus-width = <18>; };",),
    (host("lvds-encoder") + '&display { compatible = "toshiba,tc358767"; };',),
    (host("ti,sn65dsi86"), "error: /host: .* sends eDP"), (EDP, "error: /host: .* sends LVDS"),
    (host("test,host") + in_aux_bus("auo,b140xw03"), "error: .* is an LVDS panel"),
    (host("parade,ps8640") + ON_AUX,),
    (host("parade,ps8640") + EDP, "warning: /panel: .* move it to /host/aux-bus"),
    (host("analogix,anx6345") + ON_AUX, "error: .* move it to the root", "warning: .* light-off"),
    (host("analogix,anx7625") + ON_AUX,),
    (host("mediatek,mt8195-edp-tx") + ON_AUX + "&panel { no-hpd; };", "warning: .* its own pin"),
    (host("rockchip,rk3399-edp", "force-hpd;") + EDP, "warning: /panel: no-hpd: it is missing"),
    (host("toshiba,tc358767") + EDP,),
]


@pytest.mark.parametrize("case", CASES, ids=range(len(CASES)))
def test_each_change_brings_exactly_its_findings(case, compiled, judge):
    changes, *expected = case
    assert_findings(*judge(compiled(changes)), expected)


@pytest.mark.parametrize("changes, verdict", [
    ("", "suits this node and host"),
    (host("test,host"), "suits this node, and the host is unknown"),
    ("&panel { brightness-levels = <0 9>; self-test-gpios = <0>; };",
     "suits this node and host, but ignores brightness-levels"),
    (KEPT + f"&light {{ {OFF} }}; &panel {{ pwms = <&pwm 0 1000000 0>; }};",
     "suits this node and host"),
    (volts("vdd", 3700), "does not suit: the node has errors"),
    (KEPT, "does not suit: it needs pwms; it ignores backlight"),
    (timing(69300000) + "&panel { pwm-inverted; };",
     "does not suit: it ignores panel-timing, pwm-inverted"),
    ("&panel { brightness-levels = <9 0>; };",
     "does not suit: it ignores that brightness-levels falls"),
    ("&panel { enable-gpio = <&gpio 5 0>, <&gpio 6 0>; led-enable-gpios = <0>, <&gpio 2 0>; };",
     "does not suit: it switches only the first entry of enable-gpio; "
     "it switches only the first entry of led-enable-gpios"),
    ('&panel { compatible = "ivo,m140nwr2"; pwms = <&pwm 0 10000000 0>; };',
     "does not suit: it does not shorten the period"),
    ('&pwm { compatible = "clk-pwm"; };', "suits this node and host"),
    ('&pwm { compatible = "clk-pwm"; }; &panel { /delete-property/ led-enable-gpios; };',
     "does not suit: it cuts VDD under a PWM that cannot rest"),
    (host("renesas,r8a77990-lvds"), "does not suit: rcar-lvds needs VDD after unprepare"),
    (host("st,stm32mp25-lvds"), "does not suit: stm32-lvds needs VDD all the time and VDD after "
     'unprepare and data-mapping = "jeida-24"'),
    (host("analogix,anx7625") + ON_AUX, "does not suit: anx7625 needs no-hpd or hpd-gpios"),
    (host("analogix,anx7625") + ON_AUX + "&panel { no-hpd; };", "suits this node and host"),
    (encoder_on("allwinner,sun4i-a10-tcon", "powerdown-gpios = <&gpio 7 1>;"),
     "suits this node and host"),
], ids=lambda value: value[-30:])
def test_a_panels_last_line_says_whether_the_plain_driver_suits(compiled, judge, changes, verdict):
    assert judge(compiled(changes))[1].splitlines()[-3] == f"The plain driver {verdict}."


def test_the_manuals_example_is_what_it_prints(compiled, judge):
    page = (TOP / "Documentation/checking-a-board.md").read_text()
    [example] = re.findall(r"```text\n(.*?)```", page, re.S)
    assert judge(compiled(volts("vdd", 5000) + "&vled { regulator-always-on; };")) == (1, example)


def test_a_stock_panel_gets_its_changes_and_its_findings(compiled, judge):
    status, said = judge(compiled(STOCK), "--panel", "M140NWR2")
    assert status == 1 and "error: /light: pwms: the period is 20000 ns" in said
    assert re.findall("^  (/.*)", said, re.M) == [
        "/panel: delete width-mm, backlight",
        '/panel: set compatible = "ivo,m140nwr2"',
        "/panel: set pwms = <&{/soc/pwm} 0 1000000 0>",
        "/panel: set brightness-levels = <0 10 100>",
        "/panel: set default-brightness-level = <1>",
        "/panel: set vled-supply = <&{/vled}>",
        "/panel: set led-enable-gpios = <&{/soc/gpio} 2 0>",
        '/panel: set pinctrl-names = "default"',
        "/panel: set pinctrl-0 = <&{/soc}>",
        '/light: set status = "disabled"',
        "/vdd: set off-on-delay-us = <510000>"]


def test_options(compiled, judge):
    dtb = compiled()
    assert judge(dtb, "--panel", "b140xw03")[0] == 0
    status, said = judge(dtb, "--panel", "m140nwr2")
    assert status == 1 and "said to be the IVO M140NWR2" in said
    status, said = judge(dtb, "--svg", "x", "--led-en", "y")
    assert status == 0 and re.findall(r"(\S+) is ignored", said) == ["--svg", "--led-en"]
    status, said = judge(dtb, dtb)
    assert status == 2 and "is checked alone" in said


def test_a_folder_and_a_blob_of_any_name_give_the_same(compiled, judge, tmp_path):
    dtb = compiled(volts("vdd", 5000))
    for node in files.read(dtb).walk():
        (folder := tmp_path / f"base{node.path}").mkdir()
        # The kernel adds each node's name.
        for name, value in {**node.properties, "name": node.kind.encode() + b"\0"}.items():
            (folder / name).write_bytes(value)
    (tmp_path / "base/soc/loop").symlink_to(tmp_path / "base")
    expected = judge(dtb)
    assert expected[0] == 1
    assert judge(tmp_path / "base") == judge(dtb.rename(tmp_path / "fdt")) == expected


def test_text_from_the_tree_stays_text(compiled, judge):
    dtb = compiled(r'&panel { data-mapping = "\x1b[2J\nerrors: 0\xff"; };')
    dtb.write_bytes(dtb.read_bytes().replace(b"\1vdd\0", b"\1\x1b\xff\n\0"))
    status, said = judge(dtb)
    assert status == 1 and all(line.isprintable() for line in said.split("\n"))
    assert r'"\x1b[2J\nerrors: 0\xff"' in said and r"/\x1b\udcff\n, 3300 mV" in said


def test_what_cannot_be_read_exits_with_2(compiled, judge, tmp_path):
    dtb = compiled()
    blob = dtb.read_bytes()
    deep = compiled("/ {" + " a {" * 70 + " };" * 71).read_bytes()
    overlay = compiled("/ { fragment@0 { __overlay__ { }; }; };").read_bytes()
    for content, words in [
            (b"", "no compiled devicetree"), (BOARD.encode(), "compile a source with dtc"),
            (blob[:4], "cut off"), (blob[:39], "cut off"), (blob[:-1], "cut off"),
            (blob[:20] + bytes(8) + blob[28:], "corrupt"), (deep, "too deeply"),
            (blob.replace(b"pwms\0", b"pw\xffs\0"), "corrupt"), (overlay, "fdtoverlay")]:
        dtb.write_bytes(content)
        status, said = judge(dtb)
        assert status == 2 and f"{dtb}: " in said and words in said, said
    assert judge(tmp_path / "gone.dtb")[0] == 2


def test_no_wrong_word_crashes_it(compiled):
    """Each word of the blob in turn becomes a tag, a phandle, or a wild length or offset."""
    blob, read = compiled(STOCK + timing(69300000)).read_bytes(), 0
    for at in range(0, len(blob), 4):
        for word in 0, 2, 0xfffffff4:
            root = None
            with suppress(ValueError):
                root = files.from_blob(blob[:at] + word.to_bytes(4, "big") + blob[at + 4:])
            for panel in report.panels(root, DATASHEETS["b140xw03"]) if root else ():
                read += bool(list(report.lines(panel)))
    assert 100 < read < len(blob) // 4 * 3


def test_only_a_blob_needs_libfdt(compiled):
    def without_libfdt(path):
        return subprocess.run([sys.executable, "-Bc", "import sys; sys.modules['libfdt'] = None\n"
                               "from scripts.judge.__main__ import main; sys.exit(main())", path],
                              cwd=TOP, capture_output=True, text=True)

    refused = without_libfdt(dtb := compiled())
    assert refused.returncode == 2 and "install python3-libfdt" in refused.stderr
    dtb.with_name("compatible").touch()
    assert "no node has one of" in without_libfdt(dtb.parent).stdout
