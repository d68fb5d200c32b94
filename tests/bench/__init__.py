# SPDX-License-Identifier: GPL-2.0
"""The benchmark: Documentation/benchmark.rst has the method.

On the host, __main__.py prints the tables and rig.py runs measure.py in a guest. That uses
contenders.py, the driver and its peers, and meters.py, the kernel's own accounts. figures.py,
i2c.py, graphic.py, panel.py and waits.py have the measurements of those subjects. On the host
again, wait_table.py has the table of waits, and least.py the bound for bitmaps.
"""
