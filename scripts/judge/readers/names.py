# SPDX-License-Identifier: GPL-2.0-only
"""Tells which of a file's channels carries which signal."""

import re
from typing import Callable, Collection, Mapping, Sequence

from ..limits import SIGNALS, VIDEO

INVERTED = "not:"
# As in "VDD [V]", "CH1(mV)" and "CH1V".
UNIT = re.compile(r"\s*[\[(]\s*([^\])]*?)\s*[\])]$|(?<=CH\d)(m?[VA])$", re.I)


def flag(signal: str) -> str:
    return "--" + signal.lower().replace("_", "-")


def key(name: str) -> str:
    """What "LED_EN" and "led-en (V)" have in common, or "CH1", "Channel 1" and "1"."""
    bare = re.sub(r"[\W_]", "", UNIT.sub("", name).lower())
    return re.sub(r"^(channel|ch?)(?=\d+$)|^(channel|ch)(?=[a-h]$)", "", bare) or name


def find(wanted: str, names: Sequence[str]) -> tuple[list[int], bool]:
    """The channels that the user means, as exactly as they match, and whether low is on."""
    wanted = wanted.strip()
    forms: list[Callable[[str], str]] = [str, str.lower, key]
    for form in forms:
        for name in (wanted, wanted.removeprefix(INVERTED).strip()):
            if found := [i for i, other in enumerate(names) if form(other) == form(name)]:
                return found, name != wanted
    return [], False


def quoted(names: Sequence[str]) -> str:
    return ", ".join(f"'{name}'" for name in names[:64]) or "none"


def not_found(signal: str, wanted: str, names: Sequence[str]) -> ValueError:
    return ValueError(f"{signal}: the channel is {wanted!r}, allowed is {quoted(names)}")


def assign(flags: Mapping[str, str], names: Sequence[str]) -> dict[str, str]:
    """Each signal's channel: its flag's, or one that is named after it. An empty flag is none."""
    taken = {i for wanted in flags.values() if wanted for i in find(wanted, names)[0]}
    found = {}
    for signal in SIGNALS:
        named = [*dict.fromkeys(name for i, name in enumerate(names)
                                if key(name) == key(signal) and i not in taken)]
        if signal not in flags and len(named) > 1:
            raise ValueError(f"{signal}: it may be {quoted(named)}; choose with {flag(signal)}")
        found[signal] = flags.get(signal, named[0] if named else "")
    return {signal: name for signal, name in found.items() if name}


def only_listed(flags: Mapping[str, str], found: dict[str, str]) -> dict[str, str]:
    """Keeps only the signals with flags, if the video has one and some flag was not needed."""
    if VIDEO in flags and any(key(name) == key(signal) for signal, name in flags.items()):
        return {signal: name for signal, name in found.items() if signal in flags}
    return found


def unnamed(missing: Collection[str], names: Sequence[str]) -> ValueError:
    return ValueError(f"its channels are {quoted(names)}. Missing: "
                      f"{', '.join(map(flag, missing))}. Give each signal that you probed its "
                      f"channel, as in {flag(next(iter(missing)))} {quoted(names[:1])}")
