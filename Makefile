# SPDX-License-Identifier: GPL-2.0
# Run "make help". The kernel's build system reads Kbuild, not this file.

VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)

KVER ?= $(shell uname -r)
KDIR ?= /lib/modules/$(KVER)/build
# A kernel that was built with clang needs it for its modules too. dkms.conf has the same rule.
LLVM ?= $(if $(shell grep -sx CONFIG_CC_IS_CLANG=y $(KDIR)/include/config/auto.conf),1)
BUILD ?= build
TOOL ?= tools/mtxorbctl
CFLAGS ?= -O2 -g

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBEXECDIR ?= $(PREFIX)/libexec
DATADIR ?= $(PREFIX)/share
DOCDIR ?= $(DATADIR)/doc/mtxorb
# udev and systemd look under two prefixes only, and DKMS in one place.
SYSTEMDIR := $(if $(filter /usr /usr/local,$(PREFIX:/=)),$(PREFIX)/lib,/etc)
UDEVDIR ?= $(SYSTEMDIR)/udev/rules.d
UNITDIR ?= $(SYSTEMDIR)/systemd/system
SYSUSERSDIR ?= $(SYSTEMDIR)/sysusers.d
TMPFILESDIR ?= $(SYSTEMDIR)/tmpfiles.d
# A compiler looks under those two prefixes only.
INCLUDEDIR ?= $(if $(filter /usr,$(PREFIX:/=)),/usr,/usr/local)/include
# ncurses does not look under /usr/local, and Arch's does not look under /etc either.
LOCAL_TERMINFO = $(or $(filter /etc/terminfo,$(shell infocmp -D 2>/dev/null)),/usr/share/terminfo)
TERMINFODIR ?= $(if $(filter /usr,$(PREFIX:/=)),/usr/share/terminfo,$(LOCAL_TERMINFO))
DKMSDIR := /usr/src/mtxorb-$(VERSION)
HELPERS = $(LIBEXECDIR)/mtxorb
PANEL_UNITS := mtxorb-panel@.service mtxorb-alert@.service
BRIDGE_UNITS := mtxorb-bridge@.service mtxorb-bridges.service
# Each of these pulls in mtxorb-bridges.service, which does nothing without a BRIDGE= line.
BRIDGE_USERS := multi-user.target lcdproc.service lcdd.service LCDd.service lcd4linux.service
# mtxorbctl looks for this beside its own folder.
PANELDIR = $(dir $(BINDIR:/=))share/mtxorb/panel
COMPLETION = $(DATADIR)/bash-completion/completions/mtxorbctl
# Our files name their programs as a Debian package has them.
RELOCATE = sed -i -e 's|/usr/bin/mtxorbctl|$(BINDIR)/mtxorbctl|' \
	-e 's|/usr/libexec/mtxorb/|$(LIBEXECDIR)/mtxorb/|'
MODELS = $(sort generic $(shell find drivers -name models.def \
	-exec sed -n 's/^[A-Z_]*."\([^"]*\)".*/\1/p' {} +))
MANUAL = $(shell find Documentation -type f ! -name conf.py ! -name '*.svg' ! -name '*.pyc')

TEST_TARGETS := demo emulate test test-full check lint bench soak fuzz coverage newest
OVERLAYS := $(patsubst boards/%-overlay.dts,$(BUILD)/%.dtbo,$(wildcard boards/*-overlay.dts))
IS_PRODUCT := \( -name '*.o' -o -name '*.ko' -o -name '*.mod' -o -name '*.mod.c' -o -name '.*.cmd' \
	-o -name '.*.d' -o -name '*.gcno' -o -name modules.order \)
DRIVER_SOURCES = Kbuild dkms.conf \
	$(shell find drivers include -type f ! -path '*/tests/*' ! -name .kunitconfig ! $(IS_PRODUCT))

# On a live system, and not when staging into DESTDIR: $(call live,STEP)
live = $(if $(DESTDIR),,@tools/system/make-step.sh $(1) $(VERSION) $(KVER) $(KDIR) $(HELPERS))
# $(call need,PROGRAM,PACKAGE)
need = @command -v $(1) >/dev/null || \
	{ echo "$(1) is missing: install the package $(2)" >&2; exit 1; }
# $(call need_library,NAME,HEADER,DEBIAN'S PACKAGE,FEDORA'S PACKAGE)
need_library = @$(CC) $(CPPFLAGS) -E -include $(2) - </dev/null >/dev/null 2>&1 || \
	{ echo "$(1) is missing: install the package $(3) (on Fedora, $(4))" >&2; exit 1; }

.PHONY: modules tools install install-files uninstall clean deb docs overlays help $(TEST_TARGETS)
.PHONY: install-completion install-terminfo install-panel

modules:
	@tools/system/make-step.sh check-headers $(VERSION) $(KVER) $(KDIR)
	$(MAKE) -C $(KDIR) M=$(CURDIR) $(if $(LLVM),LLVM=$(LLVM)) \
		$(if $(MTXORB_CHARLCD),MTXORB_CHARLCD=$(abspath $(MTXORB_CHARLCD))) modules

TOOL_SOURCES := $(sort $(wildcard tools/ctl/*/*.[ch] tools/ctl/*/*/*.[ch]))
TOOL_LIBRARIES := -ludev -lmount -lsensors -lpng

tools: $(TOOL)

# A command that prints NAME(UP) for KEY_UP, and so on for every key that the kernel has.
LIST_KEYS = $(CC) $(CPPFLAGS) -dM -E -include linux/input.h - </dev/null | \
	sed -n 's/^.define KEY_\([A-Z0-9_]*\) .*/NAME(\1)/p' | sort | tr -d '\n'

$(TOOL): $(TOOL_SOURCES) include/uapi/linux/mtxorb.h dkms.conf
	$(call need,$(firstword $(CC)),gcc)
	$(call need_library,libudev,libudev.h,libudev-dev,systemd-devel)
	$(call need_library,libmount,libmount/libmount.h,libmount-dev,libmount-devel)
	$(call need_library,libsensors,sensors/sensors.h,libsensors-dev,lm_sensors-devel)
	$(call need_library,libpng,png.h,libpng-dev,libpng-devel)
	$(CC) -std=gnu11 -pthread -Wall -Wextra -Wno-missing-field-initializers -D_GNU_SOURCE \
		-DVERSION='"$(VERSION)"' -Iinclude/uapi -Itools/ctl -DKEY_NAMES="$$($(LIST_KEYS))" \
		$(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.c,$^) $(TOOL_LIBRARIES)

install:
	$(call need,tic,ncurses-bin)
	$(call live,before-install)
	@$(MAKE) --no-print-directory install-files
	$(call live,after-install)

install-completion:
	install -Dm644 tools/mtxorbctl.bash "$(DESTDIR)$(COMPLETION)"
	@sed -i 's/@MODELS@/$(MODELS)/' "$(DESTDIR)$(COMPLETION)"

install-terminfo:
	install -d "$(DESTDIR)$(TERMINFODIR)/m"
	umask 022 && tic -o "$(DESTDIR)$(TERMINFODIR)" tools/mtxorb.terminfo

# These screens are built in now, and an earlier version's scripts would replace them.
install-panel:
	rm -f $(foreach screen,10-host 20-load 30-disks 40-sensors 50-units 60-uptime, \
		"$(DESTDIR)$(PANELDIR)/screens/$(screen)")
	install -D -t "$(DESTDIR)$(PANELDIR)/examples" tools/panel/examples/*
	sed -i 's|/usr/share/mtxorb/panel/|$(PANELDIR)/|' "$(DESTDIR)$(PANELDIR)/examples/set-address"
	install -D -t "$(DESTDIR)$(PANELDIR)/set-address" tools/panel/set-address/change
	install -m644 -t "$(DESTDIR)$(PANELDIR)/set-address" $(wildcard tools/panel/set-address/*.*)
	install -Dm644 -t "$(DESTDIR)$(UNITDIR)" $(PANEL_UNITS:%=tools/system/%)
	$(RELOCATE) $(PANEL_UNITS:%="$(DESTDIR)$(UNITDIR)/%")
	install -Dm644 tools/system/tmpfiles.conf "$(DESTDIR)$(TMPFILESDIR)/mtxorb.conf"

install-files: $(TOOL) install-completion install-terminfo install-panel
	install -D $(TOOL) "$(DESTDIR)$(BINDIR)/mtxorbctl"
	install -Dm644 -t "$(DESTDIR)$(DATADIR)/man/man1" tools/mtxorbctl.1
	install -Dm644 -t "$(DESTDIR)$(INCLUDEDIR)/linux" include/uapi/linux/mtxorb.h
	for helper in convert ports share; do \
		install -D tools/system/$$helper.sh "$(DESTDIR)$(HELPERS)/$$helper" || exit; done
	install -Dm644 -t "$(DESTDIR)$(UDEVDIR)" tools/system/70-mtxorb.rules
	install -Dm644 tools/system/sysusers.conf "$(DESTDIR)$(SYSUSERSDIR)/mtxorb.conf"
	install -Dm644 -t "$(DESTDIR)$(UNITDIR)" tools/system/mtxorb@.service
	$(RELOCATE) "$(DESTDIR)$(UNITDIR)/mtxorb@.service" "$(DESTDIR)$(UDEVDIR)/70-mtxorb.rules"
	install -m644 -t "$(DESTDIR)$(UNITDIR)" $(BRIDGE_UNITS:%=tools/system/%)
	$(RELOCATE) $(BRIDGE_UNITS:%="$(DESTDIR)$(UNITDIR)/%")
	for user in $(BRIDGE_USERS); do install -d "$(DESTDIR)$(UNITDIR)/$$user.wants" && \
		ln -sf ../mtxorb-bridges.service "$(DESTDIR)$(UNITDIR)/$$user.wants" || exit; done
	install -D -t "$(DESTDIR)$(DOCDIR)/examples" $(wildcard examples/*.sh)
	install -m644 -t "$(DESTDIR)$(DOCDIR)/examples" $(filter-out %.sh,$(wildcard examples/*))
	@echo "install the manual in $(DESTDIR)$(DOCDIR)/manual"
	@for file in $(MANUAL:Documentation/%=%); do \
		install -Dm644 Documentation/$$file "$(DESTDIR)$(DOCDIR)/manual/$$file" || exit; done
	@echo "install the driver's source in $(DESTDIR)$(DKMSDIR)"
	@for file in $(DRIVER_SOURCES); do \
		install -Dm644 $$file "$(DESTDIR)$(DKMSDIR)/$$file" || exit; done

uninstall:
	$(call live,before-uninstall)
	rm -f "$(DESTDIR)$(BINDIR)/mtxorbctl" "$(DESTDIR)$(DATADIR)/man/man1/mtxorbctl.1" \
		"$(DESTDIR)$(COMPLETION)" "$(DESTDIR)$(TERMINFODIR)/m/mtxorb" \
		"$(DESTDIR)$(INCLUDEDIR)/linux/mtxorb.h" \
		"$(DESTDIR)$(UDEVDIR)/70-mtxorb.rules" "$(DESTDIR)$(SYSUSERSDIR)/mtxorb.conf" \
		"$(DESTDIR)$(UNITDIR)/mtxorb@.service" $(BRIDGE_UNITS:%="$(DESTDIR)$(UNITDIR)/%") \
		$(BRIDGE_USERS:%="$(DESTDIR)$(UNITDIR)/%.wants/mtxorb-bridges.service")
	rm -f $(PANEL_UNITS:%="$(DESTDIR)$(UNITDIR)/%") "$(DESTDIR)$(TMPFILESDIR)/mtxorb.conf"
	rm -rf "$(DESTDIR)$(PANELDIR:/panel=)"
	rm -rf "$(DESTDIR)$(DOCDIR)" "$(DESTDIR)$(DKMSDIR)" "$(DESTDIR)$(HELPERS)"
	$(call live,after-uninstall)

# Built from a copy, because dpkg-buildpackage writes into the tree and beside it.
deb:
	$(call need,dpkg-buildpackage,dpkg-dev)
	@dpkg-checkbuilddeps || \
		{ echo "Run: sudo apt install build-essential debhelper dh-sequence-dkms" \
			"libudev-dev libmount-dev libsensors-dev libpng-dev" >&2; exit 1; }
	rm -rf $(BUILD)/deb $(BUILD)/mtxorb-*.deb
	mkdir -p $(BUILD)/deb/mtxorb
	@cp -r --parents $(DRIVER_SOURCES) $(MANUAL) Makefile debian examples tools $(BUILD)/deb/mtxorb
	cd $(BUILD)/deb/mtxorb && MAKEFLAGS= dpkg-buildpackage --build=binary --no-sign
	mv $(BUILD)/deb/mtxorb-dkms_*.deb $(BUILD)/deb/mtxorb-tools_*.deb $(BUILD)

docs:
	$(call need,sphinx-build,python3-sphinx)
	sphinx-build -q -n -W --keep-going Documentation $(BUILD)/html

overlays: $(OVERLAYS)

$(BUILD)/%.dtbo: boards/%-overlay.dts boards/models.dtsi
	$(call need,dtc,device-tree-compiler)
	@mkdir -p $(BUILD)
	dtc -@ -I dts -O dtb -o $@ $<

clean:
	rm -rf build $(TOOL) Module.symvers modules.order .*.cmd .*.o
	find drivers -type f $(IS_PRODUCT) -delete

# A $ in these is not for make, which expands a variable to export it.
$(foreach name,RUN KEYS,$(eval export override $(name) := $$(value $(name))))

# "make -C" leaves PWD as the folder that it was called from.
$(TEST_TARGETS):
	@$(MAKE) --no-print-directory -C tests $@ CALLER='$(subst ','\'',$(or $(PWD),$(CURDIR)))'

define HELP
make [KDIR=DIR]   the modules; MTXORB_CHARLCD=SOURCE adds the adapter to the kernel's charlcd
make tools        tools/mtxorbctl
make install      DKMS driver, tool, manual, udev rules and units; takes PREFIX, DESTDIR and KVER
make uninstall    remove them again
make deb          the two Debian packages, in $(BUILD)/
make docs         the manual, in $(BUILD)/html/
make overlays     the Raspberry Pi overlays, in $(BUILD)/
make clean        remove what these built

Without hardware; MODEL=NAME picks the emulated module for the first two:
make emulate      a module on a pty, drawn live; it needs only Python
make demo         the installed product in QEMU, with a module and a shell, or else a tour
  DIR=FOLDER        shares that folder, as /mnt
  RUN='COMMAND'     runs that instead, and prints each screen
  KEYS=FILE         presses keys meanwhile; or as in KEYS='wait Tea; press down enter'
  SVG=FILE          draws the last screen
make test         the tests of each change; "make check" is less, "make lint" the linters
make test-full    every test: more kernels, faults, other processors, installing
make bench        speed, beside LCDproc and lcd4linux
make soak         the fault tests, for much longer
make fuzz         the fuzzers, for longer
make newest       most system tests, on the kernel of Debian unstable
make coverage     the share of the driver's lines that the tests run
endef

help:
	@:$(info $(HELP))
