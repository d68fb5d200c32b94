# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_MTXORB)		+= mtxorb.o
obj-$(CONFIG_MTXORB_I2C)	+= mtxorb-i2c.o
obj-$(CONFIG_MTXORB_SERDEV)	+= mtxorb-serdev.o
obj-$(CONFIG_MTXORB_TTY)	+= mtxorb-tty.o

# By layer, from the lowest
mtxorb-y := protocol/command.o protocol/encode.o protocol/fit.o protocol/model.o protocol/reply.o

mtxorb-y += font/accent.o font/bitmap.o font/charset.o font/fallback.o font/rom.o font/shape.o \
	    font/solid.o font/stored.o font/strip.o font/utf8.o

mtxorb-y += text/escape.o text/figure.o text/page.o text/parser.o text/picture.o text/screen.o \
	    text/startup.o text/terminal.o text/unicode.o text/view.o

mtxorb-y += paint/character.o paint/frame.o paint/graphic.o paint/paint.o paint/patch.o \
	    paint/plan.o paint/resend.o paint/rewind.o paint/route.o paint/search.o \
	    paint/slots.o paint/step.o

mtxorb-y += state/backlight.o state/outputs.o state/settings.o state/state.o

mtxorb-y += link/clock.o link/fence.o link/padding.o link/port.o link/query.o link/rx.o \
	    link/send.o link/window.o
# define_trace.h includes link/trace.h again, from the kernel's own folder.
CFLAGS_link/port.o := -I$(src)

mtxorb-y += worker/baud.o worker/change.o worker/fans.o worker/font.o worker/frame.o \
	    worker/identify.o worker/key_codes.o worker/keys.o worker/lifecycle.o worker/match.o \
	    worker/page.o worker/poll.o worker/queue.o worker/resend.o worker/sensors.o \
	    worker/serial_number.o worker/settings.o worker/setup.o worker/store.o \
	    worker/wear.o worker/worker.o worker/write.o

mtxorb-y += display.o stranded.o writer.o

mtxorb-y += frontend/chardev.o frontend/nvm.o frontend/quirks.o frontend/sysfs.o
mtxorb-$(CONFIG_MTXORB_CHARLCD)	+= frontend/charlcd.o
mtxorb-$(CONFIG_MTXORB_DEBUGFS)	+= frontend/debugfs.o
mtxorb-$(CONFIG_MTXORB_GPIO)	+= frontend/gpio.o
mtxorb-$(CONFIG_MTXORB_HWMON)	+= frontend/hwmon.o
mtxorb-$(CONFIG_MTXORB_KEYPAD)	+= frontend/keypad.o
mtxorb-$(CONFIG_MTXORB_LED)	+= frontend/led.o
mtxorb-$(CONFIG_MTXORB_W1)	+= frontend/w1.o

mtxorb-y += core.o

mtxorb-$(CONFIG_MTXORB_KUNIT_TEST) += tests/decoder.o tests/fixture.o tests/glass.o tests/judge.o \
	tests/play.o tests/rig.o tests/charset_test.o tests/escape_test.o tests/figure_test.o \
	tests/font_test.o tests/line_test.o tests/page_test.o tests/paint_test.o tests/text_test.o
mtxorb-$(CONFIG_MTXORB_KUNIT_TEST) += tests/canvas.o tests/canvas_judge.o tests/graphic_test.o \
	tests/picture_test.o tests/stored_test.o tests/slot_test.o tests/resend_test.o tests/rig_line.o

mtxorb-$(CONFIG_MTXORB_KUNIT_TEST) += tests/model_test.o tests/reply_test.o \
	tests/fake.o tests/fake_bus.o tests/fake_display.o tests/encode_test.o \
	tests/identify_test.o tests/keys_test.o tests/lifecycle_test.o tests/link_test.o \
	tests/outputs_test.o tests/query_test.o tests/store_test.o tests/window_test.o \
	tests/worker_test.o tests/healing_test.o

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
