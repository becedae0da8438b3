# cython: infer_types=True
"""Fractional orientation with bounded loads: a maximum flow, by highest-label push-relabel.

Each edge splits its units between its ends, and no vertex should hold more than its capacity. An arc
x → y exists while x holds part of an edge xy, and a vertex's *room* is its capacity less its load.

It works in rounds. Each makes the labels exact, and then passes from the highest label down, so that the
small overloads along a long way gather and travel as one. Relabelling is rationed, so a round takes
about linear time. docs/algorithms.md gives the reasons for the other rules, none of which changes a result.

The cost is O(n²m) at worst, and some tens of scans of each edge on most graphs.

A. V. Goldberg and R. E. Tarjan, "A new approach to the maximum-flow problem", J. ACM 35 (1988).
"""

from typing import Any, NamedTuple

import cython
import numpy as np
from cython.cimports.arboricity._kernels.primitives import (
    Amounts,
    ConstInts,
    Ints,
    Long,
    Longs,
    Meter,
    prefetch,
)

from arboricity._base.arrays import Int32s, Int64s
from arboricity._base.progress import Tick
from arboricity._kernels.primitives import list_ends

# `twin` is the place of the opposite arc, and the two `held` add up to the edge's units.
Residual: Any = cython.struct(head=cython.int, twin=cython.int, held=cython.longlong)
RESIDUAL = np.dtype([("head", np.int32), ("twin", np.int32), ("held", np.int64)])
RELABELS = cython.declare(cython.int, 2)  # How often a vertex may rise in one pass.
AHEAD = cython.declare(cython.int, 8)  # How far down its queue the search fetches arcs into the cache.


class Flow(NamedTuple):
    """How a maximum flow ended."""

    overload: int  # The sum over the vertices; 0 if all fits.
    # 1 for the vertices that cannot reach room, else 0. They hold only edges among themselves, and are
    # the largest set whose units exceed its capacity by the most.
    blocked: Int32s


def balance(ends: ConstInts, units: Amounts, capacity: Int64s, split: Longs, tick: Tick) -> Int32s | None:
    """Run `max_flow`. Return None if all fits, and else the blocked vertices."""
    flow = max_flow(ends, units, capacity, split, tick, label_if_fits=False)
    return flow.blocked if flow.overload else None


def max_flow(
    ends: ConstInts, units: Amounts, capacity: Int64s, split: Longs, tick: Tick, label_if_fits: bool = True
) -> Flow:
    """Change `split`, the units that the first end of each edge holds, to leave the least overload.

    Without `label_if_fits`, the last search is saved if all fits, and `blocked` then means nothing.
    """
    flow: _Flow = _Flow(ends, units.base, capacity, tick)
    place: Ints = np.empty(units.shape[0], np.int32)  # The arc of each edge's first end.
    blocked: Ints = np.empty(flow.n, np.int32)
    overload: Long = 0
    flow.label_if_fits = label_if_fits
    with cython.nogil:
        flow.maximise(flow.add_edges(ends, units, split, place) // max(1, units.shape[0]))
        for e in range(units.shape[0]):
            split[e] = flow.arcs[place[e]].held
        for v in range(flow.n):
            overload, blocked[v] = overload + max(0, -flow.room[v]), flow.label[v] == flow.n
    return Flow(overload, blocked.base)


@cython.final
@cython.cclass
class _Flow(Meter):
    n: cython.int
    start: Ints  # Vertex v has arcs[start[v] : start[v + 1]].
    arcs: Residual[::1]
    units: cython.longlong[:]  # Those of each arc's edge, which saves reading the twin.
    cursor: Ints  # A scan starts where the last one ended, or a hub would be read again and again.
    room: Longs  # Capacity less load; negative for an overloaded vertex.
    label: Ints  # At most the distance along arcs to positive room; n only if there is no way.
    mirrored: cython.bint  # Whether room and overload are swapped.
    label_if_fits: cython.bint
    width: Long  # Labels ignore the arcs that hold less. They mean what is said above only if this is 1.
    movable: Long  # The overload that had a label below n when the round began.
    absorbed: Long  # How much of it has gone into room since.
    queue: Ints  # queue[:reached] are the vertices that the search has labelled, by rising label.
    reached: cython.int
    rises: Ints  # How often each vertex has been relabelled in this pass.
    # An overloaded vertex with a label below n is in one list, linked by `following` and ended by -1.
    following: Ints
    bucket: Ints  # The list for each label, in this pass.
    top: cython.int  # All higher buckets are empty.
    deferred: cython.int  # The list for the next pass.

    def __init__(self, ends: Any, units: Int64s, capacity: Int64s, tick: Tick) -> None:
        Meter.__init__(self, tick)
        self.n, self.room = len(capacity), np.array(capacity, np.int64)
        self.start, self.arcs = list_ends(ends, self.n), np.empty(len(ends), RESIDUAL)
        stride = 8 if units.strides[0] else 0  # Equal units take no memory.
        self.units = np.ndarray(len(ends), np.int64, np.empty(stride * len(ends) + 8, np.uint8), 0, (stride,))
        rows: cython.int[:, ::1] = np.empty((5, self.n + 1), np.int32)
        self.cursor, self.label, self.following, self.bucket = rows[0], rows[1], rows[2], rows[3]
        self.queue = self.rises = rows[4]  # They are never needed together.
        self.bucket[:] = -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_edges(self, ends: ConstInts, units: Amounts, split: Longs, place: Ints) -> Long:
        """Fill in the arcs, and return the sum of the units."""
        start, arcs, room, at_arc = self.start, self.arcs, self.room, self.units
        total: Long = 0
        for e in range(units.shape[0]):
            u, v, held, whole = ends[2 * e], ends[2 * e + 1], split[e], units[e]
            j, twin = start[u] - 1, start[v] - 1
            start[u], start[v], place[e] = j, twin, j
            arcs[j], arcs[twin] = Residual(v, twin, held), Residual(u, j, whole - held)
            at_arc[j] = at_arc[twin] = whole
            room[u] -= held
            room[v] -= whole - held
            total += whole
            self.spend(1)
        return total

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def maximise(self, typical: Long) -> cython.int:
        """Move all the load that can reach room, and leave exact labels. An edge has `typical` units."""
        rounds, allowed = 0, 16  # Each direction gets ever more rounds, so one of them finishes.
        if self.spreads():
            self.mirror()
        undecided: cython.bint = not self.mirrored
        self.width = 1
        while self.relabel_all() or self.width > 1:
            depth: Long = self.label[self.queue[self.reached - 1]] if self.reached else 0
            thin: cython.bint = depth * depth > 4 * cython.cast(Long, self.n)
            if thin:
                self.push_in_order()
            self.discharge_all()
            rounds += 1
            # A mesh is usually stuck in most of its vertices. In the mirror, only the others rise in vain.
            turn: cython.bint = self.spreads() if thin else undecided and self.absorbed <= self.movable >> 1
            if rounds == allowed or (turn and rounds < 50):
                self.mirror()
            allowed = 2 * allowed + 16 if rounds == allowed else allowed
            undecided = undecided and not (thin or self.mirrored)
            if self.absorbed <= self.movable >> (3 if thin else 7):
                # Scaling is only a heuristic, so it must end for the bound on the cost to hold.
                scaled: cython.bint = self.width == 1 and rounds < 500
                self.width = max(1, min(typical, self.movable) >> 2) if scaled else 1
        if self.mirrored:
            self.mirror()
            self.relabel_all()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def spreads(self) -> cython.bint:
        """Return whether far more vertices have room than have an overload.

        Gathering many small amounts into one place is quick, and sharing one out among many can be slow.
        """
        surplus: Long = 0
        for v in range(self.n):
            surplus += (self.room[v] > 0) - 2 * (self.room[v] < 0)
        return surplus > 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def mirror(self) -> cython.int:
        """Swap room with overload, and turn every arc round. A maximum flow stays one."""
        arcs, units, self.mirrored = self.arcs, self.units, not self.mirrored
        for v in range(self.n):
            self.room[v] = -self.room[v]
        for j in range(arcs.shape[0]):
            arcs[j].held = units[j] - arcs[j].held
        return self.spend(arcs.shape[0] // 2)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def relabel_all(self) -> cython.int:
        """Make the labels exact. Return whether an overloaded vertex can reach room."""
        start, arcs, room, label, queue = self.start, self.arcs, self.room, self.label, self.queue
        n, units, width, self.reached, self.movable, self.absorbed = self.n, self.units, self.width, 0, 0, 0
        wanted: cython.bint = self.label_if_fits and not self.mirrored
        least: Long = 1  # The smallest room that counts.
        size: cython.int = 0
        new: cython.int
        for v in range(n if width > 1 else 0):
            least = max(least, min(width, room[v] >> 2))
        for v in range(n):
            queue[size], label[v] = v, n * (room[v] < least)
            size, wanted = size + (room[v] >= least), wanted | (room[v] < 0)
        if not wanted:
            return False
        i = 0
        while i < size < n:
            if i + 2 * AHEAD < size and arcs.shape[0]:
                prefetch(cython.address(start[queue[i + 2 * AHEAD]]))
                ahead = cython.address(arcs[0]) + start[queue[i + AHEAD]]
                prefetch(ahead)
                prefetch(ahead + 3)
                prefetch(cython.address(units[min(start[queue[i + AHEAD]], arcs.shape[0] - 1)]))
            v, drop, i = queue[i], n - label[queue[i]] - 1, i + 1
            # No branch depends on the arc, since half would be mispredicted.
            for j in range(start[v], start[v + 1]):
                u = arcs[j].head
                new = (label[u] == n) & (units[j] - arcs[j].held >= width)
                label[u], queue[size], size = label[u] - drop * new, u, size + new
            self.spend(start[v + 1] - start[v])
        movable: Long = 0
        for v in range(n):
            movable -= room[v] * ((room[v] < 0) & (label[v] < n))
        self.reached, self.movable = size, movable
        return movable > 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def push(self, j: cython.int, amount: Long) -> cython.void:
        """Send load along an arc. The caller takes it off the tail."""
        u = self.arcs[j].head
        self.arcs[j].held -= amount
        self.arcs[self.arcs[j].twin].held = self.units[j] - self.arcs[j].held
        self.absorbed += max(0, min(amount, self.room[u]))
        self.room[u] -= amount

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def push_in_order(self) -> cython.int:
        """From the far end on, let each vertex push to those that the search found before it, earliest first.

        That uses all the arcs across a thin graph, and not only the shortest ways. The labels stay valid.
        """
        place = self.following
        place[:] = self.n
        for i in range(self.reached):
            place[self.queue[i]] = i
        for i in range(self.reached - 1, -1, -1):
            v = self.queue[i]
            for _ in range(16):  # A hub would take quadratic time.
                if self.room[v] >= 0:
                    break
                earliest, best = i, -1
                for j in range(self.start[v], self.start[v + 1]):
                    if self.arcs[j].held and place[self.arcs[j].head] < earliest:
                        earliest, best = place[self.arcs[j].head], j
                self.spend(self.start[v + 1] - self.start[v])
                if best < 0:
                    break
                amount = min(-self.room[v], self.arcs[best].held)
                self.push(best, amount)
                self.room[v] += amount
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def activate(self, v: cython.int) -> cython.void:
        self.following[v], self.bucket[self.label[v]] = self.bucket[self.label[v]], v
        self.top = max(self.top, self.label[v])
        prefetch(cython.address(self.arcs[0]) + self.cursor[v])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def discharge_all(self) -> cython.int:
        """Make passes down the labels, until no load can move or exact labels are worth their cost again."""
        start, edges, self.deferred = self.work, self.arcs.shape[0] // 2, -1
        for v in range(self.n):
            self.cursor[v], self.rises[v] = self.start[v], 0
            if self.room[v] < 0 and self.label[v] < self.n:
                self.following[v], self.deferred = self.deferred, v
        while self.deferred >= 0 and self.work - start < edges:
            while self.deferred >= 0:
                v, self.deferred = self.deferred, self.following[self.deferred]
                self.activate(v)
            while self.top >= 0:
                v = self.bucket[self.top]
                if v < 0:
                    self.top -= 1
                    self.work += self.top & 3 == 0
                    continue
                self.bucket[self.top] = self.following[v]
                prefetch(cython.address(self.arcs[0]) + self.cursor[max(0, self.following[v])])
                # A pass that has grown long goes on without relabelling, and so ends in linear time.
                self.discharge(v, self.work - start < 4 * edges)
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1)
    def discharge(self, v: cython.int, may_rise: cython.bint) -> cython.int:
        """Push the overload of v downhill, and relabel v whenever some is left."""
        excess, begin, end, steps = -self.room[v], self.start[v], self.start[v + 1], 0
        while excess and self.label[v] < self.n:
            lowest, label, j = self.n - 1, self.label[v], self.cursor[v] - 1
            for steps in range(end - begin):  # noqa: B007
                j = j + 1 if j + 1 < end else begin
                u, amount = self.arcs[j].head, min(excess, self.arcs[j].held)
                if not amount:
                    continue
                if self.label[u] >= label:
                    if self.arcs[j].held >= self.width:
                        lowest = min(lowest, self.label[u])
                    continue
                if 0 <= self.room[u] < amount:
                    self.activate(u)
                self.push(j, amount)
                excess -= amount
                if not excess:
                    self.cursor[v] = j
                    break
            self.spend(steps + 1)
            if not (excess and may_rise):
                break
            self.label[v], self.rises[v] = lowest + 1, self.rises[v] + 1
            if self.rises[v] > RELABELS and self.label[v] < self.n:
                self.following[v], self.deferred, self.rises[v] = self.deferred, v, 0
                break
        self.room[v] = -excess
        return 0
