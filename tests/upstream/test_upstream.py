# SPDX-License-Identifier: GPL-2.0-only
"""What the driver's series holds, and what "make patches" does for both series."""

import json
import os
import re
from email import message_from_bytes, policy

import pytest
import yaml

from scripts.datasheets import DATASHEETS
from scripts.patches import benchmark, driver, tags
from scripts.patches.driver import BINDING, HOOKS, PLAIN_BINDING
from scripts.patches.repo import Refusal
from tests import checkpatch
from tests.cache import DRIVER, TOP, fetch, kernel_doc, run
from tests.upstream.series import EMAIL, NAME, make_patches, patched, small_tree, write

# These take turns at one tree, so on two workers one would only wait.
uses_the_tree = pytest.mark.xdist_group("upstream-tree")
MAX_PATCHES, MAX_ADDED_LINES = 4, 1800


@uses_the_tree
def test_the_series_adds_up_to_the_checkout(series, tmp_path):
    exported = small_tree(tmp_path / "export")
    run("env", "PLAIN=1", TOP / "scripts/export", exported)
    built = [f"--exclude={name}" for name in ("*.o", ".*.cmd", ".*.d")]
    with patched("upstream-tree", series, tmp_path) as tree:
        assert run("diff", "-r", "--exclude=full", *built, TOP / DRIVER, tree / DRIVER) == ""
        assert not (tree / DRIVER / "full").exists()
        for hook in HOOKS:
            assert (tree / hook).read_text() == (exported / hook).read_text()
        ours, sent = (path.read_text().splitlines() for path in (PLAIN_BINDING, tree / BINDING))
    ours[ours.index("maintainers:") + 1] = f"  - {NAME} <{EMAIL}>"
    assert sent == ours


def test_the_series_is_small_and_takes_nothing_back(series):
    counts = [line.split("\t") for line in
              run("git", "apply", "--numstat", *series[1:], cwd=series[0].parent).splitlines()]
    assert len(series[1:]) <= MAX_PATCHES
    assert 1000 < sum(int(added) for added, _, _ in counts) <= MAX_ADDED_LINES
    assert {removed for _, removed, _ in counts} == {"0"}
    # Only the lines that name tests/ come later than the rest of their file.
    paths = [path for _, _, path in counts]
    assert {path for path in paths if paths.count(path) > 1} == {f"{DRIVER}/Kconfig",
                                                                 f"{DRIVER}/Makefile"}
    assert re.findall(r"^\+\+\+ b/(.*)", series[1].read_text(), re.M) == [str(BINDING)]


@uses_the_tree
def test_checkpatch(series, tmp_path):
    # FILE_PATH_CHANGES is said of any new file; get_maintainer.pl is asked instead.
    with patched("upstream-tree", series, tmp_path) as tree:
        assert checkpatch.findings(tree, "--no-signoff", "--ignore=FILE_PATH_CHANGES",
                                   *series[1:]) == []
        for path in (BINDING, DRIVER / "notebook_drv.c", DRIVER / "tests/Makefile"):
            assert EMAIL in run("scripts/get_maintainer.pl", "--nogit", "--nogit-fallback", "-f",
                                path, cwd=tree)


@uses_the_tree
def test_kernel_doc(series, tmp_path):
    with patched("upstream-tree", series, tmp_path) as tree:
        sources = sorted((tree / DRIVER).rglob("*.[ch]"))
        assert kernel_doc(tree, "-none", *sources) == ""


def test_a_git_tree_stays_unchanged_and_an_odd_name_stays_text(tmp_path):
    tree, out = small_tree(tmp_path / "a tree"), tmp_path / "it's out"
    for command in (["init"], ["add", "."], ["commit", "--no-verify", "--no-gpg-sign", "-m", "x"]):
        run("git", "-c", f"user.name={NAME}", "-c", f"user.email={EMAIL}", *command, cwd=tree)
    before = {path: path.stat().st_mtime_ns for path in tree.rglob("*")}

    name = r"CI: \1 $(true) & #é"
    done = make_patches(out, "SIGNOFF=1", tree=tree, name=name)
    assert done.returncode == 0, done.stderr
    assert {path: path.stat().st_mtime_ns for path in tree.rglob("*")} == before
    assert "dri-devel@lists.freedesktop.org" in done.stdout and "git send-email " in done.stdout

    letter, *patches = sorted(out.glob("*.patch"))
    assert f"base-commit: {run('git', 'rev-parse', 'HEAD', cwd=tree)}" in letter.read_text()
    run("git", "-c", f"user.name={NAME}", "-c", f"user.email={EMAIL}", "am", "--no-gpg-sign",
        *patches, cwd=tree)
    assert run("git", "log", "-1", "--format=%an", cwd=tree) == f"{name}\n"
    assert f"Signed-off-by: {name} <{EMAIL}>" in run("git", "log", "-1", cwd=tree)
    assert yaml.safe_load((tree / BINDING).read_text())["maintainers"] == [f"{name} <{EMAIL}>"]


@pytest.mark.parametrize("name, sections", [
    ("driver", ["DRM DRIVER FOR GENERIC EDP PANELS", "BACKLIGHT CLASS/SUBSYSTEM"]),
    ("generic", ["PWM SUBSYSTEM", "BACKLIGHT CLASS/SUBSYSTEM"])])
def test_it_goes_to_the_maintainers_whom_it_concerns(tmp_path, name, sections):
    tree = small_tree(tmp_path / "tree")
    done = make_patches(tmp_path / "out", f"SERIES={name}", tree=tree)
    command, maintainers = done.stdout.splitlines()[-1], (tree / "MAINTAINERS").read_text()
    for section in sections:
        entry = maintainers.split(f"\n{section}\n")[1].split("\n\n")[0]
        addresses = re.findall(r"^[MR]:.*(<.*>)", entry, re.M)
        assert addresses and [command.count(each) for each in addresses] == [1] * len(addresses)


def test_a_reader_that_has_left_is_no_error(tmp_path):
    """As in "make patches | head"."""
    reader, writer = os.pipe()
    os.close(reader)
    done = make_patches(tmp_path / "out", tree=small_tree(tmp_path / "tree"), stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, "")
    assert len([*tmp_path.glob("out/*.patch")]) == 4


def test_without_an_identity_it_says_how_to_set_one(tmp_path):
    done = make_patches(tmp_path / "out", name=None)
    assert done.returncode and "git config --global user.email" in done.stderr
    assert not (tmp_path / "out").exists()


def test_the_letter(series):
    letter = series[0].read_text()
    assert letter.count("*** SUBMITTER") == 2 and " HERE ***" not in letter
    assert "emulated board" in letter and "$" not in letter
    assert re.search(r"^panel-simple, best +\d", letter, re.M)
    assert re.search(r"^this driver( +0)+$", letter, re.M)
    assert re.search(r"on Linux \d+\.\d+ with lockdep", letter)
    assert "[PATCH 0/3] " in letter and "Changes in" not in letter
    for text in letter, series[1].read_text(), series[2].read_text():
        assert set(re.findall(r"^- (.*) \((?:LVDS|eDP)\)$", text, re.M)) == {
            sheet.name for sheet in DATASHEETS.values()}

    # Against git's own count.
    lines = {name: int(count) for name, count in
             re.findall(r"/(notebook_\w+\.[ch]) +\| +(\d+)", letter)}
    data = lines["notebook_panels.c"] + lines["notebook_panels.h"]
    assert f"has {sum(lines.values())} lines, of which {data} are" in " ".join(letter.split())


def test_the_letter_takes_the_plain_drivers_row(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(benchmark, "FIGURES", tmp_path / "figures.json")
    table = [["set-up", "b140xw03"], ["panel-notebook", "7"], ["panel-notebook, plain", "8"],
             ["panel-simple, usual", "9"]]
    benchmark.FIGURES.write_text(json.dumps({"kernel": "7.1", "rules": table, "cases": table}))
    words = driver.letter_words()
    assert words["kernel"] == "7.1"
    assert words["rules"].splitlines() == ["set-up              b140xw03",
                                           "this driver         8",
                                           "panel-simple, usual 9"]
    assert "no figures for 'm140nwr2' or " in capsys.readouterr().err


@pytest.mark.parametrize("name", ["driver", "generic"])
def test_the_tags_and_the_hardware_paragraph(tmp_path, name):
    paragraph = "Tested on a Bücher $HOME \\1 *** BLURB HERE *** board,\nall 9 rules kept."
    (tmp_path / "it's here").write_text(paragraph + "\n", "utf-16", newline="\r\n")
    letter, *patches = write(tmp_path, f"SERIES={name}", "ASSISTED_BY=1", "SIGNOFF=1",
                             f"HARDWARE={tmp_path}/it's here", tree=small_tree(tmp_path / "tree"))

    body = message_from_bytes(letter.read_bytes(), policy=policy.default).get_content()
    assert f"\n\n{paragraph}\n\n" in body and body.count("*** SUBMITTER") == 1
    example = re.findall(r"^  (Assisted-by: \S+)", (fetch("newest") / tags.RULES).read_text(), re.M)
    for patch in patches:
        assert re.search(rf"\n(Fixes: .*)?\n{example[-1]}\nSigned-off-by: {NAME} <{EMAIL}>\n---\n",
                         patch.read_text()), patch.name


NAMELESS, NAMED = "LLM [TOOL1]", "AGENT_NAME:MODEL_VERSION [TOOL1]"


@pytest.mark.parametrize("form, value, tag", [
    (NAMELESS, "1", "LLM"), (NAMELESS, "sparse", "LLM sparse"), (NAMELESS, "LLM", "LLM"),
    (NAMELESS, "Agent:m-1 sparse", "LLM sparse"), (NAMED, "Agent:m-1 sparse", "Agent:m-1 sparse"),
    ("TOOL (VERSION)", "a (2)", "a (2)"), ("TOOL (VERSION)", "1", None), (NAMED, "1", None),
    (NAMED, "LLM", None), (NAMELESS, "LLM\nAcked-by: x", None), (None, "1", None)])
def test_assisted_by_takes_the_form_of_the_tree(tmp_path, form, value, tag):
    if form:
        (tmp_path / tags.RULES).parent.mkdir(parents=True)
        (tmp_path / tags.RULES).write_text(f"Use this::\n\n  Assisted-by: {form}\n")
    if tag:
        assert tags.assisted_by(tmp_path, value) == f"Assisted-by: {tag}"
    else:
        with pytest.raises(Refusal, match=re.escape(f"ASSISTED_BY is {value!r}")):
            tags.assisted_by(tmp_path, value)


@pytest.mark.parametrize("variable, message", [
    ("SERIES=small", "SERIES is 'small', allowed is driver or generic"),
    ("SIGNOFF=yes", "SIGNOFF is 'yes', allowed is 0 or 1"),
    ("REROLL=v2", "REROLL is 'v2', allowed is a number from 1 to 99"),
    ("REROLL=0", "REROLL is '0', allowed is"),
    ("EDID=x", "allowed only with SERIES=generic"),
    ("HARDWARE={}/none", "cannot be read"),
    ("HARDWARE={}/empty", "which is empty"),
    ("HARDWARE={}/archive", "allowed is a file of plain text")])
def test_bad_variables_write_nothing(tmp_path, variable, message):
    (tmp_path / "empty").touch()
    (tmp_path / "archive").write_bytes(b"\x1f\x8b\x08\0")
    done = make_patches(tmp_path / "out", variable.format(tmp_path))
    assert done.returncode and message in done.stderr and "Traceback" not in done.stderr
    assert not (tmp_path / "out").exists()
