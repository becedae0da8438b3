# cython: infer_types=True
"""Split a graph into chains, whose inner vertices have two edges, each of fewer units than the capacity.

A chain's *surplus* is its units less the capacity of its inner vertices: what its two ends must hold.
It falls with every further edge. Both functions take O(n + m).
"""

from typing import NamedTuple

import cython
import numpy as np
from cython.cimports.arboricity._kernels.primitives import Amounts, ConstInts, Ints, Long, Longs

from arboricity._base.arrays import Int32s, Int64s, Mask


class Chains(NamedTuple):
    """Every edge is in one chain, which may have no other."""

    route: Int32s  # Chain i enters its edges by the halves route[first[i] : first[i + 1]], in that order.
    first: Int32s
    surplus: Int64s
    inner: Mask  # By vertex.


def find_chains(
    ends: ConstInts, units: Amounts, n: cython.int, capacity: Long, root: cython.int, fewest: cython.int
) -> Chains | None:
    """Return None if under `fewest` vertices could be inner ones. The `root`, unless -1, never is.

    A chain that would close a cycle, or have a surplus of just 0, ends one edge earlier.
    """
    degree: cython.uchar[::1] = np.zeros(n, np.uint8)  # 3 for any that cannot be inner.
    with cython.nogil:
        for h in range(ends.shape[0]):
            degree[ends[h]] = 3 if units[h >> 1] >= capacity else min(3, degree[ends[h]] + 1)
    if root >= 0:
        degree[root] = 3
    if np.count_nonzero(degree.base == 2) < fewest:
        return None
    link: Ints = np.zeros(n, np.int32)  # The exclusive or of a vertex's halves, so that one gives the other.
    taken: cython.uchar[::1] = np.zeros(units.shape[0], np.uint8)
    route: Ints = np.empty(units.shape[0], np.int32)
    first: Ints = np.zeros(units.shape[0] + 1, np.int32)
    surplus: Longs = np.empty(units.shape[0], np.int64)
    count, size = 0, 0
    with cython.nogil:
        for h in range(ends.shape[0]):
            link[ends[h]] ^= h
        for turn in range(2):  # The second takes the cycles that have only inner vertices.
            for begin in range(ends.shape[0]):
                if taken[begin >> 1] or (degree[ends[begin]] == 2 and not turn):
                    continue
                h, total, degree[ends[begin]] = begin, units[begin >> 1], 3
                while True:
                    route[size], taken[h >> 1], size = h, True, size + 1
                    v = ends[h ^ 1]
                    if degree[v] != 2:
                        break
                    h = link[v] ^ h ^ 1
                    longer, u = total + units[h >> 1] - capacity, ends[h ^ 1]
                    if degree[u] != 2 and (u == ends[begin] or longer == 0):
                        degree[v] = 3
                        break
                    total = longer
                surplus[count], first[count + 1], count = total, size, count + 1
    return Chains(route.base, first.base[: count + 1].copy(), surplus.base[:count].copy(), degree.base == 2)


def spread(chains: Chains, units: Amounts, capacity: Long, at_start: Longs, split: Longs) -> None:
    """Set `split` so that each chain's start holds `at_start`, and the inner vertices all that they can."""
    route: ConstInts = chains.route
    first: ConstInts = chains.first
    with cython.nogil:
        for i in range(at_start.shape[0]):
            held = at_start[i]
            for j in range(first[i], first[i + 1]):
                e = route[j] >> 1
                held = min(held, units[e])
                split[e] = units[e] - held if route[j] & 1 else held
                held += capacity - units[e]
