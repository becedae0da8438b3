# cython: infer_types=True
"""A weighted (p, p) pebble game with contraction: it finds every set that is denser than p/q.

An edge has q units for each copy, and a vertex has capacity p. Each component may have a density of its
own. The vertices are inserted one by one. The inserted graph always has a split of its edges' units that
fits, and no set in it is denser than p/q: if the new vertex cannot be emptied (see `pebbles`), all that it
reaches is contracted into one empty vertex.

Searches are short only if the load is spread out already. On a mesh it has a long way to go, so the
caller passes a `guide`, the split from `push_relabel`, and each test is undone to keep to it.

The cost is one maximum flow for each vertex at worst; `ordering` keeps most of them local.
A. Lee and I. Streinu, "Pebble game algorithms and sparse graphs", Discrete Math. 308 (2008).
"""

# The fields of Pebbles are declared in pebbles.pxd.
# mypy: disable-error-code="has-type, index"

from typing import Any

import cython
import numpy as np
from cython.cimports.arboricity._kernels.pebbles import Pebbles, Vertex
from cython.cimports.arboricity._kernels.primitives import Amounts, Arc, Ints, Long, find

from arboricity._base.arrays import Int64s
from arboricity._base.progress import Tick
from arboricity._kernels.ordering import Ordering
from arboricity._kernels.pebbles import Outcome, TightArcs


def play(
    ordering: Ordering,
    units: Int64s,
    capacity: Int64s,
    guide: Int64s | None,
    tight: bool,
    budget: int,
    tick: Tick,
) -> Outcome:
    """Contract every too dense set; with `tight`, every tight set too, until one is too dense.

    `ordering` is used up. Unless `budget` is 0, give up when the game has taken that many steps, or
    will at its present pace.
    """
    game: _Game = _Game(ordering, units, capacity, guide, tight, budget, tick)
    order: Ints = ordering.order
    paced_work: Long = 0  # The work and the vertices that were done when the pace was last measured.
    paced_at = 0
    with cython.nogil:
        while game.done < game.n:
            game.insert(order[game.done])
            if game.work > game.budget:
                break
            game.done += 1
            if game.work - paced_work > game.budget >> 4:
                pace = (game.work - paced_work) // (game.done - paced_at)
                if pace > game.budget // (game.n - game.done + 1):
                    break
                paced_work, paced_at = game.work, game.done
        for v in range(game.n):
            order[v] = game.root(v)
    arcs = TightArcs(*game.records.base[:, : game.recorded]) if game.tight else None
    return Outcome(game.done == game.n, ordering.order, game.too_dense, arcs)


@cython.final
@cython.cclass
class _Game(Pebbles):
    guided: cython.bint
    guide: Amounts  # If `guided`, the units that the first end of each edge should hold.
    too_dense: cython.bint  # Whether a set was.
    tight: cython.bint  # Whether to contract tight sets; off once a set was too dense.
    first_neighbour: Ints  # With `tight`, the graph's own adjacency lists, which never change.
    neighbours: Ints
    next_member: Ints  # Links the members of a contracted vertex, from itself to its `last_member`.
    last_member: Ints
    alias: Ints  # The vertex whose insertion completed a contracted vertex.

    def __init__(
        self, ordering: Ordering, units: Any, capacity: Any, guide: Any, tight: bool, budget: int, tick: Tick
    ) -> None:
        earlier: Ints = ordering.earlier
        self.first_neighbour, arcs = ordering.lists
        Pebbles.__init__(self, arcs, units, capacity, budget, tick)
        self.tight, self.guided, self.guide = tight, guide is not None, guide
        if tight:
            self.neighbours, self.records = (
                arcs["head"][: 2 * len(units)].copy(),
                np.empty((3, 2 * len(units)), np.int32),
            )
        self.up, self.next_member, self.last_member, self.alias = np.empty((4, self.n), np.int32)
        for v in range(self.n):
            start = self.first_neighbour[v]
            # Until it is inserted, a vertex passes for one with room, and has its arcs to earlier ones.
            self.vertices[v] = Vertex(1, start, earlier[v], self.first_neighbour[v + 1] - start, 0, 0, 1)
            self.up[v], self.next_member[v], self.last_member[v], self.alias[v] = v, -1, v, v

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def root(self, v: cython.int) -> cython.int:
        return v if self.vertices[v].size >= 0 else find(self.up, v)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def insert(self, v: cython.int) -> cython.int:
        """Add v with its edges to earlier vertices, and contract the set that it completes, if any."""
        x, capacity = cython.address(self.vertices[v]), self.capacity[v]
        total: Long = 0
        degree, x.size, x.room = x.size, 0, capacity
        for i in range(degree):
            u, h, given = self.root(self.arcs[x.start + i].head), self.arcs[x.start + i].half, 0
            total += self.units[h >> 1]
            if self.guided:
                given = self.guide[h >> 1] if h & 1 else self.units[h >> 1] - self.guide[h >> 1]
                given = min(given, self.vertices[u].room)
            self.held[h], self.held[h ^ 1] = self.units[h >> 1] - given, given
            x.room -= self.held[h]
            if given:
                self.vertices[u].room -= given
                self.append(u, Arc(v, h ^ 1))
            if self.held[h]:
                self.append(v, Arc(u, h))
        self.spend(degree)
        if total + self.tight <= capacity:
            return 0
        self.logged, self.logging = 0, False
        fits: cython.bint = not self.guided or self.make_room(v, 0)
        self.logging = self.guided
        fits = fits and self.make_room(v, capacity)
        if self.work > self.budget:
            return 0
        if not fits:
            self.tight, self.too_dense = False, True
            return self.contract(v)
        if self.tight and self.find_tight(v):
            self.record(v)
            return self.contract(v)
        return self.undo()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def find_tight(self, v: cython.int) -> cython.int:
        """With v empty, queue v and the vertices that reach no room but v's. Return whether there are any.

        They are connected, so they are found among the neighbours of those found so far. No tight set
        was left before v, so one more could not hang on a single old vertex: the largest is skipped.
        """
        stuck, largest, i = self.new_marks(self.n + 2), -1, 0
        self.stamp += 1
        self.queue[0], self.vertices[v].mark, self.reached = v, stuck, 1
        while i < self.reached:
            u, i = self.queue[i], i + 1
            if u != v and (largest < 0 or self.vertices[u].members > self.vertices[largest].members):
                u, largest = largest, u
            while u >= 0:
                for j in range(self.first_neighbour[u], self.first_neighbour[u + 1]):
                    self.classify(self.root(self.neighbours[j]), stuck)
                self.spend(self.first_neighbour[u + 1] - self.first_neighbour[u])
                u = self.next_member[u]
        return self.reached > 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def record(self, v: cython.int) -> cython.int:
        """Note the arcs of the queued tight set, in which v is empty."""
        for i in range(1, self.reached):
            x = cython.address(self.vertices[self.queue[i]])
            for j in range(x.start, x.start + x.size):
                u, k, self.recorded = self.root(self.arcs[j].head), self.recorded, self.recorded + 1
                self.records[0, k], self.records[2, k] = self.alias[self.queue[i]], self.arcs[j].half >> 1
                self.records[1, k] = -1 if u == v else self.alias[u]
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def contract(self, v: cython.int) -> cython.int:
        """Make the queued vertices one. No arc leaves them, so the new vertex is empty."""
        root = v
        for i in range(self.reached):
            if self.vertices[self.queue[i]].members > self.vertices[root].members:
                root = self.queue[i]
        x = cython.address(self.vertices[root])
        for i in range(self.reached):
            u, y = self.queue[i], cython.address(self.vertices[self.queue[i]])
            if u != root:
                self.up[u], y.size, x.members = root, -1, x.members + y.members
                self.next_member[self.last_member[root]], self.last_member[root] = u, self.last_member[u]
                if y.space > x.space:
                    x.start, x.space = y.start, y.space
        x.size, x.room, self.alias[root] = 0, self.capacity[v], v
        return 0
