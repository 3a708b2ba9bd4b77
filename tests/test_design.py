# SPDX-License-Identifier: GPL-2.0-only
"""The full driver has the shape and the kernel-doc that its design page promises."""

import json
import re
from graphlib import CycleError, TopologicalSorter

import pytest

from tests.cache import DRIVER, FULL, TOP, fetch, kernel_doc, run
from tests.strict_build import strict_build

PAGE = (TOP / "Documentation/gpu/panel-notebook.rst").read_text()
SOURCES = sorted(path for path in [*(TOP / FULL).glob("*.[ch]"), *(TOP / DRIVER).glob("*.[ch]")]
                 if path != TOP / DRIVER / "notebook_drv.c" and not path.name.endswith(".mod.c"))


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


def test_the_design_page_includes_each_file_and_draws_each_state():
    included = {TOP / name for name in re.findall(r"^\.\. kernel-doc:: (\S+)", PAGE, re.M)}
    assert included == {path for path in SOURCES if "/**" in path.read_text()}

    diagram = PAGE.partition("The panel's life")[2].partition("The parts")[0]
    names = [tag["name"].partition("_")[2] for tag in tags(TOP / FULL / "notebook_core.h")
             if tag["kind"] == "enumerator" and "NUM" not in tag["name"]]
    assert len(names) > 10
    assert [name for name in names if not re.search(rf"\b{name}\b", diagram)] == []


def test_no_two_files_call_each_other():
    """Not by way of a third, either. The linker's symbols show who calls whom."""
    with strict_build("6.12") as (folder, build):
        build()
        symbols = re.findall(r"^\S*/(\w+)\.o: (\w+) (\w)", run(
            "aarch64-linux-gnu-nm", "-APg", *(folder / DRIVER).rglob("notebook_*.o")), re.M)

    homes = {name: file for file, name, kind in symbols if kind != "U"}
    calls = {file: {homes[name] for caller, name, kind in symbols
                    if caller == file and kind == "U" and name in homes} for file in homes.values()}
    assert "notebook_sequence" in calls["notebook_core"]
    TopologicalSorter(calls).prepare()
    with pytest.raises(CycleError):
        TopologicalSorter(calls | {"notebook_pins": {"notebook_core"}}).prepare()
