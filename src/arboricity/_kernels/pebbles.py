# cython: infer_types=True
"""A split of the edges that fits, and the local searches that move its load.

A vertex's *room* is its capacity less its load: its free pebbles. An arc x → y exists while x holds part
of an edge xy. A set that holds v is too dense exactly if v cannot be *emptied*, that is, cannot send all
its load along arcs into room. Once v is empty, the vertices that reach no room but v's form, with v, the
largest *tight* set that holds v. `pebble_game` and `elimination` test every vertex in this way.

Load moves by blocking flows: Y. Dinitz, Soviet Math. Dokl. 11 (1970).
"""

# The types, and the fields of Pebbles, are declared in pebbles.pxd.
# ruff: noqa: F821
# mypy: disable-error-code="attr-defined, has-type"

from typing import Any, NamedTuple

import cython
import numpy as np
from cython.cimports.arboricity._kernels.primitives import Arc, Ints, Long, Longs, Meter, find, prefetch

from arboricity._base.arrays import Int32s
from arboricity._base.progress import Tick
from arboricity._kernels.push_relabel import max_flow

VERTEX = np.dtype("i8, i4, i4, i4, i4, i4, i4")
MOVE = np.dtype("i8, i4, i4, i4, i4")
UNLIMITED = cython.declare(cython.longlong, 1 << 62)
# A test gets help from `push_relabel` after so many times its longest search, and so many steps more.
SEARCHES, SPARE_STEPS = 32, 5000


class TightArcs(NamedTuple):
    """The arcs of each tight set, with one of its vertices empty and the sets before it contracted."""

    tails: Int32s  # A contracted set goes by the number of its empty vertex.
    heads: Int32s  # -1 for the empty vertex.
    edges: Int32s


class Outcome(NamedTuple):
    """What testing the vertices has found."""

    finished: bool  # If not, there may be more sets, and larger ones.
    label: Int32s  # A vertex for each vertex, the same within each set that was found.
    too_dense: bool  # Whether any of them was.
    tight: TightArcs | None  # None if they were not asked for, or if a set was too dense.


class Pebbles(Meter):
    """A subclass fills in `vertices` and `held`, and `up` if it contracts."""

    def __init__(self, arcs: Any, units: Any, capacity: Any, budget: int, tick: Tick) -> None:
        Meter.__init__(self, tick)
        self.n = n = len(capacity)
        self.units, self.capacity, self.budget = units, capacity, budget or UNLIMITED
        self.searches, self.spare_steps = SEARCHES, SPARE_STEPS
        self.arcs, self.arcs_used, self.held = arcs, 2 * len(units), np.empty(2 * len(units), np.int64)
        self.vertices, self.log = np.empty(n, VERTEX), np.empty(len(units) // 2 + 1000, MOVE)
        self.queue, self.link, self.path = np.empty((3, n), np.int32)
        self.wanted, self.sent = np.empty((2, n), np.int64)
        self.came_from = self.path  # They are never needed together.

    def relocate(self, x: cython.pointer[Vertex]) -> cython.int:
        """Give a contracted vertex twice the space, at the end of the arcs."""
        space = 2 * cython.cast(Long, x.space) + 2
        if self.arcs_used + space > self.arcs.shape[0]:
            with cython.gil:
                if self.arcs_used + space > LARGEST:
                    raise MemoryError("the arcs no longer fit in 32-bit numbers")
                self.arcs = np.resize(self.arcs.base, min(LARGEST, self.arcs_used * 5 // 4 + space))
        for i in range(x.size):
            self.arcs[self.arcs_used + i] = self.arcs[x.start + i]
        x.start, x.space, self.arcs_used = self.arcs_used, space, self.arcs_used + space
        return 0

    def undo(self) -> cython.int:
        """Take back the logged moves, down to the order of the arcs, each in constant time."""
        for i in range(self.logged - 1, -1, -1):
            move = self.log[i]
            x, y = cython.address(self.vertices[move.tail]), cython.address(self.vertices[move.arc.head])
            x.room, y.room, h = x.room - move.amount, y.room + move.amount, move.arc.half
            self.held[h ^ 1] -= move.amount
            y.size -= not self.held[h ^ 1]
            if not self.held[h]:
                self.arcs[x.start + x.size] = self.arcs[x.start + move.place]
                self.arcs[x.start + move.place], x.size = move.arc, x.size + 1
            self.held[h] += move.amount
        return 0

    def new_marks(self, count: cython.int) -> cython.int:
        """Return a number above every mark, with `count` more to spare."""
        if self.stamp >= LARGEST - count - 2:
            self.stamp = 0
            for v in range(self.n):
                self.vertices[v].mark *= self.vertices[v].mark == LARGEST
        self.stamp += 1
        return self.stamp

    def make_room(self, v: cython.int, room: Long) -> cython.int:
        """Move load away until v has that much room. If it cannot be done, the queue is all v reaches.

        Narrow arcs carry little for a search, so they are used only once wide ones fail (capacity scaling).
        """
        width: Long = self.capacity[v] // (4 * cython.cast(Long, self.vertices[v].size) + 1)
        longest: Long = 0  # The most steps that a search has taken.
        begun = since_flow = self.work
        if self.work < self.wary_until:
            width = min(width, self.wary_width)
        self.way = 0
        while (need := room - self.vertices[v].room) > 0 and self.work <= self.budget:
            before = self.work
            found = _search(self, v, need, min(width, need), UNLIMITED)
            steps = self.work - before
            longest = max(longest, steps)
            if not (found or self.barred):
                return False
            # The wait for the next flow is at least as long as the whole test before it.
            limit = 2 * since_flow - begun + self.searches * longest + self.spare_steps
            if found:
                _push(self, v, need, min(width, need), limit)
            if found < need:
                width = min(width, self.barred >> 2)
                if steps > 1000:  # The next tests would probably search the same wide arcs in vain.
                    self.wary_width, self.wary_until = width, self.work + 4 * steps
            if self.work > limit and self.vertices[v].room < room:
                _search(self, v, UNLIMITED, 0, (self.work - begun) // 16)
                with cython.gil:
                    _flow_within(self, room - self.vertices[v].room)
                since_flow = self.work
        return True

    def gather(self, v: cython.int, enough: Long, steps: Long) -> cython.int:
        """Search from v for enough room, or for so many steps. Draw what is found towards v, in one sweep."""
        _search(self, v, enough, self.width, steps)
        for i in range(self.reached - 1, -1, -1):
            x = cython.address(self.vertices[self.queue[i]])
            if x.cursor == LARGEST:  # The search has not read its arcs.
                continue
            self.spend(x.size)
            for j in range(x.start + x.size - 1, x.start - 1, -1):
                arc = self.arcs[j]
                y = cython.address(self.vertices[arc.head])
                if y.room and y.mark > x.mark:
                    _move(self, self.queue[i], j, arc.head, min(y.room, self.held[arc.half]))
        return 0

    def classify(self, v: cython.int, stuck: cython.int) -> cython.int:
        """Mark a path from v to room `stuck + 1`; or mark all that v reaches `stuck`, and queue it."""
        x = cython.address(self.vertices[v])
        if x.room or stuck <= x.mark <= stuck + 1:
            return 0
        i: cython.int = self.reached
        size, self.stamp = self.reached + 1, self.stamp + 1
        self.queue[i], self.came_from[i], x.mark = v, 0, self.stamp
        self.origin = self.taken = i
        while (i := _next_place(self, size)) >= 0:
            x = cython.address(self.vertices[self.queue[i]])
            self.spend(x.size)
            for j in range(x.start, x.start + x.size):
                u = _head(self, j)
                y = cython.address(self.vertices[u])
                if y.mark == stuck or y.mark >= self.stamp:
                    continue
                if y.room or y.mark == stuck + 1:
                    way = 0
                    while i:
                        self.vertices[self.queue[i]].mark, i, way = stuck + 1, self.came_from[i], way + 1
                    if way > self.way:
                        self.way, self.midway = way, self.queue[(self.reached + size) // 2]
                    return 0
                self.queue[size], self.came_from[size], y.mark = u, i, self.stamp
                size += 1
        for i in range(self.reached, size):
            self.vertices[self.queue[i]].mark = stuck
        self.reached = size
        return 0


# These are functions, since the compiler cannot inline the methods of a base class.


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _head(self: Pebbles, j: cython.int) -> cython.int:
    if self.vertices[self.arcs[j].head].size < 0:
        self.arcs[j].head = find(self.up, self.arcs[j].head)
    return self.arcs[j].head


@cython.cfunc
@cython.nogil
@cython.exceptval(-1)
def _search(self: Pebbles, v: cython.int, enough: Long, width: Long, steps: Long) -> Long:
    """Mark vertices outwards from v until they have enough room, or for so many steps. Return their room.

    Only arcs that hold at least `width` are followed.
    """
    found: Long = 0
    place: cython.int
    base, size, work, self.barred = self.new_marks(self.n), 1, 0, 0
    self.queue[0], self.vertices[v].mark = v, base
    self.width, self.origin, self.taken = width, 0, 0
    while found < enough and work <= steps and (place := _next_place(self, size)) >= 0:
        x = cython.address(self.vertices[self.queue[place]])
        x.cursor, work = 0, work + x.size
        for j in range(x.start, x.start + x.size):
            u = _head(self, j)
            y = cython.address(self.vertices[u])
            if y.mark >= base:
                continue
            if width > 1 and self.held[self.arcs[j].half] < width:
                self.barred = max(self.barred, self.held[self.arcs[j].half])
            else:
                y.mark, y.cursor, self.queue[size] = base + size, LARGEST, u
                found, size = found + y.room, size + 1
                prefetch(cython.address(self.arcs[0]) + y.start)
    self.stamp, self.reached = base + size - 1, size
    self.spend(work)
    return found


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _next_place(self: Pebbles, size: cython.int) -> cython.int:
    """Return a place in queue[origin:size] from which the search has not gone on yet, or -1."""
    if self.directed and self.taken > self.origin:
        return _nearest(self, size)
    self.taken += 1
    return self.taken - 1 if self.taken <= size else -1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _nearest(self: Pebbles, size: cython.int) -> cython.int:
    """Let the new places wait. Remove and return the first of least distance, or -1."""
    if self.taken == self.origin + 1:
        self.least = FAR
        for i in range(FAR + 1):
            self.waiting[i] = -1
    for i in range(self.taken, size):
        distance = self.distance[self.queue[i]]
        if self.waiting[distance] < 0:
            self.waiting[distance] = i
        else:
            self.link[self.last_waiting[distance]] = i
        self.link[i], self.last_waiting[distance], self.least = -1, i, min(self.least, distance)
    self.taken = size
    while self.waiting[self.least] < 0:
        if self.least == FAR:
            return -1
        self.least += 1
    place = self.waiting[self.least]
    self.waiting[self.least] = self.link[place]
    return place


@cython.cfunc
@cython.nogil
@cython.exceptval(-1)
def _push(self: Pebbles, v: cython.int, amount: Long, width: Long, limit: Long) -> cython.int:
    """Send up to `amount` from v into room, as a blocking flow along arcs to higher marks.

    It ends early once the work has passed `limit`.
    """
    depth, self.path[0], self.wanted[0], self.sent[0] = 0, v, amount, 0
    while True:
        x = cython.address(self.vertices[self.path[depth]])
        # A small remainder goes back: sent on from every vertex of a path, it would take quadratic time.
        left = self.wanted[depth] - self.sent[depth]
        if left > (self.sent[depth] >> 3 if depth else 0) and x.cursor < x.size and self.work <= limit:
            arc = self.arcs[x.start + x.cursor]
            y = cython.address(self.vertices[arc.head])
            if y.mark <= x.mark or not (y.room or y.cursor < y.size) or self.held[arc.half] < width:
                x.cursor += 1
                continue
            amount, depth = min(left, self.held[arc.half]), depth + 1
            self.path[depth], self.wanted[depth], self.sent[depth] = arc.head, amount, min(amount, y.room)
            if depth > self.way:
                self.way, self.midway = depth, self.path[depth // 2]
            self.spend(1)
        elif depth:
            u, got, depth = self.path[depth], self.sent[depth], depth - 1
            x = cython.address(self.vertices[self.path[depth]])
            if got:
                _move(self, self.path[depth], x.start + x.cursor, u, got)
                self.sent[depth] += got
            else:
                x.cursor += 1
        else:
            return 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1)
def _move(self: Pebbles, v: cython.int, j: cython.int, u: cython.int, amount: Long) -> cython.int:
    """Send load along arcs[j], from v to u. If that uses the arc up, v's last arc takes its place."""
    x, h = cython.address(self.vertices[v]), self.arcs[j].half
    x.room += amount
    self.vertices[u].room -= amount
    self.held[h] -= amount
    if not self.held[h]:
        x.size -= 1
        self.arcs[j] = self.arcs[x.start + x.size]
    if not self.held[h ^ 1]:
        self.append(u, Arc(v, h ^ 1))
    self.held[h ^ 1] += amount
    if self.logging and self.logged == self.log.shape[0]:
        self.logging, self.logged = False, 0  # Too much to remember; the moves may as well stay.
    elif self.logging:
        self.log[self.logged] = Move(amount, v, j - x.start, Arc(u, h))
        self.logged += 1
    return 0


def _flow_within(self: Pebbles, need: Long) -> None:
    """Move up to `need` from the start of the last search into the room that it found, by `max_flow`.

    Blocking flows carry each small amount on its own, which takes quadratic time if a hub holds many.
    """
    base, space, count = self.vertices[self.queue[0]].mark, 0, 0
    for i in range(self.reached):
        space += self.vertices[self.queue[i]].size
    ends: Ints = np.empty(2 * space, np.int32)  # The edges with an arc, between places in the queue.
    number: Ints = np.empty(self.units.shape[0], np.int32)  # That of each such edge; unset for others.
    units: Longs = np.empty(space, np.int64)
    split: Longs = np.empty(space, np.int64)
    capacity: Longs = np.empty(self.reached, np.int64)
    with cython.nogil:
        for i in range(self.reached):
            x = cython.address(self.vertices[self.queue[i]])
            capacity[i] = x.room if i else -need
            for j in range(x.start, x.start + x.size):
                place, h = self.vertices[_head(self, j)].mark - base, self.arcs[j].half
                if 0 <= place < self.reached and place != i:
                    capacity[i] += self.held[h]
                    if place > i or not self.held[h ^ 1]:
                        ends[2 * count], ends[2 * count + 1], number[h >> 1] = i, place, count
                        units[count], split[count] = self.held[h] + self.held[h ^ 1], self.held[h]
                        count += 1
    problem = ends.base[: 2 * count], units.base[:count], capacity.base, split.base[:count]
    # What does not fit goes back to the start.
    while overload := max_flow(*problem, lambda _: self.report(), label_if_fits=False).overload:
        capacity[0] += overload
    with cython.nogil:
        for i in range(self.reached):
            x = cython.address(self.vertices[self.queue[i]])
            for j in range(x.start + x.size - 1, x.start - 1, -1):  # A move changes only later places.
                u, h = self.arcs[j].head, self.arcs[j].half
                if 0 <= self.vertices[u].mark - base < self.reached and u != self.queue[i]:
                    k = number[h >> 1]
                    kept = split[k] if ends[2 * k] == i else units[k] - split[k]
                    if kept < self.held[h]:
                        _move(self, self.queue[i], j, u, self.held[h] - kept)
        self.spend(space)
