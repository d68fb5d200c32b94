# SPDX-License-Identifier: GPL-2.0
"""What the driver and the tool have in common: files use only lower layers, and form no ring."""

import graphlib


def wrong_edges(edges, layer):
    """Each edge is (user, used), and layer() gives a file's height."""
    found = [f"{user} uses {used}" for user, used in edges if layer(used) > layer(user)]
    graph = graphlib.TopologicalSorter()
    for edge in edges:
        graph.add(*edge)
    try:
        graph.prepare()
    except graphlib.CycleError as error:
        found.append(f"a cycle: {sorted(set(error.args[1]))}")
    return found
