"""Find the blocks of a large graph at one density.

A *block* at a density is a component of the edges whose own density is higher. The pebble game finds them,
but is slow on a large graph. So a flow and an elimination first narrow down where they can be. If much is
left, that is solved first, at a higher density. docs/algorithms.md has the reasons.
"""

import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from arboricity._base.arrays import Int32s, Int64s, Mask, first_marked
from arboricity._base.progress import ticker
from arboricity._kernels.contraction import contract
from arboricity._kernels.numbering import close_gaps
from arboricity._kernels.peeling import peel
from arboricity._structure.slack import (
    Shares,
    amounts,
    eliminate,
    fresh_root,
    play,
    play_small,
    rooted_flow,
    shares_in,
)
from arboricity._structure.subgraph import Selection, Subgraph

FLOW_EDGES = 5000
"""From this size on, a connected graph is worth a flow."""
BATCH_EDGES = 50_000
"""About the most edges that go through one game together. More would take memory, and leave threads idle."""
MAX_DEPTH = 60
"""After so many tests that only narrow the graph down, the game finds the blocks."""
UNGUIDED_SCANS = 30
"""How many scans of each edge the game may take on a large graph without a flow."""
SPECK = 100
"""A set is a speck if the graph has so many times its vertices."""


class Settled(NamedTuple):
    """The density of edges[i] is weight[piece[i]] / rank[piece[i]], in lowest terms."""

    edges: Int32s
    piece: Int32s
    weight: Int64s
    rank: Int64s


class United(NamedTuple):
    """From now on the parallel edge into[i] stands for repeats[i]."""

    repeats: Int32s
    into: Int32s


Finding = Settled | United | Subgraph  # A subgraph can be solved on its own, and remains to be.


class _Labelled(NamedTuple):
    label: Int32s  # The same for the vertices of a block.
    complete: bool = True  # If not, the blocks are those of a higher density than was asked for.


@dataclass
class ShrinkingMinor:
    """A large minor, from which blocks are taken away."""

    part: Subgraph
    gone: Mask  # By edge id: whether it has been settled or handed on. Nested minors share it.
    root: int | None = None  # The vertex that flows keep empty; None until one is chosen.
    shares: Shares | None = None
    depth: int = 0  # How many tests have narrowed the graph down to it.
    floor: Fraction = Fraction(0)  # Its layers above this density are layers of the graph.

    @classmethod
    def of(cls, part: Subgraph) -> "ShrinkingMinor":
        return cls(part, np.zeros(part.edge_ids.max(initial=0) + 1, np.bool_))

    def mean(self) -> Fraction:
        return Fraction(int(self.part.weights.sum()), self.part.num_vertices - self.part.components().total)

    def split(self, density: Fraction, is_mean: bool = False) -> Generator[Finding, None, bool]:
        """Contract some blocks at this density or higher, if there are any. Return whether that was all.

        With `is_mean`, the caller will test what is left at its new mean.
        """
        part = self.part
        found: _Labelled | ShrinkingMinor
        if part.num_edges < FLOW_EDGES:
            found = _Labelled(play_small(part, *amounts(part, density)))
        else:
            found = self._test(density, is_mean)
        if isinstance(found, ShrinkingMinor):
            if self.depth > 1 and 4 * found.part.num_edges > 3 * part.num_edges:
                # A chain of nearly equal minors would take memory. The outer one still has what is dropped.
                self.part, self.root, self.shares = found.part, found.root, found.shares
                self.depth, self.floor = found.depth, found.floor
                return False
            yield from found.above_floor()
            del found
            label = part.take(np.flatnonzero(self.gone[part.edge_ids])).components().label
            yield self._contract(label, int(np.bincount(label).argmax()))
            return False
        if (dense := part.within(found.label).part).num_edges:
            self.gone[dense.edge_ids] = True
            yield dense
            yield self._contract(found.label, None if self.root is None else int(found.label[self.root]))
        return found.complete

    def above_floor(self) -> Iterator[Finding]:
        """Hand on blocks at `floor` or higher, until the mean density of the rest is no higher."""
        while self.part.num_edges and (mean := self.mean()) > self.floor:
            part = self.part
            yield from self.split(self.floor if part.num_edges < FLOW_EDGES else mean, is_mean=True)
            if self.part is part:
                self.gone[part.edge_ids] = True
                yield one_layer(part, mean)
                return

    def _test(self, density: Fraction, is_mean: bool) -> "_Labelled | ShrinkingMinor":
        """Label blocks if that is quick. Else return a too dense part, which must go first."""
        part = self.part
        if self.root is None:
            self.root = _centre(part)
        split, stuck = rooted_flow(part, density, self.root, self.shares)
        self.shares = shares_in(part, density, split)
        if is_mean and stuck is not None and (specks := _specks(part, density, stuck)) is not None:
            return _Labelled(specks, complete=False)
        if stuck is None:
            outcome = eliminate(part, density, split, self.root)
            label = outcome.label
        elif self._goes_first(inner := part.within(stuck - 1)):
            return self._nested(inner, inner.place_of(self.root), self.shares, density)
        else:
            label, inner = np.where(stuck, inner.vertices[0], _own_labels(part)), part.within(-stuck)
            outcome = eliminate(inner.part, density, split[inner.edges], inner.place_of(self.root))
            label[inner.vertices] = inner.vertices[outcome.label]
        if not (inner := part.within(label)).part.num_edges:
            return _Labelled(label)
        if outcome.finished and self._goes_first(inner):
            return self._nested(inner, fresh_root(_own_labels(inner.part)), self.shares, density)
        split, label = split[inner.edges], _own_labels(part)
        for batch, edges, vertices in _in_batches(inner.part):
            own = inner.vertices[vertices]
            label[own] = own[play(batch, *amounts(batch, density), split[edges]).label]
        return _Labelled(label)

    def _goes_first(self, inner: Selection) -> bool:
        """Return whether a subgraph may be nested, and its large components have a fifth of the edges."""
        size = inner.part.component_edges()
        return self.depth < MAX_DEPTH and 5 * int(size[size >= FLOW_EDGES].sum()) >= self.part.num_edges

    def _nested(
        self, inner: Selection, root: int | None, shares: Shares, floor: Fraction
    ) -> "ShrinkingMinor":
        return ShrinkingMinor(inner.part, self.gone, root, shares[inner.edges], self.depth + 1, floor)

    def _contract(self, label: Int32s, root: int | None) -> United:
        self.part, edges, used, united = contract_blocks(self.part, label)
        self.root = first_marked(np.flatnonzero(used) == root)
        self.shares = None if self.shares is None else self.shares[edges]
        return united


def label_blocks(part: Subgraph, density: Fraction) -> Int32s:
    """Give each vertex a number below `num_vertices`, the same within each block at this density."""
    minor = ShrinkingMinor.of(replace(part, ids=None))
    # Far from the mean density, the game alone is usually quick.
    far = not part.num_edges or 16 * abs(minor.mean() - density) > density
    if far and (label := _unguided(part, density)) is not None:
        return label
    while minor.part.num_edges and not _run(minor.split(density)):
        pass
    return part.take(np.flatnonzero(minor.gone[: part.num_edges])).components().label


def _specks(part: Subgraph, mean: Fraction, stuck: Int32s) -> Int32s | None:
    """If only a speck is stuck, and it is well above the mean, label all the blocks that are.

    The game finds those quickly. An elimination would too, but would then be repeated at the new mean.
    """
    if SPECK * np.count_nonzero(stuck) > part.num_vertices:
        return None
    density, speck = Fraction(math.ceil(17 * mean), 16), part.within(stuck - 1).part
    return _unguided(part, density) if play(speck, *amounts(speck, density)).too_dense else None


def _unguided(part: Subgraph, density: Fraction) -> Int32s | None:
    """Label the blocks by the game alone, or return None if that is not quick."""
    outcome = play(part, *amounts(part, density), scans=UNGUIDED_SCANS)
    return outcome.label if outcome.finished else None


def _run(steps: Generator[Finding, None, bool]) -> bool:
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return bool(end.value)


def contract_blocks(part: Subgraph, label: Int32s) -> tuple[Subgraph, Int32s, Mask, United]:
    """Return the minor, the positions of its edges, the labels that are its vertices, and the unions."""
    minor, ids = contract(part.ends, part.weights, label), part.edge_ids
    used = close_gaps(minor.ends, len(label))
    rest = Subgraph(minor.ends, int(used.sum()), minor.weights, ids[minor.edges])
    return rest, minor.edges, used, United(ids[minor.repeats], ids[minor.into])


def one_layer(part: Subgraph, density: Fraction) -> Settled:
    weight, rank = np.array(density.as_integer_ratio(), np.int64)[:, None]
    return Settled(part.edge_ids, np.zeros(part.num_edges, np.int32), weight, rank)


def _own_labels(part: Subgraph) -> Int32s:
    return np.arange(part.num_vertices, dtype=np.int32)


def batch_numbers(size: Int64s, total: int) -> Int64s:
    """Deal components with so many edges, of a `total`, into at most nine runs."""
    return np.cumsum(size) // max(BATCH_EDGES // 2, -(-total // 8))


def _in_batches(part: Subgraph) -> Iterator[Selection]:
    if part.num_edges <= BATCH_EDGES:
        yield Selection(part, np.arange(part.num_edges, dtype=np.int32), _own_labels(part))
        return
    batch = batch_numbers(part.component_edges(), part.num_edges).astype(np.int8)[part.components().label]
    yield from (part.induced(batch == i) for i in np.unique(batch))


def _centre(part: Subgraph) -> int:
    """Return a vertex deep inside the densest part. Rough weights do, and are quicker to peel."""
    rough = part.weights if part.uniform else part.weights // (part.weights.max() // 16 + 1) + 1
    return int(peel(part.ends, rough, part.num_vertices, ticker("Peeling")).members[0])
