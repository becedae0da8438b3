"""The greatest m/n of any subgraph, which is the least load that a split of the edges can keep to.

A lower bound rises by peeling and by flows (Dinkelbach's iteration), and the part that can hold a denser
subgraph shrinks. A vertex that leaves can hold all its edges into the part, so the steps add up to a split.
"""

import math
from fractions import Fraction
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from arboricity._base.arrays import Int32s, Int64s, Mask, constant
from arboricity._base.progress import ticker
from arboricity._kernels.euler_split import halve
from arboricity._kernels.peeling import degrees, peel, screen
from arboricity._kernels.push_relabel import balance, max_flow
from arboricity._structure import density
from arboricity._structure.subgraph import Selection, Subgraph


class Densest(NamedTuple):
    """The greatest m/n, in the scaled weights, and the edges of the largest subgraph that has it."""

    density: Fraction
    part: Subgraph


class Split(NamedTuple):
    """A split of the edges in which no vertex holds more than `bound`."""

    bound: Fraction
    held: Int64s  # What the first end of each edge holds, in units of 1 / bound.denominator.
    witness: Int32s  # The edges of the subgraph that last raised the bound.


def largest_densest(whole: Subgraph) -> Densest:
    search = _Search(whole, exact=True).run()
    return Densest(search.bound, search.part)


def whole_bound(whole: Subgraph) -> Fraction:
    """Return the greatest m/n, rounded up."""
    return _Search(whole).run().bound


def whole_split(whole: Subgraph, num_edges: int) -> Split:
    """Split the edges into whole copies, with the least bound."""
    held = np.zeros(num_edges, np.int64)
    search = _Search(whole, held=held).run()
    return Split(search.bound, held, search.witness())


def split_at(whole: Subgraph, num_edges: int, greatest: Fraction) -> Int64s:
    """Split the edges so that no vertex holds more than `greatest`, which is the greatest m/n."""
    held = np.zeros(num_edges, np.int64)
    _Search(whole, bound=greatest, held=held).run()
    return held


class _Search:
    """A rising bound, and a shrinking part that holds every subgraph that is denser than the bound.

    With `exact`, the part also holds those that meet the bound, and ends as their union. Otherwise the
    bound rises only to whole numbers. So the units of an edge stay the same, and `held` can record the split.
    """

    def __init__(
        self,
        part: Subgraph,
        *,
        exact: bool = False,
        bound: Fraction = Fraction(0),
        held: Int64s | None = None,
    ) -> None:
        self.part, self.bound, self._exact, self._held = part, bound, exact, held
        self._witness: tuple[Subgraph, Int32s] = part, np.empty(0, np.int32)
        # The share of each edge that its first end last held. It only starts the next flow.
        self._share: NDArray[np.float64] | None = None

    def run(self) -> Self:
        if not self._exact and not self.bound and _roomy(self.part):
            self._raise_to_mean()
            if self._balance():
                return self
        self._screen()
        peeled, local = math.inf, False
        while self.part.num_edges:
            # Peeling what a flow has left seldom gains much, unless that is far smaller.
            if 2 * self.part.num_edges < peeled:
                self._peel()
                peeled = self.part.num_edges
            else:
                self._raise_to_mean()
            if not local and self.part.scattered:
                self._narrow(self.part.localised())
                local = True
            if not self.part.num_edges or self._balance():
                break
        return self

    def witness(self) -> Int32s:
        """Return the edges of the subgraph that last raised the bound."""
        host, members = self._witness
        if len(members) == host.num_vertices:
            return host.edge_ids
        inside = np.zeros(host.num_vertices, np.bool_)
        inside[members] = True
        return host.induced(inside).part.edge_ids

    def _raise(self, weight: int, members: Int32s) -> None:
        if (found := Fraction(weight, len(members))) > self.bound:
            self.bound = found if self._exact else Fraction(math.ceil(found))
            self._witness = self.part, members

    def _raise_to_mean(self) -> None:
        self._raise(int(self.part.weights.sum()), np.arange(self.part.num_vertices, dtype=np.int32))

    def _screen(self) -> None:
        tick = ticker("Dropping vertices of low degree")
        while (size := self.part.num_edges) > density.SCREEN_EDGES:
            label = screen(self.part.ends, self.part.weights, self.part.num_vertices, 0)
            tick(0)
            if label.any():
                self._record_order(label)
                self._narrow(self.part.within(label))
            if 4 * self.part.num_edges > 3 * size:
                break

    def _peel(self) -> None:
        part = self.part
        peeling = peel(part.ends, part.weights, part.num_vertices, ticker("Peeling"), 0)
        self._raise(peeling.weight, peeling.members)
        kept = peeling.core >= (math.ceil(self.bound) if self._exact else math.floor(self.bound) + 1)
        place = np.empty(part.num_vertices, np.int32)
        place[peeling.order] = np.arange(part.num_vertices, dtype=np.int32)
        # If no vertex left with much more than the bound, the order itself is nearly a split that fits.
        # But a hub would hold nothing, and draw far more load than it has room for.
        if self._share is None and kept.any() and peeling.core.max() < 1.1 * self.bound:
            degree = _degrees(part)
            if degree.max() < degree.sum() / 100:
                self._share = _first_is_lower(part, place).astype(np.float64)
        if not kept.all():
            self._record_order(place)
            self._narrow(part.induced(kept))

    def _balance(self) -> bool:
        """Keep the vertices that cannot reach room under the bound. Say whether all the load fits."""
        part = self.part
        units = part.units(self.bound.denominator)
        split = starting_split(part, units, self._share)
        if not self._exact and self._share is None and int(_degrees(part).max()) <= 2 * self.bound:
            self._record(split)  # The halves fit as they are.
            return True
        capacity = constant(self.bound.numerator, part.num_vertices)
        test = part.ends, units, capacity, split, ticker("Balancing the load")
        blocked: Int32s | None
        if self._exact:
            overload, blocked = max_flow(*test)
            fits = not overload
        else:
            fits = (blocked := balance(*test)) is None
        self._record(split)
        self._share = None if fits else split / units
        if blocked is not None and not blocked.all():
            self._narrow(part.within(blocked - 1))
        return fits

    def _narrow(self, kept: Selection) -> None:
        self.part, self._share = kept.part, None if self._share is None else self._share.take(kept.edges)

    def _record_order(self, place: Int32s) -> None:
        """Give each edge to its end of lower place. Later records overwrite the edges that stay."""
        if self._held is not None:
            self._record(self.part.units(self.bound.denominator) * _first_is_lower(self.part, place))

    def _record(self, split: Int64s) -> None:
        if self._held is not None:
            self._held[slice(None) if self.part.ids is None else self.part.ids] = split


def _degrees(part: Subgraph) -> Int64s:
    return degrees(part.ends, part.weights, part.num_vertices)


def _first_is_lower(part: Subgraph, place: Int32s) -> Mask:
    at_ends = place.take(part.ends)
    return at_ends[::2] <= at_ends[1::2]


def _roomy(part: Subgraph) -> bool:
    """Say whether the degrees are even and the mean load is well below a whole number, as in most meshes.

    Load then has only a short way to go, and one flow costs less than peeling and reordering would.
    """
    if not part.num_edges or not part.scattered:
        return False
    load = _degrees(part) / 2
    mean = load.mean()
    return bool(load.std() < 0.25 * mean and math.ceil(mean) > 1.005 * mean)


def starting_split(part: Subgraph, units: Int64s, share: NDArray[np.float64] | None) -> Int64s:
    """Return the units for the first end of each edge: about this share of them, or else half."""
    if share is None:
        return halve(part.ends, units, part.num_vertices, ticker("Balancing the load"))
    return np.minimum(units, (share * units + 0.5).astype(np.int64))
