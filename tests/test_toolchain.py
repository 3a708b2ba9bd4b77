# SPDX-License-Identifier: GPL-2.0-only
"""The build takes its tools and symbols from the kernel's build folder, wherever that is."""

import os
import shutil

import pytest

from tests.cache import (ARCHES, TOP, Failure, cached_build, clean_build, copy_module_sources,
                         fetch, make, run)
from tests.packaging.roots import PACKAGES

pytestmark = pytest.mark.xdist_group("clang")

TARGET = ARCHES["arm64"]


@pytest.fixture
def prepared():
    """6.12, because the newest kernel refuses Debian 12's clang."""
    config, tools = TOP / "tests/minimal.config", [*TARGET, "CC=clang", "LD=ld.lld"]

    def build(folder):
        make("-C", fetch("source", "6.12"), f"O={folder}", *tools, f"KCONFIG_ALLCONFIG={config}",
             "allnoconfig")
        make("-C", folder, *tools, "modules_prepare")

    return cached_build("prepared-clang", [config, run("clang", "--version")], build)


def test_make_takes_clang_and_checks_the_symbols_in_yoctos_layout(prepared, tmp_path):
    """module.bbclass passes the source as KERNEL_SRC, and the build folder as O."""
    run("cp", "-a", prepared, output := tmp_path / "output")
    with clean_build("module-by-clang") as (folder, environment):
        copy_module_sources(folder)
        said = make("-C", folder, f"KDIR={output}", *TARGET, "W=1", "KCFLAGS=-Werror",
                    env=environment)
        assert "compiler differs" not in said
        comment = run("readelf", "-p", ".comment", folder / "panel-notebook.ko")
        assert "clang version" in comment and "GCC" not in comment
        assert "ld.lld" in (folder / ".panel-notebook.ko.cmd").read_text()

        (output / "Module.symvers").touch()
        for name in "O", "KBUILD_OUTPUT":
            (folder / "Module.symvers").unlink(missing_ok=True)
            with pytest.raises(Failure, match='ERROR: modpost: "\\w+" .* undefined!'):
                make("-C", folder, f"KERNEL_SRC={fetch('source', '6.12')}", f"{name}={output}",
                     *TARGET, "W=1", "KCFLAGS=-Werror", env=environment)


def test_dkms_takes_the_kernels_own_version_of_clang(prepared, tmp_path):
    """Debian's DKMS, with folders of its own, on a host whose plain "clang" does not serve."""
    run("tar", "-C", tmp_path, "-xf", fetch("root", *PACKAGES) / "base.tar", "./usr/sbin/dkms")
    (tmp_path / "usr/sbin/clang").symlink_to("/bin/false")
    with clean_build("dkms-by-clang") as (folder, environment):
        copy_module_sources(source := folder / "panel-notebook-1.0")
        shutil.copy(TOP / "dkms.conf", source)
        (folder / "dkms").mkdir()
        # DKMS's "strip" is the host's, and modules_prepare leaves no list of symbols.
        with open(source / "dkms.conf", "a") as conf:
            conf.write("STRIP[0]=no\n")
        run("env", *TARGET, "KBUILD_MODPOST_WARN=1",
            "dkms", "build", "panel-notebook/1.0", "-k", "6.12.0", "--no-depmod",
            "--kernelsourcedir", prepared, "--sourcetree", folder, "--dkmstree", folder / "dkms",
            env=environment | {"PATH": f"{tmp_path}/usr/sbin:{environment['PATH']}"})

        [module] = folder.glob("dkms/*/1.0/6.12.0/*/module/panel-notebook.ko")
        assert "clang version" in run("readelf", "-p", ".comment", module)
        assert run("modinfo", "-F", "version", module).startswith("1.0+20")


@pytest.mark.parametrize("options, given, wanted", [
    ("CC_IS_GCC=y LD_IS_BFD=y AS_IS_GNU=y", [], ""),
    ("CC_IS_GCC=y LD_IS_LLD=y LLD_VERSION=990001", [], "LD=ld.lld-99"),
    ("CC_IS_CLANG=y CLANG_VERSION=980001 AS_IS_GNU=y", [], "CC=clang LLVM_IAS=0"),
    ("CC_IS_CLANG=y CLANG_VERSION=990001 AS_IS_LLVM=y LD_IS_LLD=y", ["LD=mine"],
     "CC=clang-99 LD=mine LLVM_IAS=1"),
    ("CC_IS_CLANG=y LD_IS_LLD=y", ["CC=mine"], "CC=mine"),
    ("CC_IS_CLANG=y LD_IS_LLD=y", ["LLVM=-17"], "")])
def test_what_kbuild_is_told(tmp_path, options, given, wanted):
    (tmp_path / "include/config").mkdir(parents=True)
    (tmp_path / "include/config/auto.conf").write_text(
        "".join(f"CONFIG_{option}\n" for option in options.split()))
    (tmp_path / "Makefile").write_text(
        "modules:\n\t@echo $(foreach name,CC LD LLVM_IAS,"
        "$(if $(filter command,$(origin $(name))),$(name)=$($(name))))\n")
    for program in "clang-99", "ld.lld-99":
        (tmp_path / program).symlink_to("/bin/true")
    assert make("-C", TOP, f"KDIR={tmp_path}", *given,
                env=os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}"}).strip() == wanted
