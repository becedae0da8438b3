"""What the kernels share: adjacency lists and a meter of work. `primitives.pxd` has types and union-find.

In every kernel `ends` is flat: edge e joins ends[2e] and ends[2e + 1]. An index h into it is a *half*
of edge h >> 1, and h ^ 1 is the other half.
"""

# The types, and the fields of Meter, are declared in primitives.pxd.
# ruff: noqa: F821
# mypy: disable-error-code="attr-defined"

from typing import Any, NamedTuple

import cython
import numpy as np

from arboricity._base.arrays import Int32s
from arboricity._base.progress import TICK_STEPS, Tick

ARC = np.dtype([("head", np.int32), ("half", np.int32)])
_tick_steps = cython.declare(cython.longlong, TICK_STEPS)
_total_work = cython.declare(cython.longlong, 0)


class Adjacency(NamedTuple):
    """Vertex v has arcs[start[v] : start[v + 1]], each with a `head` and the `half` that is at v."""

    start: Int32s
    arcs: Any


def list_ends(ends: ConstInts, n: cython.int) -> Int32s:
    """Return where each vertex's list of arcs ends. Filling the lists backwards turns it into `start`."""
    start: Ints = np.zeros(n + 1, np.int32)
    i: cython.int
    with cython.nogil:
        for i in range(ends.shape[0]):
            start[ends[i]] += 1
        for i in range(n):
            start[i + 1] += start[i]
    return start.base


def adjacency(ends: ConstInts, n: cython.int, tick: Tick | None = None, spare: int = 0) -> Adjacency:
    """Return the adjacency lists, each by falling half, and `spare` unused arcs. There must be no loop."""
    start: Ints = list_ends(ends, n)
    arcs: Arcs = np.empty(ends.shape[0] + spare, ARC)
    meter: Meter = Meter(tick)
    h: cython.int
    u: cython.int
    v: cython.int
    i: cython.int
    j: cython.int
    with cython.nogil:
        for h in range(0, ends.shape[0], 2):
            u, v = ends[h], ends[h + 1]
            i, j = start[u] - 1, start[v] - 1
            start[u], start[v], arcs[i], arcs[j] = i, j, Arc(v, h), Arc(u, h + 1)
            meter.spend(2)
    return Adjacency(start.base, arcs.base)


def total_work() -> int:
    """Return the steps that finished kernels have spent in this process: a measure that no clock disturbs."""
    return _total_work


class Meter:
    """Counts a kernel's steps, and calls `tick` every few milliseconds, which is when Ctrl-C is noticed."""

    def __init__(self, tick: Tick | None) -> None:
        self.tick, self.due = tick, _tick_steps

    def report(self) -> cython.int:
        self.due = self.work + _tick_steps
        with cython.gil:
            if self.tick is not None:
                self.tick(self.done)
        return 0

    def __dealloc__(self) -> None:
        global _total_work
        _total_work += self.work
