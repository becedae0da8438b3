# cython: infer_types=True
"""Find the too dense sets and the tight sets, given a split that fits, by deleting the vertices one by one.

A vertex that can be emptied (see `pebbles`) is in no too dense set, and is deleted. If it cannot, no densest
set crosses the boundary of what it reaches, and that is cut off as one *piece*. Either way the
neighbours gain room, and the next vertex is one that has most. So the room that one test has gathered
serves the next, and a front of short searches passes over the graph.

The cost is one maximum flow for each vertex at worst, and 10 to 50 scans of each edge on most graphs.
The idea of keeping the flow from one sink to the next is from J. Hao and J. B. Orlin, "A faster algorithm
for finding the minimum cut in a directed graph", J. Algorithms 17 (1994).
"""

# The fields of Pebbles are declared in pebbles.pxd.
# mypy: disable-error-code="has-type, index"

from typing import Any

import cython
import numpy as np
from cython.cimports.arboricity._kernels.pebbles import FAR, LARGEST, Pebbles, Vertex
from cython.cimports.arboricity._kernels.primitives import Arcs, Ints, Long, Longs, find

from arboricity._base.arrays import Int32s, Int64s
from arboricity._base.progress import Tick
from arboricity._kernels.numbering import group_by
from arboricity._kernels.pebbles import Outcome, TightArcs
from arboricity._kernels.primitives import adjacency

GRADES = cython.declare(cython.int, 64)
LONG_TEST = 64  # From the steps of so many vertices on, a test would gain from knowing where the room is.
FAR_ROOM = 20  # From so many arcs on, a path is worth fetching spare room along.
LONG_WAY = 150  # And from so many, it is worth cutting in two.
SPARE_RECORDS = 1000  # There is space for two records of each arc, and so many more.


def eliminate(
    ends: Int32s,
    units: Int64s,
    capacity: Int64s,
    split: Int64s,
    root: int | None,
    tight: bool,
    budget: int,
    tick: Tick,
) -> Outcome:
    """Label the pieces, which hold every block. With `tight`, list the tight sets if there is none.

    `split` is what the first end of each edge holds, and must fit. `root` goes first, and should be empty.
    Give up after `budget` steps, unless that is 0; a 40th of that after the first piece; or if tight sets
    are nested deeply. What is left is then one more piece.
    """
    state: _Elimination = _Elimination(ends, units, capacity, split, tight, budget, tick)
    state.next = -1 if root is None else root
    v = state.take()
    with cython.nogil:
        while v >= 0 and state.test(v):
            v = state.take()
        for u in range(state.n if v >= 0 else 0):
            if state.vertices[u].mark != LARGEST:
                state.label[u] = v
    outcome = Outcome(v < 0, state.label.base, state.too_dense, None)
    if not (state.tight and outcome.finished):
        return outcome
    arcs, sets = TightArcs(*state.records.base[:, : state.recorded]), state.sets.base[: state.set_count]
    del state
    return outcome._replace(tight=arcs if len(sets) < 2 else _contract_nested(*arcs, sets, len(capacity)))


def _contract_nested(
    tails: Ints, heads: Ints, edges: Ints, sets: cython.int[:, ::1], n: cython.int
) -> TightArcs:
    """Contract the tight sets from the last to the first, since a later one may lie inside an earlier one."""
    up: Ints = np.arange(n, dtype=np.int32)
    turn: Ints = np.full(n, -1, np.int32)  # The place of each tail in the result.
    turn_of: Ints = np.empty(tails.shape[0], np.int32)  # That of each arc's tail; -1 for a loop.
    stop: cython.int = tails.shape[0]
    turns: cython.int = 0
    with cython.nogil:
        for i in range(sets.shape[0] - 1, -1, -1):
            for k in range(sets[i, 1], stop):
                tail = tails[k] = find(up, tails[k])
                if heads[k] >= 0:
                    heads[k] = find(up, heads[k])
                if turn[tail] < 0:
                    turn[tail], turns = turns, turns + 1
                turn_of[k] = turn[tail] if tail != heads[k] else -1
            for k in range(sets[i, 1], stop):
                up[tails[k]] = sets[i, 0]
            stop = sets[i, 1]
    order = group_by(turn_of, turns).members
    return TightArcs(np.take(tails, order), np.take(heads, order), np.take(edges, order))


@cython.final
@cython.cclass
class _Elimination(Pebbles):
    """A deleted vertex has the mark LARGEST. The arcs to it stay in their lists, and are ignored."""

    start: Ints  # The graph's own adjacency lists, which never change.
    edges_at: Arcs
    left: Longs  # The units of a vertex's edges to those that are not deleted.
    label: Ints
    too_dense: cython.bint  # Whether there is a piece.
    tight: cython.bint  # Whether to record tight sets; off once there is a piece.
    sets: cython.int[:, ::1]  # For each of the first `set_count`: its empty vertex, and its first record.
    set_count: cython.int
    # Each vertex waits in the ring of its grade, which starts at n + grade. The rings above `top` are empty.
    grade: cython.uchar[::1]
    rings: cython.int[:, ::1]  # The next in the ring, and the one before.
    top: cython.int
    stay: Long  # For so many more tests, the neighbours of the last vertex go to the head of their rings.
    long_test: Long  # These three are from the constants above.
    far_room: cython.int
    long_way: cython.int
    wandered: Long  # The steps of the long tests since the distances were measured.
    repeated: Long  # Those of the tests with long paths, since a front was opened midway.
    opened: cython.int  # The vertex at which it was, and the steps that this took.
    opening: Long
    gathering: Long  # The steps for which the next test gathers room first.
    next: cython.int  # The vertex to take out of turn, or -1.

    def __init__(
        self, ends: Any, units: Any, capacity: Any, split: Any, tight: bool, budget: int, tick: Tick
    ) -> None:
        n: cython.int = len(capacity)
        self.start, lists = adjacency(ends, n, tick)
        Pebbles.__init__(self, np.empty_like(lists), units, capacity, budget, tick)
        self.edges_at, self.tight, self.opened = lists, tight, -1
        self.far_room, self.long_way = FAR_ROOM, LONG_WAY
        self.long_test = LONG_TEST * len(lists) // max(1, n)
        self.left, self.label = np.empty(n, np.int64), np.arange(n, dtype=np.int32)
        self.grade, self.distance = np.zeros((2, n), np.uint8)
        self.rings = np.arange(n + GRADES, dtype=np.int32).repeat(2).reshape(-1, 2)
        if tight:
            self.records = np.empty((3, min(2 * len(lists) + SPARE_RECORDS, LARGEST)), np.int32)
            self.sets = np.empty((n, 2), np.int32)
        self.held.base[::2] = split
        np.subtract(units, split, out=self.held.base[1::2])
        with cython.nogil:
            for v in range(n):
                self.list_arcs(v)
                self.enqueue(v, self.promise(v), False)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def list_arcs(self, v: cython.int) -> cython.void:
        first, stop, room = self.start[v], self.start[v + 1], self.capacity[v]
        size: cython.int = 0
        self.left[v] = 0
        for j in range(first, stop):
            arc = self.arcs[first + size] = self.edges_at[j]
            size, room = size + (self.held[arc.half] > 0), room - self.held[arc.half]
            self.left[v] += self.held[arc.half] + self.held[arc.half ^ 1]
        self.vertices[v] = Vertex(room, first, size, stop - first, 0, 0, 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def test(self, v: cython.int) -> cython.int:
        """Delete v, or its piece. Return False to give up."""
        if self.left[v] + self.tight <= self.capacity[v]:
            return self.delete(v)
        if self.gathering:
            self.gather(v, self.capacity[v] + (self.capacity[v] >> 2), self.gathering)
        before, self.gathering, self.stay = self.work, 0, self.stay - 1
        emptied: cython.bint = self.make_room(v, self.capacity[v])
        if self.work > self.budget:
            return False
        if self.work - before > self.long_test and self.way >= self.far_room:
            self.stay = 4 * cython.cast(Long, self.way)  # Other fronts would only fetch this room back.
        if emptied:
            self.reached = 1
            if self.tight and self.find_tight(v) and not self.record(v):
                return False
            self.delete(v)
        else:
            self.cut_off(v)
        steps = (self.work - before) // self.reached  # For each vertex of the set that was found, if any.
        if steps > self.long_test:
            self.shorten(v, steps)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def cut_off(self, v: cython.int) -> cython.int:
        """Delete the queued vertices, which are all that v reaches, as one piece."""
        if not self.too_dense:
            # Where there are many pieces, the game is quicker, since what it contracts gives room.
            self.tight, self.too_dense, self.budget = False, True, self.work + self.budget // 40
        for i in range(self.reached):
            self.label[self.queue[i]] = v
            self.delete(self.queue[i])
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def shorten(self, v: cython.int, steps: Long) -> cython.int:
        """Make the next tests shorter than that of v, which took so many steps."""
        self.wandered += steps
        self.gathering = steps * (self.way >= self.far_room)
        if v == self.opened:
            self.opening = steps
        elif self.way > self.long_way:
            self.repeated += steps
        if self.way > self.long_way and self.repeated > max(2 * steps, self.opening):
            # They may be fetching room from the same far place again and again. A front midway halves that.
            self.repeated = 0
            if self.vertices[self.midway].mark != LARGEST:
                self.next = self.opened = self.midway
        if self.wandered > self.units.shape[0]:
            self.measure_distances()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def delete(self, v: cython.int) -> cython.int:
        """Drop v and its edges, which gives its neighbours room. Return True."""
        x = cython.address(self.vertices[v])
        x.mark, x.size, x.room, self.done = LARGEST, 0, 0, self.done + 1
        self.dequeue(v)
        for j in range(self.start[v], self.start[v + 1]):
            u, h = self.edges_at[j].head, self.edges_at[j].half
            if self.vertices[u].mark != LARGEST:
                self.vertices[u].room += self.held[h ^ 1]
                self.left[u] -= self.held[h] + self.held[h ^ 1]
                if (grade := self.promise(u)) > self.grade[u] or self.stay > 0:
                    self.dequeue(u)
                    self.enqueue(u, grade, self.stay > 0)
        self.spend(self.start[v + 1] - self.start[v])
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def promise(self, v: cython.int) -> cython.int:
        """Grade v by its room, and a little by what deleting it would give. The best need no test."""
        room, capacity = self.vertices[v].room, self.capacity[v]
        if self.left[v] + self.tight <= capacity:
            return GRADES - 1
        score: cython.double = (28.0 * room + 1.75 * self.left[v]) / capacity
        return cython.cast(cython.int, min(GRADES - 2.0, score)) if room else 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def enqueue(self, v: cython.int, grade: cython.int, ahead: cython.bint) -> cython.void:
        after: cython.int = self.rings[self.n + grade, 0] if ahead else self.n + grade
        before = self.rings[after, 1]
        self.rings[v, 0], self.rings[v, 1], self.rings[before, 0], self.rings[after, 1] = after, before, v, v
        self.grade[v], self.top = grade, max(self.top, grade)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def dequeue(self, v: cython.int) -> cython.void:
        after, before = self.rings[v, 0], self.rings[v, 1]
        self.rings[before, 0], self.rings[after, 1] = after, before

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def take(self) -> cython.int:
        """Return the first vertex of the highest grade, or -1."""
        v, self.next = self.next, -1
        if v >= 0:
            return v
        while self.top >= 0:
            v = self.rings[self.n + self.top, 0]
            if v >= self.n:
                self.top -= 1
            elif (grade := self.promise(v)) >= self.top:
                return v
            else:  # Tests have taken its room.
                self.dequeue(v)
                self.enqueue(v, grade, False)
        return -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def measure_distances(self) -> cython.int:
        """Find how far the vertices near ample room are from it along wide arcs, and direct the searches.

        In an expander, breadth first meets n/k vertices before one of k with room, and a search that
        follows the distances meets about the square root of that.
        """
        size, i, stop = 0, 0, self.work + self.units.shape[0] // 4
        for v in range(self.n):
            self.distance[v] = FAR
            if self.vertices[v].room > self.capacity[v] >> 4:
                self.distance[v], self.queue[size], size = 0, v, size + 1
        while i < size and self.distance[self.queue[i]] + 1 < FAR and self.work < stop:
            v, i = self.queue[i], i + 1
            for j in range(self.start[v], self.start[v + 1]):
                u, h = self.edges_at[j].head, self.edges_at[j].half
                wide: cython.bint = self.held[h ^ 1] > self.held[h] >> 3
                if self.distance[u] == FAR and wide and self.vertices[u].mark != LARGEST:
                    self.distance[u], self.queue[size], size = self.distance[v] + 1, u, size + 1
            self.spend(self.start[v + 1] - self.start[v])
        self.directed, self.wandered = True, 0
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def find_tight(self, v: cython.int) -> cython.int:
        """With v empty, queue v and the vertices that reach no room but v's. Return whether there are any."""
        stuck, i = self.new_marks(self.n + 2), 0
        self.stamp += 1
        self.queue[0], self.vertices[v].mark, self.reached = v, stuck, 1
        while i < self.reached:  # They are connected, so each is a neighbour of one that was found before.
            u, i = self.queue[i], i + 1
            for j in range(self.start[u], self.start[u + 1]):
                x = cython.address(self.vertices[self.edges_at[j].head])
                if not x.room and x.mark != LARGEST and x.mark != stuck:
                    self.classify(self.edges_at[j].head, stuck)
            self.spend(self.start[u + 1] - self.start[u])
        return self.reached > 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def record(self, v: cython.int) -> cython.int:
        """Note the arcs of the queued tight set, in which v is empty. Return whether there was space."""
        self.sets[self.set_count, 0], self.sets[self.set_count, 1] = v, self.recorded
        self.set_count += 1
        for i in range(1, self.reached):
            x = cython.address(self.vertices[self.queue[i]])
            if x.size > self.records.shape[1] - self.recorded:
                return False
            for j in range(x.start, x.start + x.size):
                u, k = self.arcs[j].head, self.recorded
                self.records[0, k], self.records[2, k] = self.queue[i], self.arcs[j].half >> 1
                self.records[1, k] = -1 if u == v else u
                self.recorded += self.vertices[u].mark != LARGEST
        return True
