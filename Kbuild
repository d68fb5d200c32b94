# SPDX-License-Identifier: GPL-2.0
# Outside a kernel tree, this file makes the choices that Kconfig makes inside one.

export CONFIG_MTXORB := m
export CONFIG_MTXORB_TTY := $(if $(CONFIG_TTY),m)
export CONFIG_MTXORB_SERDEV := $(if $(CONFIG_SERIAL_DEV_BUS),m)
export CONFIG_MTXORB_I2C := $(if $(CONFIG_I2C),m)

subdir-ccflags-y += -I$(src)/include
obj-m += drivers/auxdisplay/mtxorb/

ifdef MTXORB_KUNIT
export CONFIG_MTXORB_KUNIT_TEST := y
endif

# MTXORB_CHARLCD names the kernel's source, since no headers package has charlcd.h.
ifdef MTXORB_CHARLCD
charlcd-source := $(MTXORB_CHARLCD)/drivers/auxdisplay/charlcd.c
ifeq ($(wildcard $(charlcd-source)),)
$(error $(charlcd-source) is missing: set MTXORB_CHARLCD to the top of the kernel's source)
endif

export CONFIG_MTXORB_CHARLCD := y
subdir-ccflags-y += -DCONFIG_MTXORB_CHARLCD=1

# Debian and Arch do not build the core.
ifndef CONFIG_CHARLCD
obj-m += charlcd.o
CFLAGS_charlcd.o := -DCONFIG_CHARLCD_BL_ON=1
$(obj)/charlcd.o: $(charlcd-source) FORCE
	$(call if_changed_rule,cc_o_c)
endif
endif
