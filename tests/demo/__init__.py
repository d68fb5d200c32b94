# SPDX-License-Identifier: GPL-2.0
"""`make demo`, the product in a guest with an emulated module, and `make emulate`, that alone."""
