# SPDX-License-Identifier: GPL-2.0-only
"""The full driver has three floors, and kernel-doc for its structs."""

import json
import re
from graphlib import CycleError, TopologicalSorter

import pytest

from tests.cache import DRIVER, TOP, fetch, kernel_doc, run
from tests.strict_build import strict_build

SOURCES = sorted(path for path in (TOP / DRIVER).rglob("*.[ch]") if path.parent.name != "tests"
                 and path != TOP / DRIVER / "notebook_drv.c" and not path.name.endswith(".mod.c"))


def tags(*paths):
    """What ctags finds defined in these files."""
    found = run("ctags-universal", "--output-format=json", "--fields=+fKs", "--language-force=C",
                "-f", "-", *paths)
    return [json.loads(line) for line in found.splitlines()]


def undocumented(*paths):
    """The structs that lack kernel-doc. A function needs it only if its contract is not plain."""
    documented = re.findall(r"^\.\. c:struct:: (\w+)", kernel_doc(fetch("newest"), "-rst", *paths),
                            re.M)
    return [tag["name"] for tag in tags(*paths) if tag["kind"] == "struct"
            and not tag["name"].startswith("__anon") and tag["name"] not in documented]


def test_each_struct_has_kernel_doc(tmp_path):
    (tmp_path / "part.c").write_text("struct bare { int a; };\n")
    assert undocumented(*SOURCES, tmp_path / "part.c") == ["bare"]


def floor(file):
    """The files that both drivers share are the lowest."""
    return ["full", "full/power", "full/board", ""].index(file.rpartition("/")[0])


def test_calls_only_go_down_the_floors_and_never_round():
    """The linker's symbols show who calls whom."""
    with strict_build("6.12") as (folder, build):
        build()
        symbols = re.findall(r"^\S*/notebook/(\S+)\.o: (\w+) (\w)", run(
            "aarch64-linux-gnu-nm", "-APg", *(folder / DRIVER).rglob("notebook_*.o")), re.M)

    homes = {name: file for file, name, kind in symbols if kind != "U"}
    calls = {file: {homes[name] for caller, name, kind in symbols
                    if caller == file and kind == "U" and name in homes} for file, _, _ in symbols}
    steps = {(floor(caller), floor(callee)) for caller in calls for callee in calls[caller]}
    assert {(0, 1), (1, 2), (2, 3)} <= steps
    assert [step for step in steps if step[0] > step[1]] == []

    TopologicalSorter(calls).prepare()
    with pytest.raises(CycleError):
        TopologicalSorter(calls | {"full/power/notebook_pins": {"full/power/notebook_core"}}
                          ).prepare()
