# SPDX-License-Identifier: GPL-2.0-only
"""Each way to install, in a scratch root; then the module that it built lights a panel."""

import os
import shutil

import pytest

from tests.board.checks import TWO_CYCLES, assert_rules_kept
from tests.cache import TOP, build_folder, fetch, run
from tests.emulator import devicetree, kernels, plain
from tests.emulator.emulator import boot
from tests.emulator.wiring import Board
from tests.packaging.roots import PACKAGES

HERE = TOP / "tests/packaging"
SUDO = ["sudo"] if os.geteuid() else []


def pretend_to_be_a_pi(folder):
    """The scratch root takes the folder "sys" for its /sys."""
    run("dtc", "-o", folder / "pi.dtb", "-O", "dtb", input="""/dts-v1/; / {
        pwm: pwm { compatible = "brcm,bcm2835-pwm"; #pwm-cells = <3>; };
        panel { compatible = "auo,b140xw03"; pwms = <&pwm 0 1000000 0>;
            port { in: endpoint { remote-endpoint = <&out>; }; }; };
        encoder { compatible = "lvds-encoder";
            port { out: endpoint { remote-endpoint = <&in>; }; }; }; };""")
    devicetree.write_as_sysfs(devicetree.read(folder / "pi.dtb"), folder / "sys")


@pytest.mark.xdist_group("packages")
@pytest.mark.parametrize("way", ["package", "make", "dkms"])
def test_install_boot_and_remove(tmp_path, upstream, request, way):
    shutil.copytree(upstream, tmp_path / "upstream")
    if way == "package":
        shutil.copytree(request.getfixturevalue("debs_of_a_clone"), tmp_path, dirs_exist_ok=True)

    shutil.copy(plain.module(kernels.kernel("6.12")), tmp_path / "kernels-own.ko")
    pretend_to_be_a_pi(tmp_path)

    base = fetch("root", *PACKAGES) / "base.tar"
    with build_folder(f"ccache-of-{way}", f"installing by {way} in a scratch root") as ccache:
        run(*SUDO, "unshare", "--mount", HERE / "scratch-root", base,
            fetch("kernel", "6.12", "arm64"), tmp_path, ccache,
            "/srv/test/upstream/tests/packaging/install-and-remove", way)

    [module] = tmp_path.glob("panel-notebook.ko*")
    assert "vdd_off_delay_ms" in run("modinfo", "-F", "parm", module), "it is not the full driver"
    # DKMS copies a clone without its .git and its files' times.
    wanted = "1.0+20" if way == "dkms" else "1.0+20261221.120000\n"
    assert run("modinfo", "-F", "version", module).startswith(wanted)
    assert_rules_kept(boot(Board("b140xw03"), "coldplug\n" + TWO_CYCLES, driver=module))
