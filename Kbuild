# SPDX-License-Identifier: GPL-2.0
# Outside a kernel tree, this file makes the choices that Kconfig makes inside one.

export CONFIG_MTXORB := m
export CONFIG_MTXORB_TTY := $(if $(CONFIG_TTY),m)
export CONFIG_MTXORB_SERDEV := $(if $(CONFIG_SERIAL_DEV_BUS),m)
export CONFIG_MTXORB_I2C := $(if $(CONFIG_I2C),m)

# Each front end is built if the kernel has its subsystem.
export CONFIG_MTXORB_DEBUGFS := $(if $(CONFIG_DEBUG_FS),y)
export CONFIG_MTXORB_GPIO := $(if $(CONFIG_GPIOLIB),y)
export CONFIG_MTXORB_HWMON := $(if $(CONFIG_HWMON),y)
export CONFIG_MTXORB_KEYPAD := $(if $(CONFIG_INPUT),y)
export CONFIG_MTXORB_LED := $(if $(CONFIG_LEDS_CLASS),y)
export CONFIG_MTXORB_W1 := $(if $(CONFIG_W1),y)
subdir-ccflags-y += $(foreach name,DEBUGFS GPIO HWMON KEYPAD LED W1,\
			$(if $(CONFIG_MTXORB_$(name)),-DCONFIG_MTXORB_$(name)=1))

mtxorb-version := $(shell sed -n 's/^PACKAGE_VERSION=//p' $(src)/dkms.conf)
subdir-ccflags-y += -I$(src)/include -DMTXORB_VERSION='$(mtxorb-version)'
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
