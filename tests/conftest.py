# SPDX-License-Identifier: GPL-2.0-only
import os
from pathlib import Path

import pytest

from tests.board import emulator
from tests.kunit import KERNEL_WARNING
from tests.series import write


def pytest_addoption(parser):
    parser.addoption("--edid-dir", type=Path, help="more EDIDs to test, as *.hex files")


def pytest_generate_tests(metafunc):
    """Debian's two kernels, unless the test names others with the mark `kernels`."""
    if "kernel" in metafunc.fixturenames:
        mark = metafunc.definition.get_closest_marker("kernels")
        metafunc.parametrize("kernel", mark.args if mark else ("6.12", "6.1"))


@pytest.fixture
def boot(kernel):
    """Boots the board on each kernel in turn. Any kernel warning fails the test."""
    def boot_without_warnings(board, scenario, **options):
        result = emulator.boot(board, scenario, kernel, **options)
        assert not KERNEL_WARNING.findall(result.console), result.log
        return result
    return boot_without_warnings


@pytest.fixture(scope="session")
def series(tmp_path_factory):
    """The driver's cover letter and patches."""
    return write(tmp_path_factory.mktemp("series"))


def pytest_unconfigure(config):
    """End with the totals. A skipped test is not a pass, and each KUnit case counts."""
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if not reporter or os.environ.get("PYTEST_XDIST_WORKER"):
        return
    passed = sum(dict(report.user_properties).get("cases", 1)
                 for report in reporter.stats.get("passed", []))
    failed = sum(len(reporter.stats.get(kind, [])) for kind in ("failed", "error", "skipped"))
    print(f"{passed} passed, {failed} failed")
