"""A largest union of k forests under multiplicities, by scaling: one round for each binary digit.

A round doubles the counts of the forests found so far and adds the next digit of the multiplicities. The
copies that are then spare go in by matroid union, among a small *pool* of single forests. docs/forests.md
has the proof.
"""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from arboricity._base.arrays import Int32s, Int64s, constant
from arboricity._base.errors import LimitError
from arboricity._base.progress import TICK_STEPS, ticker
from arboricity._kernels.numbering import group_by
from arboricity._structure.density import Search
from arboricity._structure.placement import copies_of, place, place_all
from arboricity._structure.subgraph import Subgraph

FEW_COPIES = 64
"""Up to so many copies of the average edge are placed in a single round, which is then the quicker."""
FIRST_COPIES = 4
"""Else the first round takes as many leading digits as give at most so many."""
STEPS_PER_COPY = 8
"""About what a single round costs. Where one will do, several are given up once they have cost as much."""
SPARE_STEPS = 2_000_000
"""They may take this many more, since they give fewer distinct forests."""
MAX_DIGITS = 2_000_000
"""The most edges times rounds, where there are too many copies to place one by one."""
MAX_STEPS = 250_000_000
"""The most work in that case. Placing a copy counts as ten steps of a search."""

Tally = Counter[bytes]
"""How many times each forest is taken. A forest is the bytes of its int32 edge numbers, in rising order."""


class Union(NamedTuple):
    tally: Tally
    clump_of: Int32s  # As in a `Placement`: every forest spans every clump, and they hold the spare copies.


def tally_of(forest_of: Int32s, edges: Int32s, forests: int) -> Tally:
    """Tally so many forests, given the forest of each copy, or -1, and its edge. The edges must rise."""
    copies, first = group_by(forest_of, int(forest_of.max(initial=-1)) + 1)
    members = edges.take(copies)
    tally = Counter(members[a:b].tobytes() for a, b in pairwise(first.tolist()))
    return tally + Counter({b"": forests - len(first) + 1})


def largest_union(part: Subgraph, forests: int, density: Fraction, few: int) -> Union:
    """Return so many forests that hold the most copies. Refuse a hard case only past `few` copies.

    `density` is the number of forests. Or it is the fractional arboricity that this was rounded up from, or
    the strength that it was rounded down from, and then the clumps mean nothing.

    A factor of all the multiplicities is taken out first. Without it, let the density be p/q: then p forests
    are exactly right for q times the graph, and only what is left after repeating those is rounded.
    """
    factor = int(np.gcd.reduce(part.weights)) or 1
    p, q = (density / factor).as_integer_ratio()
    times, rest = divmod(factor, q)
    if not times:
        return _by_digits(part, forests, few)
    tally, clump_of = _by_digits(replace(part, weights=part.weights // factor * q), p, few)
    tally = Counter({forest: times * count for forest, count in tally.items()})
    if rest:
        tally += _by_digits(replace(part, weights=part.weights // factor * rest), forests - times * p, few)[0]
    return Union(tally, clump_of)


def refuse_early(part: Subgraph, few: int) -> None:
    """Refuse to cover a graph before its density is sought, if that cannot bring it within the limit."""
    if not part.uniform and np.gcd.reduce(part.weights) == 1:
        _rounds(int(part.weights.sum()), part.num_edges, few)


def cover_at_once(part: Subgraph, forests: int) -> Tally | None:
    """Cover the graph by so many forests, or return None if they are too few."""
    copies = copies_of(part, part.weights)
    placed = place_all(copies, forests)
    return placed and tally_of(placed.forest_of, part.edge_ids[copies.edge_ids], forests)


def takes_one_round(part: Subgraph, few: int) -> bool:
    return _rounds(int(part.weights.sum()), part.num_edges, few) == 1


def _rounds(copies: int, edges: int, few: int) -> int:
    if copies <= max(min(few, FEW_COPIES * edges), edges):
        return 1
    rounds = 1 + (copies // (FIRST_COPIES * edges)).bit_length()
    if copies > few and edges * rounds > MAX_DIGITS:
        raise LimitError(
            f"this needs {rounds} rounds, one for each binary digit of the weights, over {edges:,} edges, "
            f"and the limit is {MAX_DIGITS:,} edges times rounds; round the weights to fewer digits"
        )
    return rounds


def _by_digits(part: Subgraph, forests: int, few: int) -> Union:
    copies = int(np.minimum(part.weights, forests + 1).sum())
    rounds = _rounds(copies, part.num_edges, few)
    if copies > max(few, part.num_edges):
        # The limit rises with each round, so that a hopeless case is refused early.
        limits = [MAX_STEPS * (rounds + 4 * done) // (5 * rounds) for done in range(1, rounds + 1)]
        return _in_rounds(part, forests, limits)
    if rounds > 1:
        with suppress(LimitError):
            return _in_rounds(part, forests, [STEPS_PER_COPY * copies + SPARE_STEPS] * rounds)
    return _in_rounds(part, forests, [math.inf])


def _in_rounds(part: Subgraph, forests: int, limits: Sequence[float]) -> Union:
    """Take one round for each limit, which is the most steps that may have been taken by its end."""
    rounds = len(limits)
    # The digits that are still to come fit in about this many forests. As long as those are held back, the
    # others come out full wherever the graph is tight, and need not be taken apart again.
    reserve = 0
    if rounds > 1:
        reserve = int(Search(replace(part, weights=constant(1, part.num_edges)), whole=True).estimate())
    state = _Scaling(part, rounds)
    for shift in reversed(range(rounds)):
        state.allowed = limits[state.round]
        digits = part.weights >> shift if shift == rounds - 1 else part.weights >> shift & 1
        state.double(digits, max(0, (forests >> shift) - reserve) if shift else forests)
        clump_of = state.fill(evenly=shift > 0)
    ids = part.edge_ids
    named = {ids[np.frombuffer(forest, np.int32)].tobytes(): count for forest, count in state.tally.items()}
    return Union(Counter(named), clump_of)


class _Scaling:
    """Forests with counts, over the positions of the edges in `part`."""

    def __init__(self, part: Subgraph, rounds: int) -> None:
        self.part = part
        self.tally: Tally = Counter()
        self.spare: Int64s = np.zeros(part.num_edges, np.int64)  # The copies that are in none of them.
        self.steps, self.allowed = 0, math.inf
        self.round, self.report = 0, ticker("Doubling the forests", rounds)

    def double(self, digits: Int64s, forests: int) -> None:
        """Take everything twice, add so many copies of each edge, and add empty forests up to a total."""
        self.round += 1
        self.tally += self.tally
        self.tally[b""] += forests - self.tally.total()
        self.spare = 2 * self.spare + digits

    def fill(self, evenly: bool) -> Int32s:
        """Place as many spare copies as fit, and return the clumps.

        The pool starts with the empty forests. A forest outside it can help only if it fails to span the
        pool's clumps, so the pool doubles by such forests until there is none.
        """
        part, tally = self.part, self.tally
        pool = min(tally[b""], int(self.spare.sum()))
        tally[b""] -= pool
        forests = list(tally)
        members = np.frombuffer(b"".join(forests), np.int32)
        first = np.cumsum([0, *map(len, forests)]) // 4
        while True:
            counts = np.minimum(self.spare, pool + 1)  # One copy too many puts an edge in a clump.
            self._spend(10 * int(counts.sum()) + len(members) // 8)
            copies = copies_of(part, counts)
            priority = self._priority(counts) if evenly else None
            placed = place(copies, pool, priority, lambda _: self._spend(TICK_STEPS))
            inside = part.inside(placed.clump_of)
            rank = np.count_nonzero(placed.clump_of != np.arange(part.num_vertices))
            lack = rank - np.diff(np.searchsorted(np.flatnonzero(inside.take(members)), first))
            helpers = [i for i in np.argsort(-lack, kind="stable").tolist() if lack[i] and tally[forests[i]]]
            if not helpers:
                break
            wanted = max(pool, 2)
            for i in helpers[:wanted]:  # Different forests offer more exchanges than copies of one.
                count = min(tally[forests[i]], max(1, wanted // len(helpers)))
                tally[forests[i]] -= count
                self.spare[members[first[i] : first[i + 1]]] += count
                pool += count
        self.tally += tally_of(placed.forest_of, copies.edge_ids, pool)
        self.spare -= np.bincount(copies.edge_ids[placed.forest_of >= 0], minlength=part.num_edges)
        return placed.clump_of

    def _priority(self, counts: Int64s) -> Int64s:
        """Offer each edge's last two copies late, so that few of any edge stay spare.

        Spare copies double in each round, and a pool of t forests takes at most t of one edge.
        """
        from_end = np.repeat(self.spare + np.cumsum(counts) - counts, counts) - np.arange(counts.sum())
        return np.where(from_end > 2, 3 << 31, np.minimum(from_end, 2) << 31 | np.repeat(self._turn, counts))

    @cached_property
    def _turn(self) -> Int64s:
        """Rank the edges by the lighter of their ends, and ties at random.

        Every later forest needs an edge at a vertex of the least degree, so its copies are best kept spare.
        """
        part, degree = self.part, np.zeros(self.part.num_vertices, np.int64)
        np.add.at(degree, part.ends, np.repeat(part.weights, 2))
        ties = np.random.default_rng(0).permutation(part.num_edges)
        return np.argsort(np.lexsort((ties, degree[part.ends].reshape(-1, 2).min(axis=1))))

    def _spend(self, steps: int) -> None:
        self.report(self.round - 1)
        self.steps += steps
        if self.steps > self.allowed:
            raise LimitError(
                f"splitting these weights into forests would go past the limit of {MAX_STEPS:,} steps; "
                "round the weights to fewer digits"
            )
