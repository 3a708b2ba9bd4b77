# SPDX-License-Identifier: GPL-2.0-only

help-text := \
	"modules          build panel-notebook.ko (KDIR, ARCH, CROSS_COMPILE); the default." \
	"                 PLAIN=1 picks the plain driver, here and in install, demo and bench" \
	"install          install it (also INSTALL_MOD_PATH); uninstall removes it" \
	"deb              make the DKMS package and panel-notebook-tools (OUT)" \
	"demo             light a panel on the emulated board (PANEL, KERNEL, DRIVER, HPD_MS, OUT)," \
	"                 wired as in your board's devicetree or your own node (DTB, DTS, INVERTER)," \
	"                 behind a real display driver (HOST, PARAMS)," \
	"                 or on an emulated SoC with our overlay (BOARD, KERNEL_TREE, TIMING)" \
	"bench            measure it beside the stock drivers (KERNEL)" \
	"check            the quick check: linters, KUnit, the tests of the judge, a boot of each panel" \
	"test             run the linters and all tests (EDID_DIR, TESTS)" \
	"kunit            run the KUnit suites alone, with line coverage (KUNIT_ARGS)" \
	"tables           rewrite all that follows from panels/, in the manual, the bindings and dts/," \
	"                 and the manual's waveform" \
	"dtbs             apply the overlays in dts/ to their boards (KERNEL_TREE, OUT, BOARD, PANEL, TIMING)" \
	"patches          write a series for upstream (KERNEL_TREE, OUT, SERIES=generic," \
	"                 SIGNOFF=1, ASSISTED_BY=1, HARDWARE, EDID, REROLL=2)" \
	"check-upstream   check both series against the newest kernel" \
	"check-all        test and check-upstream in one run, as CI does (EDID_DIR, TESTS)" \
	"check-built-in   export the driver into 5.10, 6.1 and 6.12, build each whole, and boot it" \
	"check-hosts      run each panel behind each host, on each kernel that has it (TESTS)" \
	"check-kernels    repeat the builds and the boots on the kernels that CI leaves out (TESTS)" \
	"check-tools      run each target in a minimal Debian, to prove its packages (TESTS)" \
	"clean            remove what was built in this folder"

# Yocto passes the kernel as KERNEL_SRC.
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(shell uname -r)/build)
# Some shells and build systems export these names for their own ends.
BOARD :=
DTB :=
DTS :=
HOST :=
INVERTER :=
PLAIN :=
DRIVER ?= panel-notebook
KERNEL ?= 6.12
HPD_MS ?= 80
OUT ?= out

ifneq ($(filter-out 0 1,$(PLAIN))$(word 2,$(PLAIN)),)
$(error PLAIN is '$(PLAIN)', allowed is 0 or 1)
endif

# A variable's value as one word for the shell, whatever is in it.
quote = '$(subst ','\'',$(value $(1)))'
kdir = '$(subst ','\'',$(KDIR))'

# The kernel's configuration and symbols are in KDIR, unless O or KBUILD_OUTPUT names
# another folder, as under Yocto. kbuild takes a relative one from KDIR.
given = $(filter command,$(origin $(1)))
output = $(if $(call given,O),$(O),$(KBUILD_OUTPUT))
output-path = $(if $(filter /%,$(firstword $(output))),,$(KDIR)/)$(output)
build-folder = '$(subst ','\'',$(output-path))'

# The kernel's own tools, but for those that the user names. CC or LLVM names them all.
toolchain = $(if $(LLVM)$(call given,CC),,$(foreach tool, \
	$(shell sh packaging/toolchain $(build-folder)), \
	$(if $(call given,$(firstword $(subst =, ,$(tool)))),,$(tool))))

# Debian's Python, which has the packages that scripts/setup installs.
python := PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3
pytest := $(python) -m pytest -q -n auto --dist loadgroup
tools := scripts/setup tools
board-tools := python3 cpio cpp device-tree-compiler gcc gcc-aarch64-linux-gnu \
	gcc-12-aarch64-linux-gnu kmod libelf1 pahole python3-charset-normalizer qemu-system-arm \
	xz-utils
soc-tools := gcc-arm-linux-gnueabihf gcc-12-arm-linux-gnueabihf qemu-user
kernel-tools := python3 bc bison flex g++ gcc git libelf-dev libssl-dev rsync xz-utils
deb-tools := build-essential debhelper dh-sequence-dkms
pytest-tools := python3-pytest python3-pytest-xdist
# checkpatch.pl checks licences with the two modules.
shared-tools := $(board-tools) $(kernel-tools) $(pytest-tools) ccache python3-git python3-ply
check-tools := $(shared-tools) flake8 gtkwave mypy python3-numpy shellcheck sigrok-cli sparse \
	python3-libfdt universal-ctags
test-tools := $(check-tools) $(deb-tools) $(soc-tools) clang e2fsprogs lintian lld mmdebstrap \
	mount
upstream-tools := $(shared-tools) b4 bsdextrautils patch python3-ruamel.yaml python3-yaml xxd \
	yamllint
quick-tests := tests/test_kunit.py tests/test_lint.py tests/test_design.py \
	tests/test_builds.py::test_sparse_and_the_board_modules_are_clean \
	tests/judge tests/test_new_panel.py::test_what_make_tables_writes_is_fresh \
	tests/board/test_panels.py::test_demo_keeps_every_rule_and_debugfs_agrees \
	tests/board/test_plain_lifecycle.py::test_the_demo
plain-option := $(if $(filter 1,$(PLAIN)),--plain)
test-options = $(TESTS) $(if $(EDID_DIR),--edid-dir=$(call quote,EDID_DIR))

# The targets for a board install nothing. After a failure, name the packages that may be why.
compiler-package = gcc$(if $(CROSS_COMPILE),-$(subst _,-,$(notdir $(CROSS_COMPILE:-=))))
compiler = $(or $(patsubst CC=%,%:clang,$(filter CC=%,$(toolchain))), \
	'$(CROSS_COMPILE)gcc:$(compiler-package)')
linker = $(patsubst LD=%,%:lld,$(filter LD=%,$(toolchain)))
name-missing = { for pair in $(1); do \
	PATH=$$PATH:/usr/sbin:/sbin command -v "$${pair%:*}" >/dev/null || \
	echo "$${pair%:*} is missing. Debian has it in the package $${pair\#\#*:}." >&2; \
	done; exit 1; }

# After modules_prepare there is no list of the kernel's symbols to check against.
kbuild = $(MAKE) -C $(kdir) M="$$PWD" PLAIN=$(PLAIN) $(toolchain) \
	$(shell test -e $(build-folder)/Module.symvers || echo KBUILD_MODPOST_WARN=1)

modules modules_install: check-kdir
	+@$(kbuild) $@ || $(call name-missing,$(compiler) $(linker))

install: modules
	+@$(kbuild) INSTALL_MOD_DIR=updates DEPMOD=true modules_install || \
		$(call name-missing,xz:xz-utils)
	@packaging/register add $(build-folder) $(call quote,INSTALL_MOD_PATH) || \
		$(call name-missing,depmod:kmod)

uninstall: check-kdir
	@packaging/register remove $(build-folder) $(call quote,INSTALL_MOD_PATH) || \
		$(call name-missing,depmod:kmod)

check-kdir:
	@test -e $(kdir)/Makefile || { \
		printf "KDIR is '%s', which is not a kernel's build folder. %s\n" $(kdir) \
		       "Install its headers (Debian's linux-headers-$$(uname -r)), or set KDIR." >&2; \
		exit 1; }

deb:
	@$(tools) $(deb-tools)
	@packaging/build-deb $(call quote,OUT)

demo:
	@$(tools) $(board-tools) python3-libfdt $(if $(filter debug,$(KERNEL)),$(kernel-tools)) \
		$(if $(BOARD)$(filter imx-ldb,$(HOST)),$(soc-tools))
	@$(python) -m tests.emulator.demo --panel=$(call quote,PANEL) --driver=$(call quote,DRIVER) \
		--kernel=$(call quote,KERNEL) --hpd-ms=$(call quote,HPD_MS) --out=$(call quote,OUT) \
		--board=$(call quote,BOARD) --host=$(call quote,HOST) --params=$(call quote,PARAMS) \
		--kernel-tree=$(call quote,KERNEL_TREE) --timing=$(call quote,TIMING) \
		--dts=$(call quote,DTS) --dtb=$(call quote,DTB) --inverter=$(call quote,INVERTER) \
		$(plain-option)

bench:
	@$(tools) $(board-tools)
	@$(python) -m tests.emulator.bench --kernel=$(call quote,KERNEL) $(plain-option)

check:
	@$(tools) $(check-tools)
	@$(pytest) --kernel=6.12 $(quick-tests)

test:
	@$(tools) $(test-tools)
	@$(pytest) --ignore=tests/upstream $(test-options)

kunit:
	@$(tools) $(kernel-tools)
	@$(python) -m tests.kunit $(KUNIT_ARGS)

check-upstream:
	@$(tools) $(upstream-tools)
	@$(pytest) tests/upstream

check-all:
	@$(tools) $(test-tools) $(upstream-tools)
	@$(pytest) $(test-options)

check-built-in:
	@$(tools) $(board-tools) $(kernel-tools) $(pytest-tools)
	@$(pytest) -m whole_kernel tests/board/test_built_in.py $(TESTS)

check-hosts:
	@$(tools) $(board-tools) $(kernel-tools) $(pytest-tools)
	@$(pytest) tests/board/sweep_hosts.py $(TESTS)

check-kernels:
	@$(tools) $(test-tools)
	@$(pytest) -m every_kernel --ignore=tests/upstream $(TESTS)

check-tools:
	@$(tools) $(pytest-tools) mmdebstrap mount
	@$(pytest) --every-target tests/packaging/test_targets.py $(TESTS)

tables:
	@scripts/setup programs python3
	@PYTHONDONTWRITEBYTECODE=1 python3 -m scripts.tables

dtbs:
	$(if $(value DTS)$(value DTB),$(error make dtbs takes neither DTS nor DTB: it builds the \
		overlays in dts/. To try your own devicetree, give it to make demo))
	@scripts/setup programs cpp $(addsuffix :device-tree-compiler,dtc fdtget fdtoverlay)
	@tree=$(if $(KERNEL_TREE),$(call quote,KERNEL_TREE),$$(scripts/setup newest)) && \
		scripts/dtbs "$$tree" $(call quote,OUT) $(call quote,BOARD) $(call quote,PANEL) \
			$(call quote,TIMING)

patches:
	@scripts/setup programs git perl python3 rsync
	@$(if $(value HARDWARE)$(value EDID),python3 -c 'import charset_normalizer' 2>/dev/null || \
		$(tools) python3-charset-normalizer)
	@PYTHONDONTWRITEBYTECODE=1 python3 -m scripts.patches --series=$(call quote,SERIES) \
		--signoff=$(call quote,SIGNOFF) --assisted-by=$(call quote,ASSISTED_BY) \
		--hardware=$(call quote,HARDWARE) --edid=$(call quote,EDID) \
		--reroll=$(call quote,REROLL) -- $(call quote,KERNEL_TREE) $(call quote,OUT)

clean:
	find . -name .git -prune -o -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' -o -name '.*.d' -o -name Module.symvers \
		-o -name modules.order \) -exec rm -f {} +
	rm -rf out

help:
	@printf '%s\n' $(help-text)

.PHONY: modules modules_install install uninstall check-kdir deb demo bench check test kunit \
	check-upstream check-all check-built-in check-hosts check-kernels check-tools tables dtbs \
	patches clean help
