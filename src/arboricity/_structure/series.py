"""Series reduction: at one density, a chain of vertices of degree two acts as a single edge.

Taking in the whole chain between two of its vertices lowers a set's slack by the chain's surplus, and taking
in only a part raises it. So a chain with a positive surplus is an edge of so many units, and any other is in
no set of least slack. A flow or an elimination then has fewer vertices, and its paths are shorter.
"""

from fractions import Fraction

import numpy as np

from arboricity._base.arrays import Int32s, Int64s, first_marked
from arboricity._kernels.chains import Chains, find_chains, spread
from arboricity._kernels.pebbles import Outcome, TightArcs
from arboricity._structure.subgraph import Subgraph

FEW_INNER = 1000
"""It is worth the work if so many vertices go, and a third of all."""


class Series:
    """A graph whose chains are edges. Their weights are units, so the density to test is `capacity`."""

    def __init__(self, whole: Subgraph, density: Fraction, root: int | None, chains: Chains) -> None:
        self._whole, self._units, self._chains = whole, whole.units(density.denominator), chains
        self._kept = np.flatnonzero(chains.surplus > 0)
        self._halves = chains.route[np.c_[chains.first[self._kept], chains.first[self._kept + 1] - 1]]
        self._halves[:, 1] ^= 1  # Those at the two ends of each chain that is kept.
        self._vertices = np.flatnonzero(~chains.inner).astype(np.int32)
        ends = (np.cumsum(~chains.inner, dtype=np.int32) - 1)[whole.ends[self._halves.ravel()]]
        self.part = Subgraph(ends, len(self._vertices), chains.surplus[self._kept], None)
        self.capacity, self.root = density.numerator, first_marked(self._vertices == root)

    @classmethod
    def of(cls, part: Subgraph, density: Fraction, root: int | None) -> "Series | None":
        """Return None if too little would go."""
        n, (p, q) = part.num_vertices, density.as_integer_ratio()
        if n < FEW_INNER or (part.uniform and density > 2):  # Then they have room, and delay nothing.
            return None
        fewest = max(FEW_INNER, n // 3)
        chains = find_chains(part.ends, part.units(q), n, p, -1 if root is None else root, fewest)
        return None if chains is None else cls(part, density, root, chains)

    def shortened(self, split: Int64s) -> Int64s:
        """Return a split of `part`. If the given one fits, no vertex holds more than it did there."""
        edges, surplus = self._halves >> 1, self.part.weights
        held = np.where(self._halves & 1, self._units[edges] - split[edges], split[edges])
        middle: Int64s = (held[:, 0] - held[:, 1] + surplus) >> 1
        return middle.clip(0, surplus)

    def spread(self, short: Int64s, split: Int64s) -> None:
        """Make `split` give each vertex of `part` what `short` does, and overload no other."""
        at_start = np.zeros(len(self._chains.surplus), np.int64)
        at_start[self._kept] = short
        spread(self._chains, self._units, self.capacity, at_start, split)

    def labels(self, short: Int32s, alone: Int32s) -> Int32s:
        """Label a kept chain as its ends, if they agree. Other inner vertices have their label in `alone`."""
        start, end = short[self.part.ends].reshape(-1, 2).T
        shared = np.full(len(self._chains.surplus), -1, np.int32)
        shared[self._kept] = np.where(start == end, start, -1)
        label = np.full(len(alone), -1, np.int32)
        label[self._whole.ends[self._chains.route]] = np.repeat(shared, np.diff(self._chains.first))
        label[self._vertices] = short
        return np.where(label < 0, alone, label)

    def outcome(self, short: Outcome) -> Outcome:
        """Turn what was found in `part` into the same for the whole graph."""
        label = self.labels(self._vertices[short.label], np.arange(self._whole.num_vertices, dtype=np.int32))
        if short.tight is None:
            return short._replace(label=label)
        (route, first, _, _), chain = self._chains, self._kept[short.tight.edges]
        size, number = np.diff(first)[chain], np.append(self._vertices, np.int32(-1))
        places = np.repeat(first[chain] + size - np.cumsum(size), size) + np.arange(size.sum())
        tails, heads = (np.repeat(number[ends], size) for ends in short.tight[:2])
        return short._replace(label=label, tight=TightArcs(tails, heads, route[places] >> 1))
