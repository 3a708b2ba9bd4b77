# SPDX-License-Identifier: GPL-2.0-only
"""What "make deb" makes: the version, Debian's policy, and the tools when they are installed."""

import gzip
import os
import re
import shutil

import pytest

from tests.cache import CACHE, TOP, build_folder, fetch, make, run
from tests.judge.scope import Bench, as_csv

pytestmark = pytest.mark.xdist_group("packages")

SUDO = ["sudo", "--preserve-env"] if os.geteuid() else []


def test_the_tools_work_installed(tmp_path, debs_of_a_clone):
    make("-C", TOP, "deb", f"OUT={tmp_path}/here")
    shutil.copytree(debs_of_a_clone, tmp_path / "clone")
    shutil.copytree(TOP / "tests/capture-v1", tmp_path / "archive")
    shutil.copy(TOP / "tests/packaging/use-tools", tmp_path)
    run("dtc", "-qq", "-o", tmp_path / "board.dtb", TOP / "tests/judge/small-board.dts")
    ms = Bench().times(10000)
    (tmp_path / "scope.csv").write_text(as_csv(ms, Bench().sample(ms)))
    run("chmod", "-R", "a+rX", tmp_path)

    base = fetch("root", "make") / "base.tar"
    with build_folder("minimal-root-apt", "installing the tools in a minimal Debian") as apt:
        said = run(*SUDO, "unshare", "--mount", TOP / "tests/packaging/minimal-root", base,
                   tmp_path, apt, CACHE, "nothing", "./use-tools")
    assert said.count("\nPASS: 13 of 13") == 2


@pytest.mark.parametrize("command", ["panel-judge", "panel-capture"])
def test_the_manual_page_has_each_option(tmp_path, debs_of_a_clone, command):
    run("dpkg-deb", "-x", *debs_of_a_clone.glob("*-tools_*.deb"), tmp_path)
    usr = tmp_path / "usr"
    page = gzip.decompress((usr / f"share/man/man1/{command}.1.gz").read_bytes())
    page = page.decode().replace("\\-", "-")
    options = set(re.findall(r"^ +(-[-\w]+)", run(usr / "bin" / command, "-h"), re.M)) - {"-h"}
    assert len(options) > 4 and options <= set(re.findall(r" (-[-\w]+)", page))
    [manual] = re.findall(r"/usr/(share/doc/\S+)", page)
    assert (usr / manual).is_file()


@pytest.mark.parametrize("package", ["dkms", "tools"])
def test_the_packaged_manual_has_no_dead_link(tmp_path, debs_of_a_clone, package):
    run("dpkg-deb", "-x", *debs_of_a_clone.glob(f"*-{package}_*.deb"), tmp_path)
    targets = [page.parent / link for page in tmp_path.rglob("*.md")
               for link in re.findall(r"\]\((?!\w+:)([^)#]+)", page.read_text())]
    assert [target for target in targets if not target.exists()] == []
    assert {"README.md", "wiring.md", "dts", "b140xw03.svg"} <= {each.name for each in targets}


def test_lintian(debs_of_a_clone):
    debs = list(debs_of_a_clone.glob("*_1.0+20261221.120000_all.deb"))
    assert len(debs) == 2
    run("lintian", "--fail-on=error,warning", *debs)


def test_the_version_grows_in_a_checkout_and_in_its_archives(tmp_path, upstream, commit):
    def version(folder):
        return run(folder / "packaging/version").split()[-2]

    def of_archive(name):
        run("git", "-C", clone, "archive", f"--prefix={name}/", "-o", tmp_path / "a.tar", "HEAD")
        run("tar", "-C", tmp_path, "-xf", tmp_path / "a.tar")
        return version(tmp_path / name)

    run("git", "clone", upstream, clone := tmp_path / "clone")
    assert version(clone) == of_archive("first") == "1.0+20261221.120000"
    (clone / "README.md").write_text("changed")
    run("touch", "-d", "2098-01-02 03:04:05Z", clone / "README.md")
    assert version(clone) == "1.0+20980102.030405"
    commit(clone, "2026-12-21T08:00:01-04:00")
    assert version(clone) == of_archive("second") == "1.0+20261221.120001"

    shutil.rmtree(clone / ".git")
    run("touch", "-d", "2099-01-02 03:04:05Z", clone / "README.md")
    # A build must not change the version, or the next make would build again.
    run("touch", "-d", "2100-01-01", "compat/version.o", "compat/.version.o.cmd", "Module.symvers",
        "make.log", cwd=clone)
    assert version(clone) == "1.0+20990102.030405"


def test_make_deb_asks_for_what_the_source_package_needs():
    """Debian 11 and Ubuntu 22.04 have no dh-dkms; their dkms provides dh-sequence-dkms."""
    [needed] = re.findall(r"\bdh-[-\w]+", (TOP / "debian/control").read_text())
    assert re.findall(r" (dh-[-\w]+)", run("make", "-snC", TOP, "deb")) == [needed]


def test_dkms_skips_what_the_build_refuses():
    [needed] = re.findall(r"^needed := (.*)", (TOP / "compat/options.mk").read_text(), re.M)
    options, pattern = run("bash", "-c", '. ./dkms.conf; echo "$BUILD_EXCLUSIVE_CONFIG"; '
                           'echo "$BUILD_EXCLUSIVE_KERNEL"', cwd=TOP).splitlines()
    assert options.replace("CONFIG_", "") == needed
    kernels = ["4.19.0", "5.4.0-1", "5.9.16", "5.10.0-9-arm64", "6.1.0", "7.3-rc1", "10.0.1"]
    assert [each for each in kernels if re.match(pattern, each)] == kernels[3:]
