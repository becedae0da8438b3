# cython: infer_types=True
"""Biconnected components, without recursion, in O(n + m).

J. Hopcroft and R. E. Tarjan, "Efficient algorithms for graph manipulation", Comm. ACM 16 (1973).
"""

from typing import NamedTuple

import cython
import numpy as np
from cython.cimports.arboricity._kernels.primitives import Arcs, ConstInts, Ints

from arboricity._base.arrays import Int32s
from arboricity._kernels.primitives import adjacency


class Separated(NamedTuple):
    """A graph without cut vertices. The edges keep their order, and so do all vertices but the copies."""

    ends: Int32s
    component: Int32s  # For each new vertex; none is isolated.
    total: int  # How many components there are.


def separate(ends: ConstInts, n: cython.int) -> Separated:
    """Give each biconnected component its own copy of a cut vertex."""
    lists = adjacency(ends, n)
    start: Ints = lists.start
    arcs: Arcs = lists.arcs
    index: Ints = np.zeros(n, np.int32)  # When a vertex was visited, from 1; or 0.
    owner: Ints = np.full(n, -1, np.int32)  # The component of the tree edge above a vertex, if there is one.
    space: cython.int[:, ::1] = np.empty((4, n), np.int32)
    path: Ints = space[0]  # path[: depth + 1] leads from the start of the search to the current vertex.
    cursor: Ints = space[1]  # By depth: the next arc of that vertex,
    low: Ints = space[2]  # and the least index that an edge from it or below it is known to lead to.
    open_vertices: Ints = space[3]  # A stack of those that are visited, and have no owner yet.
    opened, visited, count = 0, 0, 0
    with cython.nogil:
        for root in range(n):
            if index[root]:
                continue
            visited += 1
            depth, path[0], cursor[0], low[0], index[root] = 0, root, start[root], visited, visited
            while depth >= 0:
                v, j, least = path[depth], cursor[depth], low[depth]
                while j < start[v + 1] and index[arcs[j].head]:
                    least, j = min(least, index[arcs[j].head]), j + 1
                if j < start[v + 1]:
                    cursor[depth], low[depth], v = j + 1, least, arcs[j].head
                    depth, visited, open_vertices[opened] = depth + 1, visited + 1, v
                    path[depth], cursor[depth], low[depth], index[v] = v, start[v], visited, visited
                    opened += 1
                    continue
                depth -= 1
                if depth >= 0 and least >= index[path[depth]]:
                    while owner[v] < 0:
                        opened -= 1
                        owner[open_vertices[opened]] = count
                    count += 1
                elif depth >= 0:
                    low[depth] = min(low[depth], least)
    return _renumbered(ends, owner, count)


def _renumbered(ends: ConstInts, owner: Ints, count: cython.int) -> Separated:
    """A component has the vertices that it owns, and a copy of the one above them, just before the first."""
    n = owner.shape[0]
    number: Ints = np.empty(n, np.int32)
    top: Ints = np.full(count, -1, np.int32)  # The number of that copy.
    component: Ints = np.empty(n + count, np.int32)
    new_ends: Ints = np.empty(ends.shape[0], np.int32)
    size: cython.int = 0
    c: cython.int
    with cython.nogil:
        for v in range(n):
            if (c := owner[v]) >= 0:
                if top[c] < 0:
                    top[c], component[size] = size, c
                    size += 1
                number[v], component[size] = size, c
                size += 1
        for h in range(0, ends.shape[0], 2):
            first, second = owner[ends[h]], owner[ends[h + 1]]
            # A component is finished before the one that owns the vertex above it.
            c = second if first < 0 or 0 <= second < first else first
            new_ends[h] = number[ends[h]] if first == c else top[c]
            new_ends[h + 1] = number[ends[h + 1]] if second == c else top[c]
    return Separated(new_ends.base, component.base[:size], count)
