"""Place edges in k disjoint forests, by the augmenting paths of matroid union.

An edge that closes a cycle in every forest may still go in by replacing an edge of one such cycle,
which goes on to the next forest, and so on, until one joins two trees. A breadth-first search that tries
the forests in cyclic order finds such an augmenting path without shortcuts, which can always be carried
out. If there is none, all k forests span the edges that were reached. Their vertices form a *clump*,
which can never take another edge and is never searched again.

A search reaches each of at most kn placed edges once, so all take O(m + k²n²) union-find steps. That bound
is far from typical: an orientation places nearly every edge without a search, and most of the others need
only a search inside one small tree. Where the last searches grow long, one search from all the waiting edges
*scouts* routes for many.

References: Edmonds, "Minimum partition of a matroid into independent subsets" (1965). Roskind and Tarjan,
"A note on finding minimum-cost edge-disjoint spanning trees" (1985), for cyclic order and clumps. Gabow
and Westermann, "Forests, frames, and games" (1992), for the start from an orientation. Gabow, "A matroid
approach to finding edge connectivity and packing arborescences" (1995), for a search inside each tree.
"""

from typing import Any, NamedTuple

import cython
import numpy as np
from cython.cimports.arboricity._kernels.primitives import ConstInts, Ints, Long, Meter, find, unite

from arboricity._base.arrays import Int32s
from arboricity._base.progress import Tick

# One vertex in one rooted forest. `parent` is -1 at a root, and else `edge` leads to it. If `searched` is
# the number of the current search, that search has reached every edge from here up to the ancestor `jump`.
# `climbed` is the number of the last climb that passed here.
Node: Any = cython.struct(
    parent=cython.int, edge=cython.int, searched=cython.int, jump=cython.int, climbed=Long
)
NODE = np.dtype([("parent", "i4"), ("edge", "i4"), ("searched", "i4"), ("jump", "i4"), ("climbed", "i8")])
# An edge is offered to so many forests before a search. Offering it to all would take k² steps in all.
TRIES = cython.declare(cython.int, 64)
FIRST_STEPS = cython.declare(cython.int, 64)  # For each search in the first pass of `join_own_trees`.
PATIENCE = 1  # Single searches may take so many steps for each edge before the first scouting.
UNLIMITED = cython.declare(cython.longlong, 1 << 62)
# The manners of a search. Whichever edges it goes on from, a path that it finds can be carried out.
FREE = cython.declare(cython.int, 0)  # The only one whose failure proves a clump.
OWN_TREE = cython.declare(cython.int, 1)  # It may join trees only in one forest.
SCOUT = cython.declare(cython.int, 2)  # It places nothing, and notes the goals.
NARROW = cython.declare(cython.int, 3)  # It goes on only from the edges on one route.
# The roles of an edge after scouting. A goal joined two trees of the next forest.
GOAL = cython.declare(cython.int, 1)
ON_ROUTE = cython.declare(cython.int, 2)


class Placement(NamedTuple):
    forest_of: Int32s  # -1 for an edge that is left out.
    clump_of: Int32s  # Names each vertex's clump by one of its vertices. A vertex in none names itself.


def matroid_union(
    ends: ConstInts,
    n: cython.int,
    k: cython.int,
    oriented: Ints,
    later: ConstInts,
    rank: cython.int,
    must_fit: cython.bint,
    tick: Tick,
) -> Placement | None:
    """Place as many edges as fit. Unless each forest gets `rank` edges and is full, the others lie in clumps.

    Every vertex must have a degree above k > 0. First come the edges with a half in `oriented`, where the
    halves at one vertex are together. The fewer vertices have more than k there, the fewer searches it
    takes. Then come the edges in `later`, in that order, and none of them displaces an earlier one.
    With `must_fit`, return None as soon as an edge does not fit in forests that are not full.
    """
    forests: _Forests = _Forests(ends, n, k, rank, tick)
    waiting: Ints = np.empty(oriented.shape[0], np.int32)
    patience: Long = 1 + PATIENCE * (ends.shape[0] // 2)
    fitted: cython.bint
    clump: Ints = np.empty(n, np.int32)
    count: cython.int
    left: cython.int
    i: cython.int
    with cython.nogil:
        count = forests.follow_orientation(oriented, waiting)
        forests.shuffle(waiting, 0, count)  # In random order, trees to join are always near.
        count = forests.join_own_trees(waiting, count)
        left = 0
        for i in range(count):  # Long searches come last: if edges abound, the forests fill up without them.
            waiting[left] = waiting[i]
            left += forests.meter.done < forests.full and not forests.offer(waiting[i])
        fitted = forests.add_all(waiting[:left], patience, must_fit) and forests.add_all(later, 0, must_fit)
        for i in range(n):
            clump[i] = find(forests.up, k + (k + 1) * i) // (k + 1)
    return None if must_fit and not fitted else Placement(forests.forest.base, clump.base)


@cython.final
@cython.cclass
class _Forests:
    n: cython.int
    k: cython.int
    ends: ConstInts
    nodes: Node[:, ::1]  # By vertex and forest, since an edge is tried in one forest after another.
    # Union-find over row + (k + 1) * vertex, which is below 2m. Row f has the trees of forest f, which an
    # augmentation only merges, and row k has the clumps.
    up: Ints
    room: Ints  # How many edges each forest lacks to be full.
    ring: Ints  # Leads from forest to forest, in a cycle through at least those that have room.
    own: cython.int  # The only forest in which a search of the manner OWN_TREE may join two trees.
    probe: cython.int  # Goes round that ring, one step for each edge that is tried out of turn.
    seed: cython.uint  # The state of a linear congruential generator.
    forest: Ints  # The forest of each edge, or -1.
    # For an edge that the search has reached, the edge whose cycle it is on; or ~f if it starts in forest f.
    # A waiting edge has ~f if it closes a cycle at the root of a tree in forest f, its *own*, and else 0.
    replaced_by: Ints
    queue: Ints  # queue[:size] are the edges outside clumps that the search has reached, in that order.
    size: cython.int
    searches: cython.int  # The number of the current search, from 1.
    climbs: Long  # The number of the current climb, from 1.
    failed: cython.bint  # Whether the last search made a clump, and no edge has moved since.
    manner: cython.int  # That of the current search.
    role: cython.uchar[::1]  # That of each edge, or 0.
    route: Ints  # `replaced_by`, as the scouting left it.
    full: Long  # The edges in all forests once they are.
    meter: Meter  # Its `done` is the number of placed edges.

    def __init__(self, ends: ConstInts, n: int, k: int, rank: int, tick: Tick) -> None:
        m = ends.shape[0] // 2
        self.n, self.k, self.ends, self.meter = n, k, ends, Meter(tick)
        self.nodes = nodes = np.zeros((n, k), NODE)
        nodes["parent"] = -1
        self.up = np.arange((k + 1) * n, dtype=np.int32)
        self.room, self.ring = np.full(k, rank, np.int32), np.arange(1, k + 1, dtype=np.int32) % k
        self.forest = np.full(m, -1, np.int32)
        self.role, self.route, self.full = np.empty(m, np.uint8), np.empty(m, np.int32), k * rank
        self.replaced_by, self.queue = np.empty(m, np.int32), np.empty(m, np.int32)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def apart(self, row: cython.int, edge: cython.int) -> cython.bint:
        rows: cython.int = self.k + 1
        return find(self.up, row + rows * self.ends[2 * edge]) != find(
            self.up, row + rows * self.ends[2 * edge + 1]
        )

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def join(self, row: cython.int, edge: cython.int) -> cython.bint:
        rows: cython.int = self.k + 1
        return unite(self.up, row + rows * self.ends[2 * edge], row + rows * self.ends[2 * edge + 1])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def fits_probe(self, edge: cython.int) -> cython.bint:
        """Move the probe to the next forest with room, and say whether the edge joins two trees there."""
        while not self.room[self.ring[self.probe]]:
            self.ring[self.probe] = self.ring[self.ring[self.probe]]
        self.probe = self.ring[self.probe]
        return self.apart(self.probe, edge)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def shuffle(self, values: Ints, first: cython.int, stop: cython.int) -> cython.void:
        i: cython.int
        j: cython.int
        for i in range(first + 1, stop):
            self.seed = self.seed * 1664525 + 1013904223
            j = first + (cython.cast(Long, self.seed) * (i + 1 - first) >> 32)
            values[i], values[j] = values[j], values[i]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def follow_orientation(self, oriented: Ints, waiting: Ints) -> cython.int:
        """Make each vertex's edges lead to its parents in different forests. Count those left waiting."""
        free: Ints = self.queue  # v is a root in the forests free[:left]. No search needs the queue yet.
        count: cython.int = 0
        first: cython.int = 0
        stop: cython.int = 0
        left: cython.int
        v: cython.int
        edge: cython.int
        i: cython.int
        j: cython.int = 0
        for i in range(self.k):
            free[i] = i
        while stop < oriented.shape[0]:
            first, v, left = stop, self.ends[oriented[stop]], self.k
            while stop < oriented.shape[0] and self.ends[oriented[stop]] == v:
                stop += 1
            # In the input's order, the forests come out as stars, whose leaves no cycle reaches.
            self.shuffle(oriented, first, stop)
            for i in range(first, stop):
                edge = oriented[i] >> 1
                for _ in range(min(left, TRIES)):
                    j = j - 1 if 0 < j <= left else left - 1
                    self.meter.spend(1)
                    if self.apart(free[j], edge):
                        self.forest[edge] = free[j]
                        break
                else:
                    if not (left and self.trade(oriented, first, i, free[j])):
                        waiting[count], self.replaced_by[edge], count = edge, 0, count + 1
                        if left < stop - i:
                            continue
                        # No other edge of v is left to take this forest, so v stays a root there.
                        self.replaced_by[edge] = ~free[j]
                left -= 1
                free[j], free[left] = free[left], free[j]
            for i in range(first, stop):  # Only now, since a trade could not undo a union.
                if self.forest[oriented[i] >> 1] >= 0:
                    self.hang(oriented[i])
        return count

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def hang(self, half: cython.int) -> cython.void:
        """Place an edge in the forest that was chosen for it, where its end at this half is a root."""
        v: cython.int = self.ends[half]
        f: cython.int = self.forest[half >> 1]
        self.join(f, half >> 1)
        self.nodes[v, f].parent, self.nodes[v, f].edge = self.ends[half ^ 1], half >> 1
        self.meter.done += 1
        self.room[f] -= 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def trade(self, oriented: Ints, first: cython.int, i: cython.int, f: cython.int) -> cython.bint:
        """Give oriented[i] the forest of an edge in oriented[first:i] that can have f instead, if any.

        Without this, the two copies of an edge would often close a cycle, and leave a small tree behind.
        """
        edge: cython.int = oriented[i] >> 1
        j: cython.int
        for j in range(max(first, i - TRIES), i):
            other: cython.int = oriented[j] >> 1
            if self.forest[other] >= 0 and self.apart(self.forest[other], edge) and self.apart(f, other):
                self.forest[edge], self.forest[other] = self.forest[other], f
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def join_own_trees(self, waiting: Ints, count: cython.int) -> cython.int:
        """Let each waiting edge join its own tree to another, the short searches first. Count those left.

        An edge that took the first two trees it met would leave its own behind. The last small trees and
        the last edges would then lie far apart, and each search would cover most of the graph.
        """
        steps: Long = FIRST_STEPS  # The most for one search, in this pass.
        spare: Long = self.forest.shape[0]  # The most for all that fail.
        owners: cython.int = 0  # waiting[count - owners : count] have a tree.
        i: cython.int
        for i in range(count - 1, -1, -1):
            if self.replaced_by[waiting[i]] < 0:
                owners += 1
                waiting[i], waiting[count - owners] = waiting[count - owners], waiting[i]
        self.manner = OWN_TREE
        while owners and steps < spare:
            first: cython.int = count - owners
            owners = 0
            for i in range(first, count):
                begun: Long = self.meter.work
                self.own = ~self.replaced_by[waiting[i]]
                if not self.search(waiting[i], self.own, min(steps, spare)):
                    waiting[first + owners], owners = waiting[i], owners + 1
                    spare -= self.meter.work - begun
            count, steps = first + owners, 4 * steps
        self.manner = FREE
        return count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def offer(self, edge: cython.int) -> cython.int:
        """Place an edge if it joins two trees in one of a few forests. Some forest must have room."""
        self.replaced_by[edge] = -1
        self.meter.spend(min(self.k, TRIES))
        for _ in range(min(self.k, TRIES)):
            if self.fits_probe(edge):
                return self.augment(edge, self.probe)
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add(self, edge: cython.int) -> cython.int:
        """Place one more edge, moving others if need be. Return whether it fits."""
        i: cython.int
        if not self.apart(self.k, edge):
            return False
        if self.offer(edge) or self.search(edge, self.probe, UNLIMITED):
            return True
        for i in range(self.size):
            self.join(self.k, self.queue[i])
        self.failed = True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_all(self, edges: ConstInts, patience: Long, must_fit: cython.bint) -> cython.int:
        """Add edges until the forests are full. Return False if they must fit, and one does not.

        Scout after every `patience` steps, unless that is 0, and less often where it gains little.
        """
        since: Long = self.meter.work
        placed: Long = self.meter.done
        singly: Long
        i: cython.int
        for i in range(edges.shape[0]):
            if 0 < patience <= self.meter.work - since and self.meter.done < self.full:
                singly, placed = self.meter.done - placed, self.meter.done
                self.scout(edges, i)
                self.follow_routes()
                if self.meter.done - placed < 4 * singly:
                    patience *= 4
                since, placed = self.meter.work, self.meter.done
            if self.meter.done == self.full:
                break
            if self.forest[edges[i]] < 0 and not self.add(edges[i]) and must_fit:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def scout(self, edges: ConstInts, first: cython.int) -> cython.int:
        """Search from all of edges[first:] at once. Place none, but note a route to every goal.

        A single search may have to cover most of the graph to find the last small trees, and places one edge.
        """
        i: cython.int
        self.role[:], self.size, self.manner = 0, 0, SCOUT
        for i in range(first, edges.shape[0]):
            f: cython.int = (cython.cast(Long, i) + first) % self.k
            if self.forest[edges[i]] < 0 and self.apart(self.k, edges[i]) and not self.apart(f, edges[i]):
                self.replaced_by[edges[i]], self.queue[self.size] = ~f, edges[i]
                self.size += 1
        self.spread(UNLIMITED)
        self.route[:], self.manner = self.replaced_by, FREE
        return self.meter.spend(edges.shape[0] - first)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def follow_routes(self) -> cython.int:
        """Search along the route to each goal that is still one. An earlier augmentation may have cut it."""
        goal: cython.int
        self.manner = NARROW
        for goal in range(self.role.shape[0]):
            if self.role[goal] == GOAL and self.apart((self.forest[goal] + 1) % self.k, goal):
                edge: cython.int = self.mark_route(goal, ON_ROUTE)
                if self.forest[edge] < 0:
                    self.search(edge, ~self.route[edge], UNLIMITED)
                self.mark_route(goal, 0)
        self.manner = FREE
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def mark_route(self, edge: cython.int, role: cython.int) -> cython.int:
        """Give a role to the edges before this one on its route, and return the first."""
        while self.route[edge] >= 0:
            edge = self.route[edge]
            self.role[edge] = role
        return edge

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def search(self, edge: cython.int, f: cython.int, steps: Long) -> cython.int:
        """Place an edge that closes a cycle in forest f, if so many steps find an augmenting path."""
        self.queue[0], self.size, self.replaced_by[edge] = edge, 1, ~f
        return self.spread(steps)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def spread(self, steps: Long) -> cython.int:
        """Go on from each queued edge in the next forest. What a failed search reached is passed over."""
        i: cython.int = 0
        f: cython.int
        begun: Long = self.meter.work
        self.searches, self.failed = self.searches + (not self.failed), False
        while i < self.size and self.meter.work - begun < steps:
            f = self.forest[self.queue[i]]
            f = (f + 1) % self.k if f >= 0 else ~self.replaced_by[self.queue[i]]
            while self.manner == OWN_TREE and self.apart(f, self.queue[i]):  # `own` stops it, if no other.
                f = (f + 1) % self.k
                self.meter.spend(1)
            if self.follow_cycle(self.queue[i], f):
                return True
            i += 1
        return False

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def top(self, f: cython.int, v: cython.int) -> cython.int:
        """Climb from v for as long as this search has reached the edges, and compress the path."""
        end: cython.int = v
        while self.nodes[end, f].searched == self.searches:
            end = self.nodes[end, f].jump
        while v != end:
            self.nodes[v, f].jump, v = end, self.nodes[v, f].jump
        return end

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def follow_cycle(self, edge: cython.int, f: cython.int) -> cython.int:
        """Queue the new edges on the cycle that `edge` closes in forest f, unless one ends the search."""
        starts = cython.declare(cython.int[2])
        following: cython.int = self.own if self.manner == OWN_TREE else (f + 1) % self.k
        u: cython.int = self.top(f, self.ends[2 * edge])
        v: cython.int = self.top(f, self.ends[2 * edge + 1])
        steps: cython.int = 1
        out: cython.int
        if u == v:
            return False
        starts[0], starts[1] = u, v
        # Climb from both ends in turn, so that the cost is that of the cycle and not of the depth.
        self.climbs += 1
        self.nodes[v, f].climbed = self.climbs
        while self.nodes[u, f].climbed != self.climbs:
            self.nodes[u, f].climbed = self.climbs
            if self.nodes[v, f].parent >= 0:
                u, v = v, u
            u = self.top(f, self.nodes[u, f].parent)
            steps += 1
        self.meter.spend(steps)
        for v in starts:
            while v != u:
                out = self.nodes[v, f].edge
                self.nodes[v, f].searched, self.nodes[v, f].jump = self.searches, u
                v = self.top(f, self.nodes[v, f].parent)
                self.replaced_by[out] = edge
                if self.apart(following, out):
                    if self.manner != SCOUT:
                        return self.augment(out, following)
                    self.role[out] = GOAL
                elif self.manner == FREE and self.fits_probe(out):  # The last step may be to any forest.
                    return self.augment(out, self.probe)
                elif (self.manner != NARROW or self.role[out] == ON_ROUTE) and self.apart(self.k, out):
                    self.queue[self.size] = out
                    self.size += 1
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def augment(self, last: cython.int, f: cython.int) -> cython.int:
        """Carry out the path whose last edge joins two trees of forest f: first all cuts, then all links."""
        edge: cython.int = last
        v: cython.int
        self.join(f, last)
        self.failed = False
        self.room[f] -= 1
        while edge >= 0:
            self.forest[edge], f = f, self.forest[edge]
            if f >= 0:
                v = self.ends[2 * edge]
                if self.nodes[v, f].parent < 0 or self.nodes[v, f].edge != edge:
                    v = self.ends[2 * edge + 1]
                self.nodes[v, f].parent = -1
            edge = self.replaced_by[edge]
        while last >= 0:
            self.link(last)
            last = self.replaced_by[last]
        self.meter.done += 1
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def link(self, edge: cython.int) -> cython.int:
        """Hang the tree whose root is nearer to the edge from the other, by turning that path round."""
        f: cython.int = self.forest[edge]
        v: cython.int = self.ends[2 * edge]
        parent: cython.int = self.ends[2 * edge + 1]
        a: cython.int = v
        b: cython.int = parent
        steps: cython.int = 0
        node: Node
        while a >= 0 and b >= 0:
            a, b = self.nodes[a, f].parent, self.nodes[b, f].parent
            steps += 1
        if a >= 0:
            v, parent = parent, v
        while v >= 0:
            node = self.nodes[v, f]
            self.nodes[v, f].parent, self.nodes[v, f].edge = parent, edge
            parent, edge, v = v, node.edge, node.parent
        return self.meter.spend(steps)
