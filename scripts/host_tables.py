# SPDX-License-Identifier: GPL-2.0-only
"""Writes what hosts.toml says of the hosts as the full driver's table, and as the manual's."""

import json
from typing import Iterator

from .judge.known_hosts import ENCODERS, HOSTS, Host

HEAD = """\
// SPDX-License-Identifier: GPL-2.0-only
/* "make tables" writes this file from scripts/judge/hosts.toml. Edit that. */

#include "notebook_host.h"
"""
NODES = {"aux-bus": "in its `aux-bus`", "plain": "a plain node",
         "by kernel": "a plain node in 6.12, in its `aux-bus` in 7.3"}
# The manual's words for each need. The others change nothing that a user would see.
DONE = {
    "prepare_prev_first": "prepares the bridge first",
    "early_bridge": "raises VDD before the CRTC starts",
    "standby": "[keeps VDD on](#hosts-that-keep-vdd-on)",
    "vdd_off_delay_ms": "keeps VDD for {} ms after unprepare",
    "late_video_ms": "waits {} ms longer for the light",
    "false_hpd": "ignores its HPD, if it has an interrupt",
    "data_mapping": "asks for `{}`",
}


def c_source() -> str:
    structs = rows = ""
    for number, host in enumerate(host for host in HOSTS if any(host.needs)):
        if any(set("*?[") & set(each) for each in host.compatibles):
            raise ValueError(f"hosts.toml: {host.driver} has needs, so it needs whole compatibles")
        members = {"driver": host.driver, "edp": host.edp, **host.needs._asdict()}
        name = f"host_{number}"
        structs += f"\nstatic const struct notebook_needs {name} = {{\n" + "".join(
            f"\t.{key} = {json.dumps(value)},\n" for key, value in members.items() if value
        ) + "};\n"
        rows += "".join(f'\t{{ .compatible = "{each}", .data = &{name} }},\n'
                        for each in host.compatibles)
    encoders = "".join(f'\t{{ .compatible = "{each}" }},\n' for each in ENCODERS)
    return HEAD + structs + "".join(
        f"\nconst struct of_device_id notebook_{table}[] = {{\n{entries}\t{{ }}\n}};\n"
        for table, entries in (("hosts", rows), ("encoders", encoders)))


def node_words(host: Host) -> str:
    if host.needs.parallel_format:
        return "[`parallel-format`](#parallel-outputs)" + ", or the host's `bus-width`" * (
            host.needs.reads_bus_width)
    if host.needs.panel_lvds and not host.needs.encoder:
        return '[`"panel-lvds"` too](#allwinner)'
    return NODES.get(host.node, "")


def rows(edp: bool) -> Iterator[list[str]]:
    for host in HOSTS:
        needs = host.needs._replace(early_bridge=False) if host.needs.encoder else host.needs
        done = [words.format(value) for need, words in DONE.items()
                if (value := getattr(needs, need))]
        if host.edp == edp:
            yield [f"`{host.driver}`" + f", {host.chips}" * bool(host.chips), host.evidence,
                   node_words(host), "; ".join(done),
                   "the maxima of power-on and power-off" if needs.standby and not edp else
                   "the max of power-off" if needs.standby else host.broken or "none"]
