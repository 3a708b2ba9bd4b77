# SPDX-License-Identifier: GPL-2.0-only
import os
from pathlib import Path

import pytest

from tests import progress
from tests.emulator import demo, emulator
from tests.kunit import KERNEL_WARNING
from tests.upstream.series import once_a_run


def pytest_addoption(parser):
    parser.addoption("--edid-dir", type=Path, help="more EDIDs to test, as *.hex files")
    parser.addoption("--kernel", help="boot on this kernel alone")
    parser.addoption("--every-target", action="store_true",
                     help="run the slow targets in a minimal Debian too")


def pytest_configure():
    """Nothing is captured yet, so this is the standard error that the user sees."""
    progress.terminal = os.fdopen(os.dup(2), "w")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than the cores, which would idle while a test waits for a download or a lock."""
    return len(os.sched_getaffinity(0)) + 1


def pytest_collection_modifyitems(config, items):
    """The tests of a group run in turn, so they start first, and do not end alone."""
    if only := config.getoption("kernel"):
        items[:] = [item for item in items
                    if "kernel" not in item.fixturenames or item.callspec.params["kernel"] == only]
    items.sort(key=lambda item: not item.get_closest_marker("xdist_group"))


def pytest_generate_tests(metafunc):
    """Debian's two kernels, unless the test names others with the mark `kernels`."""
    if "kernel" in metafunc.fixturenames:
        mark = metafunc.definition.get_closest_marker("kernels")
        metafunc.parametrize("kernel", mark.args if mark else
                             ("6.12", pytest.param("6.1", marks=pytest.mark.every_kernel)))


@pytest.fixture
def boot(kernel):
    """Boots the board on each kernel in turn. Any kernel warning fails the test."""
    def boot_without_warnings(board, scenario, **options):
        result = emulator.boot(demo.for_kernel(board, kernel), scenario, kernel, **options)
        assert not KERNEL_WARNING.findall(result.console), result.log
        return result
    return boot_without_warnings


@pytest.fixture(scope="session")
def series(tmp_path_factory):
    """The driver's cover letter and patches."""
    ours = tmp_path_factory.getbasetemp()
    return once_a_run((ours.parent if os.environ.get("PYTEST_XDIST_WORKER") else ours) / "series")


def pytest_unconfigure(config):
    """End with the totals. A skipped test is not a pass, and each KUnit case counts."""
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if not reporter or os.environ.get("PYTEST_XDIST_WORKER"):
        return
    passed = sum(dict(report.user_properties).get("cases", 1)
                 for report in reporter.stats.get("passed", []))
    failed = sum(len(reporter.stats.get(kind, [])) for kind in ("failed", "error", "skipped"))
    print(f"{passed} passed, {failed} failed")
