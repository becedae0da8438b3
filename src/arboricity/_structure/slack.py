"""Test one density on a subgraph: by a flow, which sees the large too dense sets, and vertex by vertex."""

import random
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from arboricity._base.arrays import Int32s, Int64s, constant
from arboricity._base.progress import ticker
from arboricity._kernels import elimination, pebble_game
from arboricity._kernels.ordering import insertion_order
from arboricity._kernels.pebbles import Outcome
from arboricity._kernels.push_relabel import balance
from arboricity._structure.series import Series
from arboricity._structure.subgraph import Subgraph

ELIMINATION_SCANS = 1600
"""Elimination is nearly always quicker than the game, but is given up after this many scans of each edge."""
SMALL_SCANS = 80
"""The game on small components is given a guide once it has taken this many."""
SPARE_EDGES = 1000
"""A budget counts this many more edges, so that a tiny game is never given up."""

Shares = NDArray[np.float32]
"""The part of each edge that its first end held in an earlier flow. It only starts the next one."""


class RootedFlow(NamedTuple):
    """A best orientation in which one vertex should hold nothing."""

    split: Int64s  # The units that the first end of each edge holds.
    stuck: Int32s | None  # None if all fits. Else 1 for the vertices that cannot reach room, and 0.


def amounts(part: Subgraph, density: Fraction) -> tuple[Int64s, Int64s]:
    """Return the units of each edge and the capacity of each vertex."""
    return part.units(density.denominator), constant(density.numerator, part.num_vertices)


def rooted_flow(part: Subgraph, density: Fraction, root: int | None, shares: Shares | None) -> RootedFlow:
    """Balance the load. With an empty root, the flow also sees sets that are only slightly too dense."""
    units = part.units(density.denominator)
    split = units >> 1 if shares is None else np.minimum(units, (shares * units + 0.5).astype(np.int64))
    if (series := Series.of(part, density, root)) is None:
        return RootedFlow(split, _balance(part, units, density.numerator, root, split))
    short = series.shortened(split)
    stuck = _balance(series.part, series.part.weights, series.capacity, series.root, short)
    series.spread(short, split)
    return RootedFlow(
        split, None if stuck is None else series.labels(stuck, np.zeros(part.num_vertices, np.int32))
    )


def _balance(part: Subgraph, units: Int64s, most: int, root: int | None, split: Int64s) -> Int32s | None:
    capacity = np.full(part.num_vertices, most, np.int64)
    if root is not None:
        capacity[root] = 0
    return balance(part.ends, units, capacity, split, ticker("Balancing the load"))


def fresh_root(members: Int32s) -> int:
    """Draw a root from a too dense set, seeded by its size.

    Any rule could pick an end of a thin graph that grows steadily denser, time and again. Each test would
    then drop only that end.
    """
    return int(members[random.Random(len(members)).randrange(len(members))])


def shares_in(part: Subgraph, density: Fraction, split: Int64s) -> Shares:
    return np.divide(split, part.units(density.denominator), dtype=np.float32)


def play_small(part: Subgraph, units: Int64s, capacity: Int64s) -> Int32s:
    """Label the blocks of a graph whose components are small. These seldom need a guide."""
    if not (outcome := play(part, units, capacity, scans=SMALL_SCANS)).finished:
        balance(part.ends, units, capacity, guide := units >> 1, ticker("Balancing the load"))
        outcome = play(part, units, capacity, guide)
    return outcome.label


def play(
    part: Subgraph,
    units: Int64s,
    capacity: Int64s,
    guide: Int64s | None = None,
    *,
    tight: bool = False,
    scans: int = 0,
) -> Outcome:
    """Order the vertices, and call `pebble_game.play` with a budget of `scans` scans of each edge."""
    tick = ticker("Searching for denser parts", part.num_vertices)
    ordering = insertion_order(part.ends, units, capacity, tight, tick)
    return pebble_game.play(ordering, units, capacity, guide, tight, _budget(part, scans), tick)


def eliminate(
    part: Subgraph, density: Fraction, split: Int64s, root: int | None, tight: bool = False
) -> Outcome:
    """Call `elimination.eliminate` with the split of a `rooted_flow` that fits."""
    tick, budget = ticker("Searching for denser parts", part.num_vertices), _budget(part, ELIMINATION_SCANS)
    if series := Series.of(part, density, root):
        part, density, split, root = (
            series.part,
            Fraction(series.capacity),
            series.shortened(split),
            series.root,
        )
    outcome = elimination.eliminate(part.ends, *amounts(part, density), split, root, tight, budget, tick)
    return series.outcome(outcome) if series else outcome


def _budget(part: Subgraph, scans: int) -> int:
    return scans * (part.num_edges + SPARE_EDGES)
