# SPDX-License-Identifier: GPL-2.0-only
"""Reads hosts.toml, which has what is known of each host."""

from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple, Optional, Sequence

from ..datasheets.reader import read_toml

ENCODERS = ("lvds-encoder", "thine,thc63lvdm83d")
PARALLEL_FORMATS = ("rgb666", "rgb666-padhi", "bgr666", "bgr666-padhi", "rgb888", "bgr888",
                    "rgb565", "rgb565-padhi")


class Needs(NamedTuple):
    """What the full driver does for a host. These are the members of struct notebook_needs."""
    prepare_prev_first: bool = False
    vdd_off_delay_ms: int = 0
    early_bridge: bool = False
    standby: bool = False
    late_video_ms: int = 0
    hides_video_off: bool = False
    false_hpd: bool = False
    panel_lvds: bool = False
    encoder: bool = False
    data_mapping: str = ""
    parallel_format: bool = False
    reads_bus_width: bool = False


class Host(NamedTuple):
    driver: str
    # Shell patterns, but a host that has needs must have whole compatibles.
    compatibles: Sequence[str]
    # "run" or "read", as hosts.md defines them.
    evidence: str
    chips: str = ""
    # Where an eDP panel's node goes: "aux-bus", "plain" or "by kernel". Empty for LVDS.
    node: str = ""
    # It is a display controller, so it has no input port.
    makes_video: bool = False
    # The rules that it breaks, whatever the panel driver does.
    broken: str = ""
    needs: Needs = Needs()

    @property
    def edp(self) -> bool:
        return bool(self.node)


HOSTS = [Host(**keys | {"needs": Needs(**keys.get("needs", {}))})
         for keys in read_toml(Path(__file__).with_name("hosts.toml").read_text("utf-8"))["host"]]


def with_compatible(compatibles: Sequence[str]) -> Optional[Host]:
    return next((host for compatible in compatibles for host in HOSTS
                 if any(fnmatchcase(compatible, pattern) for pattern in host.compatibles)), None)
