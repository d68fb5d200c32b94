# SPDX-License-Identifier: GPL-2.0
# The root Makefile forwards here, and its "make help" describes the targets.
# ARGS goes to pytest, as in: make test ARGS="system -k keypad"

# Debian's packages belong to this one, which may not be the first on PATH.
PYTHON := /usr/bin/python3
export PYTHONDONTWRITEBYTECODE := 1

# $(call fetch,PACKAGE GROUPS,KERNELS)
fetch = dependencies/install.sh $(1) $(foreach kernel,$(2),&& vm/kernels.sh $(kernel) >/dev/null)

# All that "make test" needs
GROUPS := vm system clients lint fuzz kernel manual deb bench demo

.PHONY: test test-full check lint demo emulate bench soak fuzz coverage newest
.SILENT:

test:
	$(call fetch,$(GROUPS),6.12 source)
	$(PYTHON) run.py --short $(ARGS)

test-full:
	$(call fetch,all,6.1 6.12 debug)
	$(PYTHON) run.py $(ARGS)

check:
	$(call fetch,$(GROUPS),6.12 source)
	$(PYTHON) run.py --quick $(ARGS)

lint:
	$(call fetch,vm system lint,6.1 6.12 source)
	$(PYTHON) run.py lint $(ARGS)

# These reach the recipes through the environment, so that quotes and $ stay as they were typed.
unexport RUN KEYS
CALLER ?= $(or $(PWD),$(CURDIR))
$(foreach name,MODEL DIR RUN KEYS SVG,$(eval export DEMO_$(name) := $$(value $(name))))
export DEMO_CALLER := $(CALLER)

demo:
	cd "$$DEMO_CALLER" && MAKEFLAGS= exec "$(CURDIR)/demo/run" $(if $(MODEL),--model="$$DEMO_MODEL") \
		--dir="$$DEMO_DIR" --run="$$DEMO_RUN" --keys="$$DEMO_KEYS" --svg="$$DEMO_SVG"

# Any system's Python will do.
emulate:
	python3 -c 'import sys; sys.version_info < (3, 10) and sys.exit("this needs Python 3.10")'
	exec python3 -m demo.emulate $(if $(MODEL),--model="$$DEMO_MODEL")

bench:
	$(call fetch,vm bench,6.12)
	$(PYTHON) -m bench $(ARGS)

fuzz:
	$(call fetch,fuzz)
	fuzz/run.sh $(ARGS)

soak:
	$(call fetch,vm system kernel,debug)
	MTXORB_ROUNDS=1000 $(PYTHON) run.py faults/test_removal.py --dist load $(ARGS)

# That kernel lacks the interface of Debian 12's gpioset. The removal test uses the new one.
newest:
	$(call fetch,all,sid)
	$(PYTHON) run.py --kernel=sid faults/test_removal.py \
		$$(grep -L 'gpioset\|hold_line' system/test_*.py) $(ARGS)

coverage:
	$(call fetch,all,debug)
	$(PYTHON) -m system.coverage $(ARGS)
