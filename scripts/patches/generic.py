# SPDX-License-Identifier: GPL-2.0-only
"""The small series: the panels as entries of the generic drivers, and what those drivers lack."""

import re
import sys
from pathlib import Path
from typing import Iterator, Optional

from ..datasheets import DATASHEETS, Datasheet
from ..datasheets.edid import Axis, Edid
from ..judge.limits import RAMP_MS
from . import benchmark, letter
from .anchors import Source
from .repo import Refusal, Repo

BINDING = Path("Documentation/devicetree/bindings/display/panel/panel-simple.yaml")
PANEL_SIMPLE = Path("drivers/gpu/drm/panel/panel-simple.c")
PANEL_EDP = Path("drivers/gpu/drm/panel/panel-edp.c")
PWM_BL = Path("drivers/video/backlight/pwm_bl.c")
PWM_BL_BINDING = Path("Documentation/devicetree/bindings/leds/backlight/pwm-backlight.yaml")
FILES = (PWM_BL, PWM_BL_BINDING, BINDING, PANEL_SIMPLE, PANEL_EDP)
# The series does not touch this, but its maintainers have a say in how pwm_bl uses a PWM.
CONCERNED = (Path("drivers/pwm/core.c"),)
SUPPLY_DELAY = "post-pwm-off-delay-ms"

# A panel with two links belongs in another binding.
LVDS = [sheet for sheet in DATASHEETS.values() if not sheet.edp and not sheet.dual_link]
EDP = [sheet for sheet in DATASHEETS.values() if sheet.edp]
BUS_FORMATS = {"jeida-18": "RGB666_1X7X3_SPWG", "jeida-24": "RGB888_1X7X4_JEIDA",
               "vesa-24": "RGB888_1X7X4_SPWG"}


def symbol(sheet: Datasheet) -> str:
    return re.sub(r"\W", "_", sheet.compatible)


def model(sheet: Datasheet) -> str:
    return sheet.name.split()[1]


def add_compatibles(binding: Source) -> None:
    for sheet in LVDS:
        binding.refuse_if_present(sheet.compatible)
        binding.insert_sorted(r"(?:^ {8}#.*\n)+ {6}- (\S+,\S+)\n", sheet.compatible, (
            f"        # {sheet.name} ({Edid(sheet.edid).size}) LVDS TFT LCD panel\n"
            f"      - {sheet.compatible}\n"))


def mode_members(prefix: str, axis: Axis) -> Iterator[str]:
    for count, member in enumerate(("display", "sync_start", "sync_end", "total"), 1):
        yield f"\t.{prefix}{member} = {' + '.join(map(str, axis[:count]))},\n"


def entry(sheet: Datasheet) -> str:
    name, edid, pins = symbol(sheet), Edid(sheet.edid), sheet.pins
    horizontal, vertical = edid.axes
    timing = "".join([*mode_members("h", horizontal), *mode_members("v", vertical)])
    syncs = " | ".join(f"DRM_MODE_FLAG_{'P' if axis.positive_sync else 'N'}{letter}SYNC"
                       for letter, axis in zip("HV", edid.axes))
    vled_ramp = RAMP_MS * pins.get("video_counts_to_vled", False)
    return f"""\
static const struct drm_display_mode {name}_mode = {{
\t.clock = {edid.clock_khz},
{timing}\t.flags = {syncs},
}};

static const struct panel_desc {name} = {{
\t.modes = &{name}_mode,
\t.num_modes = 1,
\t.bpc = {sheet.bpc},
\t.size = {{
\t\t.width = {sheet.width_mm},
\t\t.height = {sheet.height_mm},
\t}},
\t.delay = {{
\t\t.prepare = {pins["vdd_to_video"][0]},
\t\t.enable = {pins["video_to_light"]},
\t\t.disable = {pins["light_to_video"] + vled_ramp},
\t\t.unprepare = {pins["off_time"]},
\t}},
\t.bus_format = MEDIA_BUS_FMT_{BUS_FORMATS[sheet.data_mapping]},
\t.bus_flags = DRM_BUS_FLAG_DE_HIGH,
\t.connector_type = DRM_MODE_CONNECTOR_LVDS,
}};

"""


def add_entries(driver: Source) -> None:
    for sheet in LVDS:
        driver.refuse_if_present(sheet.compatible)
        driver.insert_sorted(r"^static const struct panel_desc (\w+) = {\n(?s:.*?)^};\n\n",
                             symbol(sheet), entry(sheet))
        driver.insert_sorted(r'^\t\t\.compatible = "(\S+,\S+)",\n.*\n\t}, {\n', sheet.compatible,
                             f'\t\t.compatible = "{sheet.compatible}",\n'
                             f"\t\t.data = &{symbol(sheet)},\n\t}}, {{\n", "platform_of_match")


def cut_power_at_once(driver: Source) -> None:
    driver.refuse_if_present("no_autosuspend")
    driver.insert(driver.find(r"^\t} delay;\n", "struct panel_desc").end(), """
\t/**
\t * @no_autosuspend: Cut the power in unprepare, and not a second later.
\t *
\t * For panels that limit the time from the end of the video to power off.
\t */
\tbool no_autosuspend;
""")

    put = driver.find(r"(^\tpm_runtime_mark_last_busy.*\n)?^\tret = pm_runtime_put_autosuspend.*\n",
                      "panel_simple_unprepare")
    lines = put[0].splitlines(keepends=True)
    opening, closing = (" {", "\t}\n") if len(lines) > 1 else ("", "")
    driver.replace(put, f"\tif (p->desc->no_autosuspend){opening}\n"
                        "\t\tret = pm_runtime_put_sync_suspend(panel->dev);\n"
                        f"\t{opening and '} '}else{opening}\n"
                        + "".join(f"\t{line}" for line in lines) + closing)
    driver.insert(driver.find(r"^\tint ret;", "panel_simple_unprepare").start(),
                  "\tstruct panel_simple *p = to_panel_simple(panel);\n")

    for sheet in LVDS:
        if sheet.pins["video_to_vdd"][1]:
            driver.insert(driver.find(r"^\t\.bus_format", symbol(sheet)).start(),
                          "\t.no_autosuspend = true,\n")


def supply_around_pwm(driver: Source) -> None:
    """Splits the power-on in two, and has the PWM at 0% whenever the supply switches."""
    driver.refuse_if_present("pwm_backlight_supply_on")
    # The fault itself: a tree without it must not be patched.
    apply = driver.find(r"(pwm_apply_\w+)\(.*\n+\t\tpwm_backlight_power_on",
                        "pwm_backlight_update_status")[1]
    driver.find(r"regulator_enable(?s:.*)post_pwm_on_delay", "pwm_backlight_power_on")

    driver.replace(driver.find(r"(?<=void pwm_backlight_)power_on"), "supply_on")
    driver.insert(driver.find(r"^static void pwm_backlight_supply_on").start(), f"""\
/* A disabled PWM may idle at its active level, so run it at 0% instead. */
static void pwm_backlight_zero_duty(struct pwm_bl_data *pb)
{{
\tstruct pwm_state zero;

\tpwm_get_state(pb->pwm, &zero);
\tzero.duty_cycle = 0;
\tzero.enabled = true;

\t/* Some controllers cannot make 0%. */
\tif ({apply}(pb->pwm, &zero))
\t\tpwm_disable(pb->pwm);
}}

""")
    driver.insert(driver.find(r"^\t\t\w+ = regulator_enable", "pwm_backlight_supply_on").start(),
                  "\t\tpwm_backlight_zero_duty(pb);\n")
    driver.insert(driver.find(r"^\n\tif \(pb->post_pwm", "pwm_backlight_supply_on").start(),
                  "}\n\nstatic void pwm_backlight_power_on(struct pwm_bl_data *pb)\n{\n"
                  "\tif (pb->enabled)\n\t\treturn;\n")
    driver.insert(driver.find(r"\(brightness > 0\) {\n", "pwm_backlight_update_status").end(),
                  "\t\tpwm_backlight_supply_on(pb);\n\n")

    off = driver.find(r"^(\tif \(pb->power_supply\))\n(\t\tregulator_disable.*\n)",
                      "pwm_backlight_power_off")
    driver.replace(off, f"{off[1]} {{\n\t\tpwm_backlight_zero_duty(pb);\n{off[2]}\t}}\n")


def describe_supply_delay(binding: Source) -> None:
    binding.refuse_if_present(SUPPLY_DELAY)
    binding.insert(binding.find(r"^  pwm-off-delay-ms:\n(?:    .*\n)+\n").end(), f"""\
  {SUPPLY_DELAY}:
    description:
      Time in ms for which the LED driver needs its power-supply to stay on
      after the PWM signal has stopped.

""")
    binding.insert_sorted(r"^  ([\w-]+): \[brightness-levels\]\n", SUPPLY_DELAY,
                          f"  {SUPPLY_DELAY}: [power-supply]\n")


def wait_before_supply_off(driver: Source) -> None:
    """After supply_around_pwm()."""
    driver.insert(driver.find(r"^#include <linux/pwm\.h>").start(), "#include <linux/property.h>\n")
    member = driver.find(r"^(.*\t)pwm_off_delay;\n", "struct pwm_bl_data")
    driver.insert(member.end(), f"{member[1]}post_pwm_off_delay;\n")
    driver.insert(driver.find(r"^\t\tregulator_disable", "pwm_backlight_power_off").start(),
                  "\t\tif (pb->post_pwm_off_delay)\n\t\t\tmsleep(pb->post_pwm_off_delay);\n")
    driver.insert(driver.find(r"^\tpb->pwm_off_delay = .*\n", "pwm_backlight_probe").end(),
                  f'\tdevice_property_read_u32(&pdev->dev, "{SUPPLY_DELAY}",\n'
                  "\t\t\t\t &pb->post_pwm_off_delay);\n")


def panel_of(edid: Edid) -> Datasheet:
    """The eDP panel that a real unit's EDID is from. Models share ids, so the id says nothing."""
    if any(edid.data[:len(sheet.edid)] == sheet.edid for sheet in DATASHEETS.values()):
        raise Refusal("EDID is the one that a datasheet prints, allowed is one read from a real "
                      "unit, as in /sys/class/drm/*-eDP-1/edid")
    kinds = {sheet.name: f"{Edid(sheet.edid).vendor} {Edid(sheet.edid).size}" for sheet in EDP}
    kind = f"{edid.vendor} {edid.size}"
    fitting = [sheet for sheet in EDP if kinds[sheet.name] == kind]
    if not fitting:
        raise Refusal(f"EDID is of a panel {kind}, allowed is "
                      + " or ".join(f"the {name} ({each})" for name, each in kinds.items()))
    return max(fitting, key=lambda sheet: model(sheet) in edid.strings)


def edp_delay(sheet: Datasheet) -> str:
    """panel-edp's name for the datasheet's own delays, without the ramps."""
    pins = sheet.pins
    return (f"delay_{pins['vdd_to_video'][0] - RAMP_MS}_{pins['off_time'] - RAMP_MS}"
            f"_e{pins['video_to_light']}"
            + f"_d{pins['light_to_video']}" * bool(pins["light_to_video"]))


def add_edp_entry(driver: Source, sheet: Datasheet, edid: Edid, delay: str = "") -> str:
    """Returns the name that the entry matches."""
    delay = delay or edp_delay(sheet)
    driver.find(rf"panel_delay {delay} =")

    key = ", ".join([*(f"'{letter}'" for letter in edid.vendor), f"{edid.product:#06x}"])
    entries = r"^\tEDP_PANEL_ENTRY2?\(('.', '.', '.', 0x\w+),[^\"]*\"(.*)\"[^)]*\),\n"
    taken = [match[2] for match in driver.find_all(entries, "edp_panels") if match[1] == key]
    names = [text for text in edid.strings
             if re.fullmatch(r"[\w .+-]+", text, re.ASCII) and text != edid.vendor]
    name = model(sheet) if model(sheet) in names or not names else names[-1]
    if name in taken or taken and not names:
        raise Refusal(f"EDID has the id {edid.vendor} {edid.product:#06x} and the strings "
                      f"{edid.strings!a}, so panel-edp cannot tell it from its entry {taken[0]!r}. "
                      "Leave EDID out, or change that entry's delays by hand.")

    # After any entry with the same id, which stays the one for an EDID with no known name.
    driver.insert_sorted(entries, key, f'\tEDP_PANEL_ENTRY({key}, &{delay}, "{name}"),\n',
                         "edp_panels")
    return name


def letter_words() -> dict[str, str]:
    return letter.facts(LVDS) | {"rules": benchmark.rules_table("own driver"),
                                 "verdicts": benchmark.VERDICTS.read_text("utf-8").strip(),
                                 "cases": benchmark.cases_table("own driver")}


def commit_series(repo: Repo, edid: Optional[Edid]) -> None:
    def commit(message: str, source: Source, **words: str) -> None:
        repo.commit(letter.from_template(f"generic/{message}", letter.facts(LVDS) | words),
                    {source.path: source.text})

    repo.start(FILES)
    pwm_bl, pwm_bl_binding, binding, panel_simple, panel_edp = (
        Source(repo.tree, path) for path in FILES)

    # The backlight's patches concern the eDP panels too.
    every_panel = letter.facts(list(DATASHEETS.values()))
    supply_around_pwm(pwm_bl)
    commit("pwm-bl", pwm_bl, **every_panel)
    describe_supply_delay(pwm_bl_binding)
    commit("pwm-bl-binding", pwm_bl_binding, **every_panel)
    wait_before_supply_off(pwm_bl)
    commit("pwm-bl-delay", pwm_bl, **every_panel)
    add_compatibles(binding)
    commit("binding", binding)
    add_entries(panel_simple)
    commit("entries", panel_simple)
    cut_power_at_once(panel_simple)
    commit("no-autosuspend", panel_simple)
    if edid:
        sheet = panel_of(edid)
        name = add_edp_entry(panel_edp, sheet, edid)
        if model(sheet) not in edid.strings:
            print(f"patches: the EDID does not say {model(sheet)}; the entry is named {name!r}. "
                  "Check the panel's label.", file=sys.stderr)
        dump = "\n".join(edid.data[at:at + 16].hex(" ") for at in range(0, len(edid.data), 16))
        commit("edp", panel_edp, panel=sheet.name, name=name, dump=dump)
