"""Place single copies of edges in k disjoint forests: peel, orient by a flow, and augment."""

from dataclasses import replace

import numpy as np

from arboricity._base.arrays import Int32s, Int64s, constant
from arboricity._base.progress import Tick, ticker
from arboricity._kernels.forest_start import kruskal, peel_into_forests, towards_hubs
from arboricity._kernels.matroid_union import Placement, matroid_union
from arboricity._kernels.numbering import group_by
from arboricity._kernels.push_relabel import balance
from arboricity._structure.subgraph import Subgraph

FEW_EDGES = 400
"""Below this, the searches that an orientation saves take less time than finding it."""


def copies_of(part: Subgraph, counts: Int64s) -> Subgraph:
    """Repeat each edge. Its copies are together, and have its position in `part` as their number."""
    edges = np.repeat(np.arange(part.num_edges, dtype=np.int32), counts)
    return Subgraph(part.ends, part.num_vertices, constant(1, part.num_edges), None).take(edges)


def place(
    copies: Subgraph, forests: int, priority: Int64s | None = None, tick: Tick | None = None
) -> Placement:
    """Return a largest union of so many forests that prefers edges of high priority.

    Every forest spans every clump, and the clumps hold all the edges that are left out. A `tick` is called
    once in TICK_STEPS steps of the searches, in place of their own report of progress.
    """
    placed = _place(copies, forests, priority, tick, must_fit=False)
    assert placed is not None
    return placed


def place_all(copies: Subgraph, forests: int) -> Placement | None:
    """Place every edge, or return None as soon as it is clear that they do not fit."""
    return _place(copies, forests, None, None, must_fit=True)


def _place(
    copies: Subgraph, forests: int, priority: Int64s | None, tick: Tick | None, must_fit: bool
) -> Placement | None:
    forests = min(forests, copies.num_edges)
    forest_of, label = peel_into_forests(copies.ends, copies.num_vertices, forests)
    clump_of = np.arange(copies.num_vertices, dtype=np.int32)
    if label.all():
        return Placement(forest_of, clump_of)
    core, _, vertices = Subgraph(copies.ends, copies.num_vertices, copies.weights, None).within(label)
    if core.scattered and forests > 1:
        core, _, order = core.localised()
        vertices = vertices[order]
    placed = _place_core(core, forests, None if priority is None else priority[core.edge_ids], tick, must_fit)
    if placed is None:
        return None
    forest_of[core.edge_ids], clump_of[vertices] = placed.forest_of, vertices[placed.clump_of]
    return Placement(forest_of, clump_of)


def _place_core(
    core: Subgraph, forests: int, priority: Int64s | None, tick: Tick | None, must_fit: bool
) -> Placement | None:
    component, count = core.components()
    rank, size = core.num_vertices - count, core.num_edges
    if must_fit and forests * rank < size:
        return None
    turns = np.arange(size) if priority is None else np.argsort(-priority, kind="stable")
    placed: Placement | None
    if forests < 2:
        placed = Placement(np.full(size, -1, np.int32), component)
        if forests:
            placed.forest_of[turns[kruskal(core.take(turns).ends, core.num_vertices)]] = 0
    else:
        oriented = np.empty(0, np.int32)
        if size >= FEW_EDGES:
            leading = replace(core, ids=None)
            if priority is not None:
                leading = leading.take(np.flatnonzero(priority == priority.max()))
            oriented, fits = _orient(leading, forests, component)
            if must_fit and not fits:
                return None
        later = turns[len(oriented) :].astype(np.int32)
        tick = tick or ticker("Growing forests", min(forests * rank, size))
        placed = matroid_union(core.ends, core.num_vertices, forests, oriented, later, rank, must_fit, tick)
    if placed is not None and size > forests * rank == np.count_nonzero(placed.forest_of >= 0):
        # The forests are full, so each component is a clump.
        firsts = np.unique(component, return_index=True)[1].astype(np.int32)
        return placed._replace(clump_of=firsts[component])
    return placed


def _orient(part: Subgraph, forests: int, component: Int32s) -> tuple[Int32s, bool]:
    """Give each vertex at most one edge for each forest, as far as a flow can, so that searches stay local.

    Return the halves that the vertices hold, vertex by vertex, and whether all fit.
    """
    split, capacity = towards_hubs(part.ends, component, forests)
    pairs, tick = part.ends.view(np.int64), ticker("Orienting the edges")
    repeated = pairs[1:] == pairs[:-1]
    if 4 * np.count_nonzero(repeated) <= len(pairs):
        stuck = balance(part.ends, part.weights, capacity, split, tick)
    else:  # The copies of an edge move as one. Half start at each end, since all at one close many cycles.
        first = np.flatnonzero(np.append(True, ~repeated))
        counts = np.diff(first, append=len(pairs))
        shared = (counts + split[first]) >> 1
        stuck = balance(pairs[first].view(np.int32), counts, capacity, shared, tick)
        np.less(np.arange(len(pairs)), np.repeat(first + shared, counts), out=split)
    held = np.arange(1, len(part.ends), 2, dtype=np.int32) - split.astype(np.int32)
    halves = held if part.ids is None else 2 * part.ids + (held & 1)
    return halves.take(group_by(part.ends.take(held), part.num_vertices).members), stuck is None
