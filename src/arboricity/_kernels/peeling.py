# cython: infer_types=True
"""Lower bounds on the density from degrees, and the vertices that they rule out.

Removing a vertex of degree below ρ from a densest set would make it denser, so none holds one.
`peel` is the smallest-last order of D. W. Matula and L. L. Beck (J. ACM 30, 1983), used for density
as by M. Charikar (APPROX 2000).
"""

from typing import NamedTuple

import cython
import numpy as np
from cython.cimports.arboricity._kernels.primitives import (
    Amounts,
    Arcs,
    ConstInts,
    Ints,
    Long,
    Longs,
    Meter,
    find,
)

from arboricity._base.arrays import Int32s, Int64s
from arboricity._base.progress import Tick
from arboricity._kernels.primitives import adjacency

GRADES = cython.declare(cython.int, 1024)


class Peeling(NamedTuple):
    """What removing the vertices by rising degree shows."""

    core: Int64s  # An upper bound on each vertex's core number; exact up to 128.
    members: Int32s  # The densest component of any suffix, with a central vertex first; or a denser pair.
    weight: int  # The weight of the edges among the members.
    order: Int32s  # The vertices, as they were removed.


def degrees(ends: ConstInts, weights: Amounts, n: cython.int) -> Int64s:
    """Return the weight of the edges at each vertex."""
    degree: Longs = np.zeros(n, np.int64)
    with cython.nogil:
        for e in range(weights.shape[0]):
            degree[ends[2 * e]] += weights[e]
            degree[ends[2 * e + 1]] += weights[e]
    return degree.base


def screen(ends: ConstInts, weights: Amounts, n: cython.int, less: cython.int = 1) -> Int32s:
    """Label -1 the vertices whose degree is below the density among the vertices of highest degree, else 0.

    A density is weight / (size - less). This reads the edges twice and builds no adjacency lists, so it
    comes before `peel`. O(n + m).
    """
    degree: Longs = degrees(ends, weights, n)
    label: Ints = np.empty(n, np.int32)
    grade: cython.short[::1] = np.empty(n, np.int16)  # The degree on a logarithmic scale.
    weight_at: Longs = np.zeros(GRADES, np.int64)  # An edge counts at the lower grade of its ends.
    count_at: Longs = np.zeros(GRADES, np.int64)
    weight: Long = 0
    count, bound = 0, 1
    with cython.nogil:
        for v in range(n):
            rest, shift = degree[v], 0
            while rest >= 32:
                rest, shift = rest >> 1, shift + 16
            grade[v] = shift + rest
            count_at[shift + rest] += 1
        for e in range(weights.shape[0]):
            weight_at[min(grade[ends[2 * e]], grade[ends[2 * e + 1]])] += weights[e]
        for g in range(GRADES - 1, 0, -1):
            weight, count = weight + weight_at[g], count + count_at[g]
            if count > less:
                bound = max(bound, (weight + count - less - 1) // (count - less))
        for v in range(n):
            label[v] = -(degree[v] < bound)
    return label.base


def peel(ends: ConstInts, weights: Amounts, n: cython.int, tick: Tick, less: cython.int = 1) -> Peeling:
    """Remove vertices by rising degree, and find the densest connected suffix of that order.

    A density is weight / (size - less), and the graph must have an edge. The threshold rises by at least
    a 64th a round, so the cost is O(m log n + n log W) for degrees up to W.
    """
    lists = adjacency(ends, n, tick)
    start: Ints = lists.start
    arcs: Arcs = lists.arcs
    degree: Longs = degrees(ends, weights, n)  # Among the vertices left, until it falls to the threshold.
    core: Longs = np.zeros(n, np.int64)
    order: Ints = np.empty(n, np.int32)  # order[:removed] are gone, and order[removed:queued] go next.
    left: Ints = np.arange(n, dtype=np.int32)  # left[:left_count] has all that are not queued.
    meter: Meter = Meter(tick)
    threshold: Long = 0
    left_count, removed, queued = n, 0, 0
    with cython.nogil:
        while removed < n:
            count, lowest = 0, cython.cast(Long, 1) << 62
            for i in range(left_count):
                if degree[left[i]] > threshold or not removed:
                    lowest, left[count] = min(lowest, degree[left[i]]), left[i]
                    count += 1
            left_count, threshold = count, max(lowest, threshold + (threshold >> 6))
            for i in range(left_count):
                if degree[left[i]] <= threshold:
                    order[queued] = left[i]
                    queued += 1
            while removed < queued:
                v = order[removed]
                core[v], removed = threshold, removed + 1
                for j in range(start[v], start[v + 1]):
                    u = arcs[j].head
                    if degree[u] > threshold:
                        degree[u] -= weights[arcs[j].half >> 1]
                        if degree[u] <= threshold:
                            order[queued] = u
                            queued += 1
                meter.spend(start[v + 1] - start[v] + 1)

    # Put the vertices back, last first, and follow the weight and size of each component.
    up: Ints = np.empty(n, np.int32)  # A union-find by size; -1 until the vertex is back.
    up[:] = -1
    size, weight = left, degree
    best_weight: Long = 0
    best_rank: Long = 1
    best_step, best_root = 0, 0
    with cython.nogil:
        for i in range(n - 1, -1, -1):
            v = root = order[i]
            if core[v] * best_rank <= best_weight:
                break
            up[v], size[v], weight[v] = v, 1, 0
            for j in range(start[v], start[v + 1]):
                if up[arcs[j].head] < 0:
                    continue
                u = find(up, arcs[j].head)
                if u != root:
                    if size[u] >= size[root]:
                        u, root = root, u
                    up[u], size[root], weight[root] = root, size[root] + size[u], weight[root] + weight[u]
                weight[root] += weights[arcs[j].half >> 1]
            if weight[root] * best_rank > best_weight * (size[root] - less):
                best_weight, best_rank, best_step, best_root = weight[root], size[root] - less, i, root
            meter.spend(start[v + 1] - start[v] + 1)
        # List the best component breadth first, in the space of `left`. -2 marks the rest of its suffix.
        for i in range(best_step, n):
            up[order[i]] = -2
        centre = best_root  # A hub is more central than its neighbours, even if it went before them.
        for j in range(start[best_root], start[best_root + 1]):
            u = arcs[j].head
            if up[u] == -2 and (start[u + 1] - start[u]) // 4 > start[centre + 1] - start[centre]:
                centre = u
        left[0], up[centre], count = centre, -1, 1
        for i in range(best_rank + less):
            for j in range(start[left[i]], start[left[i] + 1]):
                if up[arcs[j].head] == -2:
                    left[count], up[arcs[j].head] = arcs[j].head, -1
                    count += 1
    members = left.base[:count].copy()
    # Peeling passes over a few parallel edges in a large even graph, where the later steps are slowest.
    if less and best_weight < 4 * best_rank and count > 2:
        pair, pair_weight = _heaviest_pair(start, arcs, weights)
        if pair_weight * best_rank > best_weight:
            members, best_weight = pair, pair_weight
    return Peeling(core.base, members, best_weight, order.base)


def _heaviest_pair(start: Ints, arcs: Arcs, weights: Amounts) -> tuple[Int32s, int]:
    """Return the two vertices with the most weight between them, and that weight."""
    between: Longs = np.zeros(start.shape[0], np.int64)
    best: Long = 0
    first, second = 0, 0
    with cython.nogil:
        for v in range(start.shape[0] - 1):
            for j in range(start[v], start[v + 1]):
                between[arcs[j].head] += weights[arcs[j].half >> 1]
            for j in range(start[v], start[v + 1]):
                if between[arcs[j].head] > best:
                    best, first, second = between[arcs[j].head], v, arcs[j].head
                between[arcs[j].head] = 0
    return np.array([first, second], np.int32), best
