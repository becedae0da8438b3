"""The heaviest union of k forests: take each edge in turn, unless the heavier ones span it."""

from fractions import Fraction

import numpy as np

from arboricity._base.arrays import Int32s, Int64s, Mask
from arboricity._graph import Graph, view
from arboricity._structure.blocks import label_blocks
from arboricity._structure.placement import copies_of, place
from arboricity._structure.subgraph import Subgraph
from arboricity._structure.union import MAX_COPIES


def heaviest_forests(graph: Graph, forests: int, priority: Int64s) -> Int64s:
    """Return how many copies of each edge are in a heaviest union of that many forests.

    `priority` orders the edges by the weight of one copy, and one of 0 or less leaves an edge out.
    """
    counts = np.where(priority > 0, np.minimum(view(graph).copies, forests), 0)
    # Growing the forests is far quicker for ties, but each lighter edge may cost a search of all of them.
    lighter = int(counts[priority < priority.max(initial=0)].sum())
    if counts.sum() > MAX_COPIES or (forests >= 8 and lighter * forests > 100_000):
        return _by_halving(graph, forests, priority)
    copies = copies_of(Subgraph.of(graph, keep_weightless=True), counts)
    forest_of = place(copies, forests, priority[copies.edge_ids]).forest_of
    return np.bincount(copies.edge_ids[forest_of >= 0], minlength=graph.num_edges).astype(np.int64)


def _by_halving(graph: Graph, forests: int, priority: Int64s) -> Int64s:
    """Find the same without building forests or expanding multiplicities, in log m rounds.

    Halve the edges into early and late, and find the parts in which the early ones are too dense. There,
    late edges are spanned, and the early ones are a smaller problem. Elsewhere every early edge is taken,
    and with the parts contracted the late ones are a smaller problem too. Each edge goes to at most one
    of the two, so all the problems of one round are solved together.
    """
    taken = np.zeros(graph.num_edges, np.int64)
    part = Subgraph.of(graph)
    part = part.take(np.flatnonzero(priority[part.edge_ids] > 0)).compacted()
    part = part.localised()[0] if part.scattered else part
    # Ties in random order keep a set from being barely too dense in round after round.
    shuffled = np.random.default_rng(0).permutation(part.edge_ids)
    turn = np.zeros(graph.num_edges, np.int32)
    turn[shuffled[np.argsort(-priority[shuffled], kind="stable")]] = np.arange(len(shuffled))

    for bit in reversed(range(len(shuffled).bit_length())):
        early = (taken[part.edge_ids] > 0) | (turn[part.edge_ids] >> bit & 1 == 0)
        label, inside = _split(part, early, forests, taken)
        part = part.take(np.flatnonzero(early & inside)).compacted().beside(part.contracted(label))
        component, count = part.components()
        undecided = np.zeros(count, np.bool_)
        undecided[component[part.ends[::2][taken[part.edge_ids] == 0]]] = True
        part = part.induced(undecided[component])[0]

    # Now a problem has one undecided edge. If that makes a part too dense, it gets what room is left there.
    label, inside = _split(part, np.ones(part.num_edges, np.bool_), forests, taken)
    ids, at = part.edge_ids[inside], label[part.ends[::2][inside]]
    room = forests * (np.bincount(label) - 1)
    np.subtract.at(room, at, taken[ids])
    last = taken[ids] == 0
    taken[ids[last]] = room[at[last]]
    return taken


def _split(part: Subgraph, early: Mask, forests: int, taken: Int64s) -> tuple[Int32s, Mask]:
    """Find the too dense parts of the early edges, and take the early edges outside them."""
    tested = part.take(np.flatnonzero(early))
    label = label_blocks(tested, Fraction(forests))
    inside = label[part.ends[::2]] == label[part.ends[1::2]]
    taken[part.edge_ids[early & ~inside]] = part.weights[early & ~inside]
    return label, inside
