# SPDX-License-Identifier: GPL-2.0-only
"""scripts/setup on hosts other than this one. Nothing is downloaded or installed."""

import hashlib
import os

import pytest

from tests.cache import TOP, Failure, run


@pytest.fixture
def setup(tmp_path):
    """On a host whose apt has no source, and whose dpkg has Debian 13's libelf."""
    (tmp_path / "status").write_text("".join(
        f"Package: {name}\nStatus: {status}\nVersion: 1\nArchitecture: all\nProvides: {provides}\n"
        "Maintainer: none\nDescription: none\n\n" for name, status, provides in [
            ("libelf1t64", "install ok installed", "libelf1 (= 0.192-4), libelf"),
            ("removed", "deinstall ok config-files", "gone")]))
    (tmp_path / "apt.conf").write_text(
        f'Dir::Etc::SourceList "/dev/null"; Dir::Etc::SourceParts "{tmp_path}/none";\n')
    (tmp_path / "none").mkdir()
    environment = {name: value for name, value in os.environ.items() if "MIRROR" not in name} | {
        "DPKG_ADMINDIR": str(tmp_path), "APT_CONFIG": str(tmp_path / "apt.conf")}
    return lambda *arguments, **more: run(TOP / "scripts/setup", *arguments, env=environment | more)


def test_a_provided_package_counts_as_installed(setup, tmp_path):
    for program in ("apt-get", "sudo"):
        (tmp_path / program).symlink_to("/bin/true")
    path = f"{tmp_path}:{os.environ['PATH']}"

    assert setup("tools", "libelf1", "libelf1t64", PATH=path) == ""
    assert setup("tools", "libelf1", "libel", "removed", "gone", PATH=path) == (
        "setup: installing, as root: libel removed gone\n")


def test_a_host_without_debian_is_told_to_name_a_mirror(setup):
    with pytest.raises(Failure, match="set DEBIAN_MIRROR to the address of a Debian mirror"):
        setup("sources", "bookworm")
    with pytest.raises(Failure, match="DEBIAN_MIRROR is 'a b', allowed is one address"):
        setup("sources", "bookworm", DEBIAN_MIRROR="a b")


@pytest.mark.parametrize("more, security", [
    ({}, "file:/mirror/debian-security"),
    ({"DEBIAN_SECURITY_MIRROR": "file:/other"}, "file:/other")])
def test_a_named_mirror_is_used(setup, more, security):
    lines = setup("sources", "bookworm", DEBIAN_MIRROR="file:/mirror/debian/", **more).splitlines()
    assert [line.split()[2:4] for line in lines] == [["file:/mirror/debian/", "bookworm"],
                                                     [security, "bookworm-security"]]


def test_a_debian_host_without_a_security_source_uses_the_one_beside_its_mirror(setup, tmp_path):
    packages = b"Package: any\nVersion: 1\nArchitecture: all\n"
    (tmp_path / "debian").mkdir()
    (tmp_path / "debian/Packages").write_bytes(packages)
    (tmp_path / "debian/Release").write_text(
        "Label: Debian\nDate: Thu, 01 Jan 2026 00:00:00 UTC\n"
        f"SHA256:\n {hashlib.sha256(packages).hexdigest()} {len(packages)} Packages\n")
    (tmp_path / "none/host.list").write_text(f"deb [trusted=yes] file:{tmp_path}/debian ./\n")
    (tmp_path / "lists/partial").mkdir(parents=True)
    with open(tmp_path / "apt.conf", "a") as conf:
        conf.write(f'Dir::State::Lists "{tmp_path}/lists"; Dir::Cache "{tmp_path}";\n')
    run("apt-get", "update", env=os.environ | {"APT_CONFIG": str(tmp_path / "apt.conf")})

    assert f" file:{tmp_path}/debian-security bookworm-security " in setup("sources", "bookworm")
