# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_MTXORB)		+= mtxorb.o
obj-$(CONFIG_MTXORB_I2C)	+= mtxorb-i2c.o
obj-$(CONFIG_MTXORB_SERDEV)	+= mtxorb-serdev.o
obj-$(CONFIG_MTXORB_TTY)	+= mtxorb-tty.o

mtxorb-y := core.o \
	    protocol/command.o protocol/identify.o protocol/link.o protocol/model.o protocol/receiver.o \
	    protocol/reply.o protocol/sender.o protocol/serial_number.o protocol/settings.o \
	    class/chardev.o class/nvm.o class/save.o class/sysfs.o

mtxorb-y += text/bitmap.o text/charset.o text/compose.o text/escape.o text/figure.o text/frame.o \
	    text/paint.o text/plan.o text/rewind.o text/rom.o text/screen.o text/shape.o \
	    text/slots.o text/startup.o text/terminal.o text/unicode.o text/view.o

mtxorb-$(CONFIG_DEBUG_FS)			+= class/debugfs.o
mtxorb-$(CONFIG_GPIOLIB)			+= class/gpio.o
mtxorb-$(CONFIG_MTXORB_CHARLCD)			+= class/charlcd.o
mtxorb-$(subst m,y,$(CONFIG_HWMON))		+= class/hwmon.o
mtxorb-$(subst m,y,$(CONFIG_INPUT))		+= class/keypad.o
mtxorb-$(subst m,y,$(CONFIG_LEDS_CLASS))	+= class/led.o
mtxorb-$(subst m,y,$(CONFIG_W1))		+= class/w1.o

mtxorb-$(CONFIG_MTXORB_KUNIT_TEST) += tests/decoder.o tests/fixture.o tests/glass.o tests/judge.o \
	tests/play.o tests/rig.o tests/charset_test.o tests/escape_test.o tests/figure_test.o \
	tests/font_test.o tests/line_test.o tests/page_test.o tests/paint_test.o tests/text_test.o

mtxorb-$(CONFIG_MTXORB_KUNIT_TEST) += tests/model_test.o tests/reply_test.o

mtxorb-i2c-y	:= bus/i2c.o
mtxorb-serdev-y	:= bus/serdev.o
mtxorb-tty-y	:= bus/tty.o

ifdef CONFIG_MTXORB_CHARLCD
charlcd-folder := $(or $(MTXORB_CHARLCD),$(srctree))/drivers/auxdisplay
ccflags-y += -I$(charlcd-folder)
# Stable kernels differ within one release, so ask the header.
ccflags-y += $(if $(shell grep 'charlcd_alloc.void' $(charlcd-folder)/charlcd.h),-DMTXORB_CHARLCD_ALLOC_VOID)
endif

ifdef MTXORB_GCOV
GCOV_PROFILE := y
endif
