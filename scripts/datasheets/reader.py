# SPDX-License-Identifier: GPL-2.0-only
"""Reads a file of limits: one of ours in panels/, or a user's."""

import re
import sys
from pathlib import Path
from typing import Any, Iterable

from ..judge import text
from . import sequence, stand_in
from .keys import FORMAT, check
from .sheet import Datasheet

if sys.version_info >= (3, 11):
    import tomllib
else:
    try:
        import tomli as tomllib
    except ImportError:
        print("A Python older than 3.11 needs tomli to read the panels' files: "
              "sudo apt install python3-tomli, or pip install tomli", file=sys.stderr)
        sys.exit(2)

read_toml = tomllib.loads
FOLDER = Path(__file__).resolve().parent.parent.parent / "panels"
OUR_FILES = {path.stem: path for path in sorted(FOLDER.glob("[!.]*.toml"))}

MODE = ("mode_khz", "mode_h", "mode_v")
STAND_IN = (*MODE, "positive_hsync", "positive_vsync", "edid_maker")
TIMING = ("edid", *STAND_IN, "clock_khz", "clock_inferred", "htotal", "vtotal", "totals_inferred",
          "refresh_hz", "max_frame_clocks")
# Each of these keys only adds to another one, which it needs.
ADDS_TO = {"max_vdd_mv": "vdd_mv", "max_vled_mv": "vled_mv", "min_duty_below_1khz": "min_duty",
           "clock_inferred": "clock_khz", "totals_inferred": "htotal"}
# What the tests need of a panel that we drive, besides its mode.
OF_OURS = ("compatible", "bpc", "width_mm", "height_mm", "clock_khz", "htotal", "vtotal", "vdd_mv",
           "max_vdd_mv", "vled_mv", "max_vled_mv", "pwm_hz", "min_duty")

Keys = dict[str, Any]


def require(keys: Keys, wanted: Iterable[str], why: str) -> None:
    if missing := [key for key in wanted if key not in keys]:
        raise ValueError(f"it lacks {', '.join(missing)}, which {why}")


def load_ours(panel: str) -> Keys:
    return parse(OUR_FILES[panel].read_text("utf-8-sig"))


def load(path: Path) -> Keys:
    with path.open("rb") as file:
        data = file.read(text.MIB + 1)
    text.check_size(len(data), text.MIB, "the file")
    return parse(text.decode(data))


def parse(toml: str) -> Keys:
    try:
        # What is pasted from a PDF or a page may have no-break spaces, or Markdown's fences.
        keys = read_toml(re.sub(r"(?m)^```\w*$", "", toml.replace("\xa0", " ")))
    except ValueError as error:
        raise ValueError(f"it is not TOML: {error}") from None

    # A newer format may have keys that this one does not know.
    check("format", keys.get("format", FORMAT))
    for key, value in keys.items():
        check(key, value)
    require(keys, ["name"], "every file needs")
    return keys


def panel_of(like: str) -> str:
    return like.lower().split(",")[-1]


def with_inherited(keys: Keys, seen: tuple[str, ...] = ()) -> Keys:
    """A file takes what it leaves out from the panel that it is like."""
    if "like" not in keys:
        return keys
    panel, others = panel_of(keys["like"]), [p for p in OUR_FILES if p not in seen]
    if panel not in others:
        raise ValueError(f"like is {keys['like']!r}, allowed is {', '.join(others)}")

    left_out = {"compatible", *(key for key, base in ADDS_TO.items() if base in keys)}
    if keys.keys() & {"edid", *MODE}:
        left_out.update(TIMING)
    if keys.get("edp"):
        left_out.add("data_mapping")
    inherited = with_inherited(load_ours(panel), (*seen, panel))
    return {key: value for key, value in inherited.items() if key not in left_out} | keys


def check_together(keys: Keys) -> None:
    require(keys, ["sequence"], "every file needs")
    for key, base in ADDS_TO.items():
        if key in keys:
            require(keys, [base], f"{key} needs")
            if key.startswith("max_") and keys[key] < keys[base][1]:
                raise ValueError(f"{key} is {keys[key]}, allowed is {keys[base][1]} or more, the "
                                 f"max of {base}")
    for key in STAND_IN:
        if key in keys and "edid" in keys:
            raise ValueError(f"it has both edid and {key}, allowed is either an EDID or a mode")
        if key in keys:
            require(keys, MODE, f"{key} needs")


def sheet_of(keys: Keys) -> Datasheet:
    check_together(keys)
    steps = [*map(sequence.step, keys["sequence"])]
    of_edp = [step.name for step in steps if {step.start, step.end} & {*sequence.EDP_EDGES}]
    keys = {"edp": bool(of_edp), "min_duty_below_1khz": keys.get("min_duty", 0)} | keys
    if of_edp and not keys["edp"]:
        raise ValueError(f"edp is false, allowed is true, as the rule {of_edp[0]} has an eDP edge")

    members = {key: (*value, 0)[:2] if isinstance(value, list) else value
               for key, value in keys.items() if key in Datasheet._fields}
    members.update(
        sequence=[], pins={}, light_ms=0, off_ms=0,
        edid=stand_in.edid(keys) if "mode_khz" in keys else bytes.fromhex(keys.get("edid", "")))
    return Datasheet(**members).with_sequence(steps)


def read(path: Path) -> Datasheet:
    """A user's file, which needs only a name and a sequence."""
    try:
        return sheet_of(with_inherited(load(path)))._replace(users_file=path.name)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def check_ours(panel: str, keys: Keys, sheet: Datasheet) -> None:
    why = "a panel in panels/ needs"
    require(keys, [*OF_OURS, *["data_mapping"] * (not sheet.edp)], why)
    if "edid" not in keys:
        require(keys, [*MODE, "edid_maker"], f"{why} if it has no edid")
    # The name goes into C, YAML and Kconfig.
    if not re.fullmatch(r"\w[\w.+-]*( [\w.+-]+)+", sheet.name, re.ASCII):
        raise ValueError(f"name is {sheet.name!r}, allowed is the maker, a space and the model, in "
                         "letters, digits and '.+-'")
    if sheet.compatible.split(",")[1] != panel:
        raise ValueError(f"compatible is {sheet.compatible!r}, allowed is one that ends in the "
                         f"file's name, ',{panel}'")
    for step in sheet.sequence:
        if not step.grades:
            raise ValueError(f"the rule {step.name} lacks its grades, such as DDD, which {why}")


def read_ours(panel: str) -> Datasheet:
    try:
        keys = with_inherited(load_ours(panel), (panel,))
        sheet = sheet_of(keys)
        check_ours(panel, keys, sheet)
    except ValueError as error:
        raise ValueError(f"{OUR_FILES[panel]}: {error}") from None
    return sheet
