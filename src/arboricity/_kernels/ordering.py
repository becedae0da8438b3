# cython: infer_types=True
"""The order in which the pebble game takes the vertices. It decides the time taken, and never a result.

The order is the reverse of an elimination order. A vertex whose edges fit in its own capacity goes first,
since inserting it takes no search. Otherwise the order is random: with i vertices still to insert there is
room about n/i vertices away, so all searches together are near-linear. Finding it takes O(n + m).
"""

from typing import NamedTuple

import cython
import numpy as np
from cython.cimports.arboricity._kernels.primitives import Amounts, Arcs, ConstInts, Ints, Longs, Meter

from arboricity._base.arrays import Int32s
from arboricity._base.progress import Tick
from arboricity._kernels.numbering import group_by
from arboricity._kernels.peeling import degrees
from arboricity._kernels.primitives import Adjacency, adjacency

BATCHES = cython.declare(cython.int, 33)


class Ordering(NamedTuple):
    """The vertices in the order of insertion, and their arcs."""

    order: Int32s
    lists: Adjacency
    earlier: Int32s  # The first earlier[v] arcs of v lead to earlier vertices, and the others to later ones.


def insertion_order(
    ends: ConstInts, units: Amounts, capacity: Amounts, tight: cython.bint, tick: Tick
) -> Ordering:
    """Order the vertices. With `tight`, edges that exactly fill a vertex do not count as fitting."""
    n = capacity.shape[0]
    # Contracted vertices will need longer lists. Pages that are never written take no memory.
    lists = adjacency(ends, n, tick, min(ends.shape[0], 2**31 - 1 - ends.shape[0]))
    start: Ints = lists.start
    arcs: Arcs = lists.arcs
    left: Longs = degrees(ends, units, n)  # The units at a vertex; -1 once it has a place in the order.
    order: Ints = np.empty(n, np.int32)  # order[placed:] have their places.
    earlier: Ints = np.full(n, -1, np.int32)
    drawn: Ints = _shuffled(left, capacity)
    meter: Meter = Meter(tick)
    placed, k = n, 0
    with cython.nogil:
        for v in range(n):
            if left[v] + tight <= capacity[v]:
                placed -= 1
                order[placed], left[v] = v, -1
        for i in range(n - 1, -1, -1):
            while i < placed:
                if left[drawn[k]] >= 0:
                    placed, order[i], left[drawn[k]] = i, drawn[k], -1
                k += 1
            v = order[i]
            front = start[v]
            for j in range(start[v], start[v + 1]):
                u, h = arcs[j].head, arcs[j].half
                if earlier[u] >= 0:
                    continue
                arcs[j], arcs[front] = arcs[front], arcs[j]
                front += 1
                if left[u] >= 0:
                    left[u] -= units[h >> 1]
                    if left[u] + tight <= capacity[u]:
                        placed -= 1
                        order[placed], left[u] = u, -1
            earlier[v] = front - start[v]
            meter.spend(earlier[v] + 1)
    return Ordering(order.base, lists, earlier.base)


def _shuffled(units: Longs, capacity: Amounts) -> Int32s:
    """Deal the vertices into random batches, each twice the size of the last, and each in rising order.

    Hubs have the first batch, and so are inserted last. Else many searches would scan all their arcs.
    """
    batch: Ints = np.empty(n := units.shape[0], np.int32)
    bits: cython.uint
    with cython.nogil:
        for v in range(n):
            bits = (v + 1) * cython.cast(cython.uint, 0x9E3779B1)
            bits, batch[v] = (bits ^ bits >> 15) * cython.cast(cython.uint, 0x85EBCA6B), BATCHES - 1
            while bits >> 31:
                bits, batch[v] = bits << 1, batch[v] - 1
            batch[v] *= units[v] >> 2 < capacity[v]
    return group_by(batch, BATCHES).members
