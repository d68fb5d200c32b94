# SPDX-License-Identifier: GPL-2.0
"""The benchmark: Documentation/benchmark.rst has the method.

On the host, __main__.py prints the tables and rig.py runs measure.py in a guest. That uses
contenders.py, the driver and its peers, and meters.py, the kernel's own accounts. figures.py and
i2c.py have the measurements of those subjects.
"""
