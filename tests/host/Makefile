# SPDX-License-Identifier: GPL-2.0
# Builds the driver's code that does no I/O for user space. Run it in an empty folder:
#
#   make -f tests/host/Makefile fuzz-escape fuzz-charset fuzz-planner fuzz-graphic fuzz-reply
#   make -f tests/host/Makefile differential KERNEL=<kernel source>
#   make -f tests/host/Makefile display.so
#   make -f tests/host/Makefile bridge.so fuzz-bridge fuzz-config fuzz-picture fuzz-header fuzz-alert

TESTS := $(abspath $(dir $(lastword $(MAKEFILE_LIST)))..)
MTXORB_SOURCE ?= $(TESTS)/..
DRIVER := $(MTXORB_SOURCE)/drivers/auxdisplay/mtxorb
TEXT := $(notdir $(wildcard $(addprefix $(DRIVER)/,font/*.c text/*.c paint/*.c))) \
	command.c encode.c
RIG := canvas canvas_judge decoder glass judge play rig rig_line

vpath %.c $(addprefix $(DRIVER)/,font text paint protocol tests) \
	$(addprefix $(TESTS)/,host fuzz charlcd) $(KERNEL)/drivers/auxdisplay

CC := clang
CFLAGS := -std=gnu11 -O2 -g -Wall -Werror -Wno-pointer-sign -funsigned-char -MMD \
	-include $(TESTS)/host/kernel.h -Iinclude -I$(DRIVER) -I$(MTXORB_SOURCE)/include
SANITIZE := -O1 -fsanitize=address,undefined -fno-sanitize-recover=all

EMPTY := generated/utsrelease $(addprefix linux/,atomic bitfield bitops bits bsearch ctype fs hex \
	kernel math minmax miscdevice module notifier reboot sched slab string uaccess workqueue)

.SECONDARY:
.SUFFIXES:

include:
	mkdir -p include/linux include/generated
	touch $(EMPTY:%=include/%.h)

%.fuzz.o: %.c | include
	$(CC) $(CFLAGS) $(SANITIZE) -fsanitize=fuzzer-no-link -c -o $@ $<

%.core.o: %.c | include
	$(CC) $(CFLAGS) -include $(TESTS)/charlcd/kernel.h -I$(KERNEL)/drivers/auxdisplay -c -o $@ $<

%.pic.o: %.c | include
	$(CC) $(CFLAGS) -fPIC -c -o $@ $<

fuzz-escape fuzz-charset fuzz-planner fuzz-graphic: $(TEXT:.c=.fuzz.o)
fuzz-planner fuzz-graphic: $(RIG:%=%.fuzz.o)
fuzz-reply: reply.fuzz.o
fuzz-%: fuzz_%.fuzz.o
	$(CC) $(SANITIZE) -fsanitize=fuzzer -o $@ $^

differential: $(addsuffix .core.o,differential streams reference charlcd hd44780_common) \
		$(addsuffix .pic.o,$(RIG) $(TEXT:.c=))
	$(CC) -o $@ $^

display.so: display.pic.o model.pic.o $(TEXT:.c=.pic.o)
	$(CC) -shared -o $@ $^

# The bridge's part without I/O is user-space code already.
BRIDGE := $(wildcard $(MTXORB_SOURCE)/tools/ctl/bridge/module/*.c)
BRIDGE_CFLAGS := -std=gnu11 -g -Wall -Werror -I$(MTXORB_SOURCE)/tools/ctl

bridge.so: bridge.c $(BRIDGE)
	$(CC) $(BRIDGE_CFLAGS) -fPIC -shared -o $@ $^

fuzz-bridge: fuzz_bridge.c $(BRIDGE)
	$(CC) $(BRIDGE_CFLAGS) $(SANITIZE) -fsanitize=fuzzer -o $@ $^

fuzz-config: fuzz_config.c $(addprefix $(MTXORB_SOURCE)/tools/ctl/,config/load.c config/syntax.c \
		lib/encoding.c lib/util.c)
	$(CC) $(BRIDGE_CFLAGS) -D_GNU_SOURCE -I$(MTXORB_SOURCE)/include/uapi $(SANITIZE) \
		-fsanitize=fuzzer -o $@ $^

fuzz-picture: fuzz_picture.c $(wildcard $(MTXORB_SOURCE)/tools/ctl/picture/*.c) \
		$(MTXORB_SOURCE)/tools/ctl/lib/util.c
	$(CC) $(BRIDGE_CFLAGS) -D_GNU_SOURCE $(SANITIZE) -fsanitize=fuzzer -o $@ $^ -lpng

fuzz-header: fuzz_header.c $(addprefix $(MTXORB_SOURCE)/tools/ctl/,panel/header.c lib/util.c)
	$(CC) $(BRIDGE_CFLAGS) -D_GNU_SOURCE $(SANITIZE) -fsanitize=fuzzer -o $@ $^

fuzz-alert: fuzz_alert.c $(MTXORB_SOURCE)/tools/ctl/alerts/format.c \
		$(addprefix $(MTXORB_SOURCE)/tools/ctl/lib/,encoding.c text.c util.c)
	$(CC) $(BRIDGE_CFLAGS) -D_GNU_SOURCE $(SANITIZE) -fsanitize=fuzzer -o $@ $^

-include $(wildcard *.d)
