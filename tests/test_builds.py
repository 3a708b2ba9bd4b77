# SPDX-License-Identifier: GPL-2.0-only
"""The out-of-tree build, as a user runs it."""

import re
from contextlib import ExitStack
from functools import partial
from itertools import product

import pytest

from scripts.judge.limits import VLED
from tests.board.checks import TWO_CYCLES, assert_rules_kept, times_lit
from tests.cache import (ARCHES, Failure, cached_build, clean_build, copy_module_sources, fetch,
                         make, run, without_debug_info)
from tests.emulator import emulator, hosts
from tests.emulator.emulator import boot
from tests.emulator.wiring import Board, pwm_backlight
from tests.strict_build import STRICT, strict_build

MACHINES = {"arm64": "AArch64", "armhf": "ARM", "amd64": "Advanced Micro Devices X86-64"}
# Beside arm64, CI builds once for 32 bits and once without a devicetree.
OTHER_ARCHES = (("newest", "armhf"), ("6.12", "amd64"))
# What kbuild says of any module in a tree that has only had modules_prepare.
NO_SYMBOL_LIST = ("Module.symvers is missing", "undefined!", "suppressed")


def early_6_1():
    """Debian's 6.1, with other names for what reached 6.1.y after the vendors' 6.1.36."""
    debian = fetch("kernel", "6.1", "arm64")
    names = r"\b(cleanup(?=\.h)|(scoped_)?guard(?= ?\()|__free(?=\()|of_property_present)\b"

    def build(folder):
        run("cp", "-a", *(debian / name for name in ("usr", "build", "source")), folder)
        for path in (folder / "source/").rglob("*.h"):
            text = path.read_text("latin-1")
            if re.search(names, text):
                path.write_text(re.sub(names, r"hidden_\1", text), "latin-1")
        include = folder / "source/include/linux"
        (include / "cleanup.h").rename(include / "hidden_cleanup.h")
        makefile = folder / "build/Makefile"
        makefile.write_text(makefile.read_text().replace(str(debian), str(folder)))

    return cached_build("early-6.1", [str((debian / "build").resolve()), names], build) / "build"


def is_plain(module):
    """Only the full driver has parameters."""
    return run("modinfo", "-F", "parm", module) == ""


@pytest.fixture
def checkout(request):
    """A copy of the sources, and a make that runs in it."""
    with clean_build(re.sub(r"\W", "-", request.node.name)) as (folder, environment):
        copy_module_sources(folder)
        yield folder, lambda kdir, arch, *more: make("-C", folder, f"KDIR={kdir}", *ARCHES[arch],
                                                     *more, env=environment)


@pytest.fixture
def strict():
    """Opens a strict_build() for the rest of the test."""
    with ExitStack() as stack:
        yield lambda *kernel: stack.enter_context(strict_build(*kernel))


@pytest.mark.parametrize("version, arch, plain", [
    pytest.param(version, arch, plain, marks=(
        () if arch == "arm64" or (version, arch) in OTHER_ARCHES else pytest.mark.every_kernel))
    for version, arch, plain in [*product(["5.10", "6.1", "6.12", "newest"], ARCHES, [0]),
                                 *product(["6.12", "newest"], ["arm64", "armhf"], [1])]])
def test_builds_without_a_warning(strict, version, arch, plain):
    folder, build = strict(version, arch)
    newest = version == "newest"
    log = build(f"PLAIN={plain}")

    module = folder / "panel-notebook.ko"
    assert is_plain(module) == plain
    packages = run(folder / "packaging/version").split()[-2]
    assert run("modinfo", "-F", "version", module).split() == ([] if plain else [packages])
    assert not [line for line in log.splitlines() if re.search(r"\bwarning:", line, re.I)
                and not (newest and any(words in line for words in NO_SYMBOL_LIST))]
    assert f" {MACHINES[arch]}\n" in run("readelf", "-h", module)
    assert "of:N*T*Cauo,b156xtn03.4\n" in run("modinfo", "-F", "alias", module)
    assert ("lacks CONFIG_OF" in log) == (arch == "amd64" and not newest)
    if newest:
        assert "dp_aux" not in run("readelf", "-sW", module)


def test_without_the_aux_bus_and_with_the_pis_display_name(checkout):
    """Two differences of vendors' kernels, in one build. The Pi's function only logs here."""
    folder, build = checkout
    (folder / "no-aux.h").write_text("""
        #undef CONFIG_DRM_DISPLAY_DP_AUX_BUS_MODULE
        #define HAVE_BACKLIGHT_DISPLAY_NAME
        #define backlight_set_display_name(bd, name) dev_info(&(bd)->dev, "named %s", name)\n""")
    build(fetch("kernel", "6.12", "arm64") / "build", "arm64",
          *without_debug_info(f"-include {folder}/no-aux.h"))
    module = folder / "panel-notebook.ko"

    assert set(re.findall(r"\w+", run("modinfo", "-F", "depends", module))) == {
        "drm", "drm_kms_helper"}
    for board, named in (
            (Board("g156han02.0", aux_bus=False), "panel: named eDP-1"),
            (Board("b140xw03", wired=(VLED,), extra=pwm_backlight(10)), "backlight: named LVDS-1")):
        result = boot(board, "coldplug\n" + TWO_CYCLES, driver=module)
        assert_rules_kept(result)
        assert f"] backlight {named}\n" in result.log


def test_an_early_6_1_builds_and_lights(checkout):
    folder, build = checkout
    assert build(early_6_1(), "arm64", *STRICT) == ""

    assert "compat/include/linux/cleanup.h" in next(folder.rglob(".notebook_drv.o.cmd")).read_text()
    assert_rules_kept(boot(Board("g156han02.0"), "coldplug\n" + TWO_CYCLES, "6.1",
                           driver=folder / "panel-notebook.ko"))


def test_the_stand_in_for_setting_a_gpio_switches_the_sn65dsi86s(checkout, monkeypatch):
    """Its driver writes the value with the direction only once. 6.12 has its own, so hide that."""
    folder, build = checkout
    (folder / "hide.h").write_text("#undef HAVE_GPIO_SET_ERROR\n")
    build(fetch("kernel", "6.12", "arm64") / "build", "arm64",
          *without_debug_info(f"-include {folder}/hide.h"))
    monkeypatch.setattr(emulator, "boot", partial(boot, driver=folder / "panel-notebook.ko"))

    [result] = hosts.boot([(hosts.checked_board("ti-sn65dsi86", "", 80), TWO_CYCLES)])
    assert times_lit(result) == 2
    assert_rules_kept(result)


def test_an_older_kernel_gets_one_message(checkout):
    folder, build = checkout
    with pytest.raises(Failure) as failure:
        build(fetch("kernel", "5.10", "arm64") / "build", "arm64", "PATCHLEVEL=4")
    [line] = [line for line in str(failure.value).splitlines()[1:] if not line.startswith("make")]
    assert "panel-notebook needs Linux 5.10 or newer, and this kernel is 5.4" in line


@pytest.mark.parametrize("version, value, message", [
    ("6.1", "1", "PLAIN=1 needs Linux 6.12 or newer, and this kernel is 6.1"),
    ("6.12", "yes", "PLAIN is 'yes', allowed is 0 or 1")])
def test_plain_on_an_older_kernel_or_with_a_bad_value(checkout, version, value, message):
    folder, build = checkout
    with pytest.raises(Failure, match=message):
        build(fetch("kernel", version, "arm64") / "build", "arm64", f"PLAIN={value}")


def test_install_gives_the_driver_that_was_asked_for_last(strict):
    folder, build = strict("6.12")
    for plain in 1, 0, 1:
        build(f"INSTALL_MOD_PATH={folder}/root", f"PLAIN={plain}", "install")
        [module] = folder.glob("root/lib/modules/*/updates/panel-notebook.ko*")
        assert is_plain(module) == plain


def test_a_missing_option_is_named(checkout):
    folder, build = checkout
    with pytest.raises(Failure, match="needs a kernel with CONFIG_PWM CONFIG_REGULATOR"):
        build(fetch("kernel", "6.12", "arm64") / "build", "arm64",
              "CONFIG_PWM=", "CONFIG_REGULATOR=")


def test_a_wrong_kdir_is_named(checkout):
    folder, build = checkout
    with pytest.raises(Failure, match="KDIR is '/no such', which is not a kernel's build folder"):
        build("/no such", "arm64")


def test_install_into_a_targets_root_and_uninstall(strict):
    folder, build = strict("6.1")
    root = folder / "root"
    (root / "etc/initramfs-tools/hooks").mkdir(parents=True)

    def ours():
        return sorted(path.name.removesuffix(".xz") for path in root.rglob("*notebook*"))

    build(f"INSTALL_MOD_PATH={root}", "install")
    [aliases] = root.glob("lib/modules/*/modules.alias")
    # The initramfs hook, the folder of the script that finds the suppliers, and the module.
    assert ours() == ["panel-notebook", "panel-notebook", "panel-notebook.ko"]
    assert "ivo,m140nwr2" in aliases.read_text()

    build(f"INSTALL_MOD_PATH={root}", "uninstall")
    assert ours() == [] and "ivo,m140nwr2" not in aliases.read_text()


def test_sparse_and_the_board_modules_are_clean(strict):
    """On 6.12, because the newest kernel refuses Debian 12's sparse and goes on unchecked."""
    folder, build = strict("6.12")
    checked = folder / "checked"
    (folder / "check").write_text(f'#!/bin/sh\necho "$*" >>{checked}\nexec sparse "$@"\n')
    (folder / "check").chmod(0o755)

    for plain in 0, 1:
        assert build("C=1", f"CHECK={folder}/check", f"PLAIN={plain}") == ""
    assert all(str(path.relative_to(folder)) in checked.read_text()
               for path in folder.glob("drivers/**/*.c"))
    kdir = fetch("kernel", "6.12", "arm64") / "build"
    assert build("-C", kdir, f"M={folder}/tests/emulator/modules") == ""
