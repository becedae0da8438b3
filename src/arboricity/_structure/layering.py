"""Find every edge's density, by divide and conquer.

The `blocks` at a density can be solved apart from what is left when they are contracted. A biconnected
component is tested at its mean density, and if it has no block there, all its edges have that density.
Small components go through the pebble game, many at once.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from arboricity._base.arrays import Int32s, Int64s, Mask, pair_keys
from arboricity._base.progress import ticker
from arboricity._base.threads import run_tasks
from arboricity._kernels.biconnected import separate
from arboricity._kernels.peeling import degrees
from arboricity._structure import blocks
from arboricity._structure.blocks import Finding, Settled, ShrinkingMinor, United, contract_blocks, one_layer
from arboricity._structure.ratios import ranked
from arboricity._structure.slack import play_small
from arboricity._structure.subgraph import Subgraph

SEPARATE_EDGES = 10_000
"""From this size on, the two sides of a split are worth a task each."""


class Layers(NamedTuple):
    """The layers of a graph, by falling density: that of layer i is weight[i] / rank[i], in lowest terms."""

    layer_of: Int32s  # For each edge; -1 if it was left out.
    weight: Int64s
    rank: Int64s


def edge_layers(whole: Subgraph, num_edges: int, threads: int) -> Layers:
    """Return the layers of `whole`, whose edges are numbered below `num_edges`."""
    tick, done = ticker("Separating the layers", whole.num_edges), 0
    threads = threads if whole.num_edges >= SEPARATE_EDGES else 1
    piece_of, pieces = np.full(num_edges, -1, np.int32), 0
    weights, ranks, unions = [np.empty(0, np.int64)], [np.empty(0, np.int64)], []
    for findings in run_tasks(_advance, _solve(whole, localise=True), threads):
        for found in findings or []:
            if isinstance(found, United):
                unions.append(found)
                done += len(found.repeats)
            else:
                piece_of[found.edges] = found.piece + pieces
                pieces, done = pieces + len(found.weight), done + len(found.edges)
                weights.append(found.weight)
                ranks.append(found.rank)
        tick(min(done, whole.num_edges))
    for repeats, into in reversed(unions):  # A union is found before any that the edge `into` goes into.
        piece_of[repeats] = piece_of[into]

    layer, weight, rank = ranked(np.concatenate(weights), np.concatenate(ranks))
    return Layers(np.append(layer, np.int32(-1))[piece_of], weight, rank)


def last_layer(connected: Subgraph) -> Subgraph:
    """Return the edges of least density, with all others contracted. It follows only the sparse side."""
    part = connected.localised().part if connected.scattered else connected
    while True:
        part = _without_dense_pairs(part, _strength_bound(part))
        rest = part.contracted(blocks.label_blocks(part, _strength_bound(part)))
        if rest.num_edges == part.num_edges:
            return part
        part = rest


def _strength_bound(connected: Subgraph) -> Fraction:
    """Return an upper bound. Cutting off one vertex often gives a far better one than the mean does."""
    least = int(degrees(connected.ends, connected.weights, connected.num_vertices).min())
    return min(connected.density(), Fraction(least))


def _without_dense_pairs(part: Subgraph, density: Fraction) -> Subgraph:
    """Contract each pair of vertices that is denser than this. A whole test would often find no more."""
    pairs = pair_keys(part.ends.reshape(-1, 2))
    order = np.argsort(pairs)
    starts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
    dense = order[starts[np.add.reduceat(part.weights[order], starts) > math.floor(density)]]
    return part.contracted(part.take(dense).components().label) if len(dense) else part


def _advance(task: Iterator[Finding]) -> tuple[list[Settled | United], list[Iterator[Finding]]]:
    """Run a task until it hands on a subgraph. Return its other findings, and the tasks that remain."""
    findings: list[Settled | United] = []
    for found in task:
        if isinstance(found, Subgraph):
            return findings, [_solve(found), task]  # The task goes on first, and so frees its arrays.
        findings.append(found)
    return findings, []


def _solve(part: Subgraph, localise: bool = False) -> Iterator[Finding]:
    """Take the biconnected components apart, settle what is easy, and divide the rest."""
    if localise and part.scattered:
        part = part.localised().part
    while True:
        ends, component, count = separate(part.ends, part.num_vertices)
        part = replace(part, ends=ends, num_vertices=len(component))
        if count > 1 or part.num_edges < blocks.FLOW_EDGES or part.num_vertices == 2:
            yield from _divide_many(part, component, count)
            return
        del ends, component
        large, mean = ShrinkingMinor.of(part), part.density()
        yield from large.split(mean, is_mean=True)
        if large.part is part:
            yield one_layer(part, mean)
            return
        part = large.part


def _divide_many(part: Subgraph, component: Int32s, count: int) -> Iterator[Finding]:
    """Divide the components if they are small and not too many. Else hand them on in batches."""
    piece, weight, rank = part.measured(component, count)
    size = np.bincount(piece) * (rank > 1)
    if part.num_edges <= blocks.BATCH_EDGES and size.max(initial=0) < blocks.FLOW_EDGES:
        yield from _divide_small(part, component, piece, weight, rank) if count else ()
        return
    yield _settled(part, piece, rank == 1, weight, rank)  # A pair needs no test.
    # The large ones are dealt into two halves, and the small ones into a few runs.
    large = size >= blocks.FLOW_EDGES
    run = blocks.batch_numbers(size * ~large, part.num_edges)
    batch = np.select([rank == 1, large], [-1, np.cumsum(large) % 2], 2 + run).astype(np.int8)[component]
    del component, piece, rank, weight, size, large, run
    yield from (part.induced(batch == i).part for i in np.unique(batch[batch >= 0]))


def _settled(part: Subgraph, piece: Int32s, uniform: Mask, weight: Int64s, rank: Int64s) -> Settled:
    """Settle the components that are `uniform`. `piece` is each edge's component."""
    edges, number = uniform.take(piece), np.cumsum(uniform, dtype=np.int32) - 1
    return Settled(part.edge_ids[edges], number[piece[edges]], weight[uniform], rank[uniform])


def _divide_small(
    part: Subgraph, component: Int32s, piece: Int32s, weight: Int64s, rank: Int64s
) -> Iterator[Finding]:
    """Test each component at its own mean density, all in one game. `piece` is each edge's component."""
    common = np.gcd(weight, rank)
    weight, rank = weight // common, rank // common
    label = play_small(part, rank.take(piece) * part.weights, weight.take(component))

    divided = np.zeros(len(rank), np.bool_)
    divided[component[label != np.arange(len(label))]] = True
    if not divided.all():
        yield _settled(part, piece, ~divided, weight, rank)
        label[~divided.take(component)] = -1
    if divided.any():
        dense, (sparse, _, _, united) = part.within(label).part, contract_blocks(part, label)
        yield united
        yield from [dense, sparse] if part.num_edges >= SEPARATE_EDGES else [dense.beside(sparse)]
