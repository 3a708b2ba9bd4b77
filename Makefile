# SPDX-License-Identifier: GPL-2.0-only

# Yocto passes the kernel as KERNEL_SRC.
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(shell uname -r)/build)

# After modules_prepare there is no list of the kernel's symbols to check against.
kbuild = $(MAKE) -C "$(KDIR)" M="$(CURDIR)" \
	$(shell test -e "$(KDIR)/Module.symvers" || echo KBUILD_MODPOST_WARN=1)

modules: check-kdir
	+$(kbuild) modules

check-kdir:
	@test -e "$(KDIR)/Makefile" || { \
		echo "KDIR is '$(KDIR)', which is not a kernel build folder." \
		     "Install the kernel's headers, or set KDIR." >&2; exit 1; }

clean:
	find . -name .git -prune -o -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' -o -name '.*.d' -o -name Module.symvers \
		-o -name modules.order \) -exec rm -f {} +
	rm -rf out

.PHONY: modules check-kdir clean
