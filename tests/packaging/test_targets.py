# SPDX-License-Identifier: GPL-2.0-only
"""Each target installs what it uses: it runs in a Debian that has only apt and make.

"make test" tries only patches, tables, dtbs and scripts/export. Run "make check-tools" when a
target gains a program; TESTS="-k deb" picks one target. A whole run builds both kernels again and
repeats the tests. It needs overlayfs, and keeps each root in memory.
"""

import os
import shutil

import pytest

from tests.cache import CACHE, TOP, Failure, build_folder, fetch, run
from tests.upstream.series import EMAIL, NAME, small_tree

pytestmark = pytest.mark.xdist_group("minimal-root")

SUDO = ["sudo", "--preserve-env"] if os.geteuid() else []
KEPT, PASSED = "9 of 9 rules kept", " passed, 0 failed"
# A command, what it sees of the cache, and what it must print.
QUICK = {
    "export": ("scripts/export ../linux && ls ../linux/drivers/gpu/drm/panel", "nothing",
               "notebook"),
    "patches": (f"GIT_AUTHOR_NAME='{NAME}' GIT_AUTHOR_EMAIL={EMAIL} "
                "make patches KERNEL_TREE=../linux", "nothing", "git send-email"),
    "tables": ("sed -i '/^| AUO B140XW03/d' README.md && make tables && cat README.md", "nothing",
               "| AUO B140XW03"),
    "dtbs": ("make dtbs PANEL=b140xw03", "downloads", "imx8mp-evk-b140xw03.dtb"),
}
# A finished build would hide a missing compiler. The last three may share the builds,
# because they install all that the ones before them do.
SLOW = {
    "demo": ("make demo", "nothing", KEPT),
    "deb": ("make deb", "nothing", "out/panel-notebook-dkms_"),
    "demo-imx6": ("make demo BOARD=imx6q-wandboard PANEL=b140xtn06.0", "downloads", "rules kept"),
    "demo-imx8": ("make demo BOARD=imx8mp-evk", "downloads", KEPT),
    "demo-host": ("make demo HOST=fsl-ldb", "downloads", "rules kept"),
    "demo-oldest": ("make demo KERNEL=5.10", "downloads", KEPT),
    "demo-debug": ("make demo KERNEL=debug", "downloads", KEPT),
    "bench": ("make bench", "downloads", "panel-simple"),
    "kunit": ("make kunit", "downloads", PASSED),
    "check": ("make check", "all", PASSED),
    "check-upstream": ("make check-upstream", "all", PASSED),
    "test": ("make test TESTS=--ignore=tests/packaging/test_targets.py", "all", PASSED),
}


def pytest_generate_tests(metafunc):
    if "target" in metafunc.fixturenames:
        metafunc.parametrize("target",
                             QUICK | SLOW if metafunc.config.option.every_target else QUICK)


@pytest.fixture
def in_minimal_root(tmp_path):
    shutil.copytree(TOP, tmp_path / "checkout", ignore=shutil.ignore_patterns(".git", "out"))
    small_tree(tmp_path / "linux")
    base = fetch("root", "make") / "base.tar"

    def start(command, share="nothing"):
        with build_folder("minimal-root-apt", f"running in a minimal Debian: {command}") as apt:
            return run(*SUDO, "unshare", "--mount", TOP / "tests/packaging/minimal-root", base,
                       tmp_path, apt, CACHE, share, "sh", "-c", f"cd checkout && {command}")
    return start


def test_a_target_installs_what_it_uses(in_minimal_root, target):
    command, share, wanted = (QUICK | SLOW)[target]
    said = in_minimal_root(command, share)
    assert "setup: installing, as root: " in said and wanted in said, said
    assert "not found" not in said, said


@pytest.mark.parametrize("command, package", [
    ("make", "linux-headers-"),
    ("make KDIR={}/build ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-",
     "package gcc-aarch64-linux-gnu."),
    ("make KDIR={0}/build INSTALL_MOD_PATH={0} uninstall", "package kmod."),
    ("scripts/dtbs ../linux out", "package cpp,")], ids=["headers", "compiler", "depmod", "cpp"])
def test_what_must_not_install_names_the_package(in_minimal_root, command, package):
    kernel = fetch("kernel", "6.12", "arm64")
    with pytest.raises(Failure) as failure:
        in_minimal_root(command.format(kernel), "downloads")
    assert package in str(failure.value) and "setup: installing" not in str(failure.value)
