# SPDX-License-Identifier: GPL-2.0-only
"""scripts/export into a kernel that is older than the driver, and has no modules.

CI only compiles the driver inside 5.10. "make check-built-in" builds and boots three whole kernels,
which takes 10 minutes or more on two cores the first time.
"""

import re

import pytest

from tests.board.checks import TWO_CYCLES, assert_rules_kept, times_lit
from tests.cache import DRIVER, TOP, Failure, make, run
from tests.emulator import built_in
from tests.emulator.wiring import Board
from tests.kunit import KERNEL_WARNING


@pytest.mark.whole_kernel
@pytest.mark.parametrize("version", built_in.VERSIONS)
def test_the_whole_kernel_lights_both_kinds_of_panel(version):
    for board in Board("b140xw03"), Board("g156han02.0", aux_bus=version != "5.10"):
        result = built_in.boot(version, board,
                               "wait_for_card; test ! -e /proc/modules\n" + TWO_CYCLES)

        assert f"Linux version {version}." in result.console
        assert not KERNEL_WARNING.findall(result.console), result.console
        assert times_lit(result) == 2, result.console
        assert_rules_kept(result)
        assert result.messages == []


def test_the_driver_compiles_as_part_of_the_oldest():
    with built_in.exported(built_in.VERSIONS[0]) as (build, kbuild):
        assert make(*kbuild, f"{DRIVER}/") == ""
        symbols = run("aarch64-linux-gnu-nm", build / DRIVER / "built-in.a")

    assert "initcall" in symbols and "notebook_module" not in symbols


def test_an_exported_tree_switches_between_the_two_drivers():
    for plain in True, False, True:
        with built_in.exported("6.12", plain) as (build, kbuild):
            assert make(*kbuild, f"{DRIVER}/") == ""
            symbols = run("aarch64-linux-gnu-nm", build / DRIVER / "built-in.a")
            strings = run("aarch64-linux-gnu-readelf", "-p.modinfo", build / DRIVER / "built-in.a")

        assert "initcall" in symbols and ("debugfs" not in symbols) == plain
        packages = run(TOP / "packaging/version").split()[-2]
        assert re.findall(r"\.version=(\S+)", strings) == ([] if plain else [packages])


@pytest.mark.parametrize("version, plain, message", [
    ((5, 4), "0", "is Linux 5.4, allowed is 5.10 or newer"),
    ((6, 6), "1", "is Linux 6.6, allowed with PLAIN=1 is 6.12 or newer"),
    ((6, 12), "yes", "PLAIN is 'yes', allowed is 0 or 1")])
def test_an_old_tree_or_a_bad_plain_is_refused_and_left_alone(tmp_path, version, plain, message):
    (tmp_path / DRIVER.parent).mkdir(parents=True)
    (tmp_path / DRIVER.parent / "Kconfig").touch()
    (tmp_path / "Makefile").write_text("VERSION = %d\nPATCHLEVEL = %d\nSUBLEVEL = 9\n" % version)

    with pytest.raises(Failure, match=re.escape(message)):
        run("env", f"PLAIN={plain}", built_in.EXPORT, tmp_path)
    assert not (tmp_path / DRIVER).exists()
