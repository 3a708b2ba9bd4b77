# SPDX-License-Identifier: GPL-2.0-only
"""The small series, on the newest kernel. board/test_bench.py boots it on 6.12."""

import re
import shutil
import subprocess

import pytest

from scripts.datasheets import DATASHEETS
from scripts.patches import edid, generic
from scripts.patches.anchors import Source
from scripts.patches.generic import (BINDING, EDP, LVDS, PANEL_EDP, PANEL_SIMPLE, PWM_BL,
                                     PWM_BL_BINDING)
from scripts.patches.repo import Refusal
from tests import checkpatch
from tests.cache import ARCHES, clean_build, fetch, make, run
from tests.emulator.kernels import kernel
from tests.upstream.series import (apply, binding_check, copy_touched_files, keep_only_schema,
                                   make_patches, patched, small_tree, write)

SHEET = DATASHEETS["g156han02.0"]


def unit(name="G156HAN02.0", product=0x30ed, extension=b""):
    """The datasheet's EDID, changed as a real unit's might be."""
    data = bytearray(SHEET.edid)
    data[10:12] = product.to_bytes(2, "little")
    data[113:126] = f"{name}\n".ljust(13).encode("latin-1")[:13]
    data[126] = len(extension) // 128
    data[127] = -sum(data[:127]) % 256
    return bytes(data) + extension


@pytest.fixture(scope="module")
def series(tmp_path_factory):
    folder = tmp_path_factory.mktemp("generic")
    (folder / "edid").write_bytes(unit())
    return write(folder, "SERIES=generic", f"EDID={folder}/edid", "ASSISTED_BY=1")


def touched(patches):
    return [re.findall(r"^\+\+\+ b/(\S+)", patch.read_text(), re.M) for patch in patches]


def test_what_the_series_holds(series, tmp_path):
    letter, *patches = (patch.read_text() for patch in series)
    pwm_bl, _, _, binding, entries, _, edp = patches
    files = [[str(path)] for path in (PWM_BL, PWM_BL_BINDING, PWM_BL, BINDING, PANEL_SIMPLE,
                                      PANEL_SIMPLE, PANEL_EDP)]
    assert touched(series[1:]) == files
    assert touched(write(tmp_path, "SERIES=generic")[1:]) == files[:-1]
    assert sum(text.count("\n+") for text in patches) < 400
    for text in patches[:3]:
        assert all(f"\n- {sheet.name} (" in text for sheet in DATASHEETS.values())

    for sheet in LVDS:
        assert f"+      - {sheet.compatible}\n" in binding and f'"{sheet.compatible}"' in entries
    assert re.search(r'\nFixes: 00e7e698bff1 \("backlight: pwm_bl: .*"\)\n', pwm_bl)
    assert bytes.fromhex("".join(re.findall(r"^(?:\w\w ){15}\w\w$", edp, re.M))) == unit()
    assert re.search(r"^T\d+ +PWM off +VLED off +10\+ +[\d.]+ +ok$", letter, re.M)
    assert re.search(r"^small series, usual( +0)+$", letter, re.M) and "BROKEN" not in letter
    assert letter.count("*** SUBMITTER") == 2 and "emulated board" in letter
    assert re.search(r"^own driver( +0)+$", letter, re.M) and "\npanel-notebook  " not in letter
    assert sorted(re.findall(r"^- (.*) \(LVDS\)$", letter, re.M)) == sorted(s.name for s in LVDS)


def test_checkpatch(series, tmp_path):
    # Debian's source has no history in which to look the commits up.
    with patched("small-series-tree", series, tmp_path) as tree:
        assert checkpatch.findings(tree, "--no-signoff", "--ignore=UNKNOWN_COMMIT_ID",
                                   *series[1:]) == []


def test_each_patch_builds_with_w1(series):
    """W=1 also runs kernel-doc."""
    with clean_build("each-generic-patch") as (folder, environment):
        copy_touched_files(folder, series)
        for patch, [path] in zip(series[1:], touched(series[1:])):
            apply(patch, folder)
            if not path.endswith(".c"):
                continue
            shutil.copy(folder / path, folder / "driver.c")
            (folder / "Kbuild").write_text("obj-m += driver.o\n")
            (folder / "driver.o").unlink(missing_ok=True)
            assert make("-C", kernel("debug").build, f"M={folder}", *ARCHES["arm64"], "W=1",
                        "driver.o", env=environment) == "", patch.name
            assert (folder / "driver.o").exists()


def test_the_schema_knows_the_panels(series, tmp_path):
    nodes = "".join(f'good-{index} {{ compatible = "{sheet.compatible}"; power-supply = <&x>; }};'
                    f'bad-{index} {{ compatible = "{sheet.compatible}"; }};'
                    for index, sheet in enumerate(LVDS))
    run("dtc", "-qq", "-O", "dtb", "-o", tmp_path / "nodes.dtb",
        input=f"/dts-v1/; / {{ x: x {{ }}; {nodes} }};")
    with patched("small-series-tree", series, tmp_path) as tree:
        # test_bindings.py holds nodes of the same panels against all the other bindings.
        keep_only_schema(tree, BINDING)
        with binding_check(tree, "dt-check-generic", BINDING) as validate:
            rejected = re.findall(r"nodes\.dtb: (\w+-\d+)", validate(tmp_path / "nodes.dtb"))
    assert set(rejected) == {f"bad-{index}" for index in range(len(LVDS))}


def test_the_schema_takes_the_delay_only_with_a_supply(series, tmp_path):
    node = 'compatible = "pwm-backlight"; pwms = <&x 0>; post-pwm-off-delay-ms = <10>;'
    run("dtc", "-qq", "-O", "dtb", "-o", tmp_path / "nodes.dtb", input=f"""/dts-v1/; / {{
        x: x {{ #pwm-cells = <1>; }};
        good-0 {{ {node} power-supply = <&x>; }}; bad-0 {{ {node} }}; }};""")
    with patched("small-series-tree", series, tmp_path) as tree:
        keep_only_schema(tree, PWM_BL_BINDING)
        with binding_check(tree, "dt-check-backlight", PWM_BL_BINDING) as validate:
            rejected = re.findall(r"nodes\.dtb: (\w+-\d+)", validate(tmp_path / "nodes.dtb"))
    assert set(rejected) == {"bad-0"}


@pytest.mark.parametrize("path, old, new", [
    (PWM_BL_BINDING, "  pwm-off-delay-ms:", "  off-delay-ms:"),
    (BINDING, "      - ", "    - "),
    (PANEL_SIMPLE, "platform_of_match", "platform_ids"),
    (PANEL_SIMPLE, "ret = pm_runtime_put_autosuspend", "ret = pm_runtime_put_sync"),
    (PWM_BL, "\t\tpwm_backlight_power_on(pb);", "\t\tswitch_on(pb);"),
    (PWM_BL, "\tregulator_disable(", "\tsupply_off("),
    (PANEL_EDP, "delay_200_500_e50", "delay_slow")])
def test_a_tree_that_has_moved_is_named(tmp_path, path, old, new):
    tree = small_tree(tmp_path / "tree")
    (tree / path).write_text((tree / path).read_text().replace(old, new))
    (tmp_path / "edid").write_bytes(unit())
    done = make_patches(tmp_path / "out", "SERIES=generic", f"EDID={tmp_path}/edid", tree=tree)
    assert done.returncode and f"KERNEL_TREE has moved: {path} " in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_tree_that_has_the_series_is_named(series, tmp_path):
    tree = small_tree(tmp_path / "tree")
    apply(series[1], tree)
    done = make_patches(tmp_path / "out", "SERIES=generic", tree=tree)
    assert done.returncode and f"in {PWM_BL} already" in done.stderr


def add_entry(data):
    source, found = Source(fetch("newest"), PANEL_EDP), edid.Edid(data)
    before = source.text.splitlines()
    generic.add_edp_entry(source, generic.panel_of(found), found)
    [line] = set(source.text.splitlines()) - set(before)
    return line, before[source.text.splitlines().index(line) - 1]


def test_the_edp_entry_is_sorted_and_leaves_a_shared_id_to_its_owner():
    line, previous = add_entry(unit())
    assert line.endswith('0x30ed, &delay_200_500_e50, "G156HAN02.0"),')
    assert '0x30ed, &delay_200_500_e50, "G156HAN03.0"' in previous

    line, previous = add_entry(unit('"\x80', product=0x20ed))
    assert line.endswith('0x20ed, &delay_200_500_e50, "G156HAN02.0"),')
    assert 0x2000 < int(re.search(r"0x\w+", previous)[0], 16) < 0x20ed


@pytest.mark.parametrize("data, message", [
    (EDP[0].edid, "a datasheet prints"),
    (LVDS[0].edid[:12] + b"\1" + LVDS[0].edid[13:], "is of a panel AUO 1366x768"),
    (unit("G156HAN03.0"), "cannot tell it from its entry 'G156HAN03.0'"),
    (unit("00R4M\x80B156HW3"), "cannot tell it from")], ids=["printed", "LVDS", "listed", "odd"])
def test_edids_that_give_no_entry(data, message):
    with pytest.raises(Refusal, match=message):
        add_entry(data)


# The extension has equal rows, which od and hexdump leave out.
LONG = unit(extension=b"\2\3" + bytes(125) + b"\xfb")
ROWS = [LONG[at:at + 16] for at in range(0, len(LONG), 16)]
SAVED = {
    "raw": LONG,
    "raw, read twice": LONG * 2,
    "one line": LONG.hex().upper().encode(),
    "a byte a line": LONG.hex("\n").encode(),
    "PowerShell": "\r\n".join(row.hex(" ") for row in ROWS).encode("utf-16"),
    "Notepad": "\r\n".join(row.hex(" ") for row in ROWS).encode("utf-8-sig"),
    "colours": "\n".join(f"\x1b[32m{row.hex(' ')}\x1b[0m" for row in ROWS).encode(),
    "C": f"u8 edid[] = {{ {', '.join(f'{byte:#04x}' for byte in LONG)} }};".encode(),
    "xrandr": ("eDP-1 connected\n\tEDID: \n" + "".join(f"\t\t{row.hex()}\n" for row in ROWS)
               + "\tscaling mode: Full aspect\n").encode(),
    "edid-decode": ("edid-decode (hex):\n\n" + "".join(f"{row.hex(' ')}\n" for row in ROWS[:8])
                    + "".join(f"\n{row.hex(' ')}" for row in ROWS[8:])
                    + "\n\n----------------\n\nBlock 0, Base EDID:\n").encode(),
}


@pytest.mark.parametrize("form", [*SAVED, "od -tx1", "od -Ax -tx1z", "od -An -v -tx1", "od -x",
                                  "hexdump", "hexdump -C", "xxd", "xxd -p"])
def test_an_edid_as_people_save_it(tmp_path, form):
    (tmp_path / "edid").write_bytes(
        SAVED.get(form) or subprocess.check_output(form.split(), input=LONG))
    assert edid.read(f"{tmp_path}/edid").data == LONG


@pytest.mark.parametrize("data, message", [
    (b"", "empty"), (b"no EDID", "lacks the header"), (unit()[:100], "cut off after 100 of 128"),
    (LONG[:128], "cut off after 128 of 256"), (unit()[:-1] + b"\0", "wrong checksum in block 0"),
    (f"{unit().hex()}\nHDMI\n{unit('other').hex()}".encode(), "holds 2 EDIDs")], ids=range(6))
def test_a_bad_edid_file_is_named(tmp_path, data, message):
    (tmp_path / "edid").write_bytes(data)
    with pytest.raises(Refusal, match=f"EDID is '.*edid', which .*{message}"):
        edid.read(f"{tmp_path}/edid")
