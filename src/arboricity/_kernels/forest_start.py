"""What can be put into forests without a search, and the orientation from which `matroid_union` starts."""

from typing import NamedTuple

import cython
import numpy as np
from cython.cimports.arboricity._kernels.primitives import Arcs, ConstInts, Ints, Longs, unite

from arboricity._base.arrays import Int32s, Int64s
from arboricity._kernels.primitives import adjacency


def kruskal(ends: ConstInts, n: cython.int) -> Int32s:
    """Return the edges that close no cycle with earlier ones: the union of one forest, in O(m log n)."""
    up: Ints = np.arange(n, dtype=np.int32)
    kept: cython.uchar[::1] = np.empty(ends.shape[0] // 2, np.uint8)
    e: cython.int
    with cython.nogil:
        for e in range(kept.shape[0]):
            kept[e] = unite(up, ends[2 * e], ends[2 * e + 1])
    return np.flatnonzero(kept).astype(np.int32)


class Peeled(NamedTuple):
    forest_of: Int32s  # -1 for an edge of the (k + 1)-core.
    label: Int32s  # 0 for a vertex of that core, else -1.


def peel_into_forests(ends: ConstInts, n: cython.int, k: cython.int) -> Peeled:
    """Remove vertices of degree at most k, repeatedly, and put each one's edges in different forests.

    They close no cycle however the rest is placed. It takes O(n + m).
    """
    degree: Ints = np.zeros(n, np.int32)
    low: cython.int = 0
    size: cython.int = 0
    i: cython.int
    v: cython.int
    with cython.nogil:
        for i in range(ends.shape[0]):
            degree[ends[i]] += 1
        for v in range(n):
            low += degree[v] * (degree[v] <= k)
    if low < max(1000, ends.shape[0] // 8):
        return _peel_in_turn(ends, n, k)
    # On social graphs most edges have an end of low degree from the start, and need no adjacency lists.
    forest: Ints = np.empty(ends.shape[0] // 2, np.int32)
    used: Ints = np.zeros(n, np.int32)  # How many forests have an edge from such a vertex.
    rest: Ints = np.empty(forest.shape[0], np.int32)  # rest[:size] are the other edges.
    with cython.nogil:
        for i in range(forest.shape[0]):
            v = min(ends[2 * i], ends[2 * i + 1])
            v = v if degree[v] <= k else max(ends[2 * i], ends[2 * i + 1])
            forest[i], used[v], rest[size] = used[v], used[v] + 1, i
            size += degree[v] > k
    edges = rest.base[:size]
    forest.base[edges], label = _peel_in_turn(ends.base.view(np.int64).take(edges).view(np.int32), n, k)
    return Peeled(forest.base, label)


def _peel_in_turn(ends: ConstInts, n: cython.int, k: cython.int) -> Peeled:
    lists = adjacency(ends, n)
    start: Ints = lists.start
    arcs: Arcs = lists.arcs
    forest: Ints = np.full(ends.shape[0] // 2, -1, np.int32)
    degree: Ints = np.empty(n, np.int32)  # Among the vertices that have not left the queue.
    queue: Ints = np.empty(n, np.int32)
    label: Ints = np.zeros(n, np.int32)
    size: cython.int = 0
    i: cython.int = 0
    used: cython.int
    j: cython.int
    with cython.nogil:
        for j in range(n):
            degree[j], queue[size] = start[j + 1] - start[j], j
            size += degree[j] <= k
        while i < size:
            used, label[queue[i]] = 0, -1
            for j in range(start[queue[i]], start[queue[i] + 1]):
                if forest[arcs[j].half >> 1] < 0:
                    forest[arcs[j].half >> 1] = used
                    used += 1
                    degree[arcs[j].head] -= 1
                    if degree[arcs[j].head] == k:
                        queue[size] = arcs[j].head
                        size += 1
            i += 1
    return Peeled(forest.base, label.base)


class Start(NamedTuple):
    split: Int64s  # 1 if the edge's first end holds it, and 0 if its second does.
    capacity: Int64s  # How many edges each vertex may hold.


def towards_hubs(ends: ConstInts, component: ConstInts, k: cython.int) -> Start:
    """Give each edge to its end of lower degree, and no capacity to one hub in each component, in O(n + m).

    A vertex that holds fewer than k edges is a root in some forests, and a search ends only where it meets
    such a tree. Cycles pass through hubs, and seldom through the leaves that other vertices become.
    """
    n: cython.int = component.shape[0]
    degree: Ints = np.zeros(n, np.int32)
    hub: Ints = np.full(n, -1, np.int32)  # By component: a vertex of the highest degree so far.
    split: Longs = np.empty(ends.shape[0] // 2, np.int64)
    capacity: Longs = np.empty(n, np.int64)
    i: cython.int
    with cython.nogil:
        for i in range(ends.shape[0]):
            degree[ends[i]] += 1
        for i in range(split.shape[0]):
            split[i] = degree[ends[2 * i]] < degree[ends[2 * i + 1]] + (i & 1)
        for i in range(n):
            if hub[component[i]] < 0 or degree[i] > degree[hub[component[i]]]:
                hub[component[i]] = i
        for i in range(n):
            capacity[i] = k * (hub[component[i]] != i)
    return Start(split.base, capacity.base)
