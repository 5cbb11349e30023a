# SPDX-License-Identifier: GPL-2.0-only
# The commands. Kbuild has the rules for the modules; "make help" lists the rest.

KVER ?= $(shell uname -r)
# Yocto names the kernel KERNEL_SRC.
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(KVER)/build)
# Ahead of the kernel's own modules, one of which is also called max6959.
INSTALL_MOD_DIR ?= updates

# What users type reaches the scripts as text, through the environment.
override OVERLAY := $(value OVERLAY)
override INCLUDE := $(value INCLUDE)
override SUITE := $(value SUITE)
override SHARE := $(value SHARE)
override RUN := $(value RUN)
export OVERLAY INCLUDE SUITE SHARE RUN KDIR

kbuild = $(MAKE) -C "$$KDIR" M="$$PWD"

.PHONY: modules modules_install kernel-headers install-source clean dtbs deb install uninstall \
	dkms-install dkms-uninstall demo shell check test test-all bench stress coverage help

modules: kernel-headers
	+$(kbuild) modules
	@test -s modules.order || echo "No driver was built: the kernel has no CONFIG_LEDS_CLASS."

modules_install: kernel-headers
	+$(kbuild) INSTALL_MOD_DIR=$(INSTALL_MOD_DIR) modules_install

kernel-headers:
	@test -e "$$KDIR/Makefile" || { echo "error: there are no kernel headers in $$KDIR;" \
		"install linux-headers-$(KVER), or set KDIR" >&2; exit 1; }
	@case "$$PWD" in *[\ :]*) echo "error: Kbuild cannot build in \"$$PWD\";" \
		"move it to a path without spaces and colons" >&2; exit 1;; esac

# Copies what a build needs. A folder of a kernel tree, whose parent has a Kconfig file, also gets
# the KUnit suites and the simulated board that they use.
install-source:
	@test -n "$$SOURCE_DIR" || { echo "error: set SOURCE_DIR" >&2; exit 1; }
	@mkdir -p "$$SOURCE_DIR"
	@tests=; [ ! -e "$$SOURCE_DIR/../Kconfig" ] || \
		tests='.kunitconfig tests/kunit tools/board/modules.mk tools/board/sim'; \
	find Kbuild Kconfig dkms.conf drivers include $$tests -type f ! -path '*/.*' ! -name '*.o' \
		! -name '*.log' ! -name features.h ! -path '*/probes/*.h' -print0 | \
		xargs -0 cp --parents --no-preserve=mode -t "$$SOURCE_DIR"

clean:
	@rm -rf build *.ko *.o *.mod *.mod.c .*.cmd .*.o Module.symvers modules.order
	@find drivers \( -name '*.o' -o -name '.*.cmd' -o -name '.*.d' -o -name features.h \
		-o -path '*/probes/*.h' -o -path '*/probes/*.log' \) -delete

dtbs:
	@scripts/build-overlays.sh build

deb:
	@scripts/build-deb.sh build

install uninstall dkms-install dkms-uninstall:
	@scripts/install.sh $@

demo shell:
	@tools/board/try.sh $@

check:
	@tools/check/check.sh

test:
	@set -f; tests/test.sh $$SUITE

test-all:
	@set -f; tests/test-all.sh $$SUITE

bench stress coverage:
	@tests/$@.sh

help:
	@echo 'Build and install'
	@echo '  make install          the modules, the tools, a udev rule, overlays (as root)'
	@echo '  make uninstall        undo that'
	@echo '  make [modules]        the drivers [KDIR=... ARCH=... CROSS_COMPILE=...]'
	@echo '  make modules_install  install them [INSTALL_MOD_PATH=...]'
	@echo '  make dkms-install     only the modules, built by DKMS for each kernel (as root)'
	@echo '  make dkms-uninstall   undo that'
	@echo '  make deb              the package max69xx-dkms, in build/'
	@echo '  make dtbs             the Raspberry Pi overlays, in build/'
	@echo '  make install-source   copy the sources to SOURCE_DIR=..., in a kernel tree say'
	@echo '  make clean            remove what was built here'
	@echo 'Try, on simulated chips [GUEST=qemu|uml SERIES=6.1|6.12|7.3 KERNEL_SRC=...]'
	@echo '  make demo             a tour of the drivers'
	@echo '  make shell            a shell on the test board [OVERLAY=... SHARE=DIR RUN=...]'
	@echo '  make check            judge OVERLAY=..., or a board tree, without booting [INCLUDE=...]'
	@echo 'Test'
	@echo '  make test             linters, KUnit, kselftests [SUITE=... SEED=... V=1]'
	@echo '  make test-all         other kernels, hosts and ways to install [SUITE=...]'
	@echo '  make bench            bus bytes, beside those of mainline drivers'
	@echo '  make stress           the long form of the random and fault tests'
	@echo '  make coverage         line coverage of drivers/'
