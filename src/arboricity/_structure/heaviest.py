"""The heaviest union of k forests: take each edge in turn, unless the heavier ones span it."""

import itertools
from contextlib import suppress
from fractions import Fraction

import numpy as np

from arboricity._base.arrays import Int32s, Int64s, Mask
from arboricity._base.progress import TICK_STEPS, ticker
from arboricity._graph import Graph, view
from arboricity._kernels.numbering import group_by
from arboricity._structure.blocks import label_blocks
from arboricity._structure.placement import copies_of, place
from arboricity._structure.subgraph import Subgraph
from arboricity._structure.union import MAX_COPIES

GROWING_STEPS = 50
"""Growing the forests is given up once the searches have taken so many steps for each copy."""


class _GivenUpError(Exception):
    """Ends the kernel that grows the forests."""


def heaviest_forests(graph: Graph, forests: int, priority: Int64s) -> Int64s:
    """Return how many copies of each edge are in a heaviest union of that many forests.

    `priority` orders the edges by the weight of one copy, and one of 0 or less leaves an edge out.
    """
    counts = np.where(priority > 0, np.minimum(view(graph).copies, forests), 0)
    # Growing the forests is far quicker for ties, but each lighter edge may cost a search of all of them.
    lighter = int(counts[priority < priority.max(initial=0)].sum())
    if counts.sum() <= MAX_COPIES and (forests < 8 or lighter * forests <= 100_000):
        with suppress(_GivenUpError):
            return _by_growing(graph, forests, priority, counts)
    return _by_splitting(graph, forests, priority)


def _by_growing(graph: Graph, forests: int, priority: Int64s, counts: Int64s) -> Int64s:
    copies = copies_of(Subgraph.of(graph, keep_weightless=True), counts)
    report, steps = ticker("Growing forests", copies.num_edges), itertools.count(TICK_STEPS, TICK_STEPS)

    def tick(placed: int) -> None:
        report(placed)
        if next(steps) > GROWING_STEPS * copies.num_edges:
            raise _GivenUpError

    forest_of = place(copies, forests, priority[copies.edge_ids], tick).forest_of
    return np.bincount(copies.edge_ids[forest_of >= 0], minlength=graph.num_edges).astype(np.int64)


def _by_splitting(graph: Graph, forests: int, priority: Int64s) -> Int64s:
    """Find the same without building forests or expanding multiplicities, in at most 2 log m + 2 rounds.

    Split the edges into early and late, and find the blocks, in which the early ones are too dense. There,
    late edges are spanned, and the early ones are a smaller problem. Elsewhere every early edge is taken,
    and with the blocks contracted the late ones are a smaller problem too. Each edge goes to at most one
    of the two, so all the problems of one round are solved together, as the components of one graph.
    """
    taken = np.zeros(graph.num_edges, np.int64)  # In `part`, an edge with 0 here is undecided.
    part = Subgraph.of(graph)
    part = part.take(np.flatnonzero(priority[part.edge_ids] > 0)).compacted()
    part = part.localised().part if part.scattered else part
    # Ties in random order keep a set from being barely too dense in round after round.
    shuffled = np.random.default_rng(0).permutation(part.edge_ids)
    turn = np.zeros(graph.num_edges, np.int32)
    turn[shuffled[np.argsort(-priority[shuffled], kind="stable")]] = np.arange(len(shuffled))

    halve = False
    while part.num_edges:
        part, early = _early_edges(part, forests, taken, turn, halve)
        label = label_blocks(part.take(np.flatnonzero(early)), Fraction(forests))
        inside = part.inside(label)
        taken[part.edge_ids[early & ~inside]] = part.weights[early & ~inside]
        dense = _without_last_edges(part.take(np.flatnonzero(early & inside)), label, forests, taken)
        part, halve = dense.compacted().beside(part.contracted(label)), not halve
    return taken


def _early_edges(
    part: Subgraph, forests: int, taken: Int64s, turn: Int32s, halve: bool
) -> tuple[Subgraph, Mask]:
    """Drop the components that are decided or full. In the others, mark what is taken, and some that follow.

    That is half of the undecided edges, or else as many as fill the component, and at least one. Filling
    is Newton's method: in a few rounds it finds the edge at which a large set first becomes too dense.
    """
    component, count = part.components()
    piece, held = component[part.ends[::2]], taken[part.edge_ids]
    room, early = _room(component, piece, held, forests), held > 0
    undecided = np.flatnonzero(~early & (room > 0)[piece])
    undecided = undecided[np.argsort(turn[part.edge_ids[undecided]])]
    members, first = group_by(piece[undecided], count)
    undecided, size = undecided[members], np.diff(first)
    own = piece[undecided]
    position = np.arange(len(undecided)) - first[own]
    if halve:
        early[undecided] = position < (size[own] + 1) // 2
    else:
        total = np.append(0, np.cumsum(part.weights[undecided]))
        early[undecided] = (position == 0) | (total[1:] - total[first[own]] <= room[own])
    kept = part.induced((size > 0)[component])
    return kept.part, early[kept.edges]


def _without_last_edges(blocks: Subgraph, label: Int32s, forests: int, taken: Int64s) -> Subgraph:
    """Drop each block that has one undecided edge, and give that edge the room that is left there."""
    ids, block = blocks.edge_ids, label[blocks.ends[::2]]
    room, undecided = _room(label, block, taken[ids], forests), taken[ids] == 0
    settled = (np.bincount(block[undecided], minlength=len(room)) == 1)[block]
    taken[ids[settled & undecided]] = room[block[settled & undecided]]
    return blocks.take(np.flatnonzero(~settled))


def _room(of_vertex: Int32s, of_edge: Int32s, held: Int64s, forests: int) -> Int64s:
    """Given the number of each vertex's set and of each edge's, return how many more copies fit in each."""
    room = forests * (np.bincount(of_vertex) - 1)
    np.subtract.at(room, of_edge, held)
    return room
