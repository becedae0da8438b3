"""Whether proposed shares are in the core or the least core, and which coalition does worst under them."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from arboricity._base.arrays import Int64s
from arboricity._base.shares import Shares
from arboricity._games import cost_table
from arboricity._games.money import priced
from arboricity._games.proposal import Prices, weighted_sum, wrong_total
from arboricity._games.verdict import Verdict
from arboricity._graph import view
from arboricity._kernels.forest_start import kruskal
from arboricity._structure import lattice_order
from arboricity._structure.heaviest import heaviest_forests
from arboricity._structure.primes import PrimePartition, prime_edges

MOST_GUESSED_FORESTS = 300
MOST_SEARCHED_PLAYERS = 20
"""Up to here, the fractional game's worst coalition is found among all coalitions."""


@dataclass(frozen=True)
class _Coalition:
    copies: Int64s
    cost: int | Fraction
    excess: Fraction


class Inspection:
    """One proposal in the game whose players share `total`: the arboricity, or the fractional arboricity."""

    def __init__(self, partition: PrimePartition, total: Fraction, shares: Shares) -> None:
        self.partition, self.graph, self.total, self.shares = partition, partition.graph, total, shares
        self.copies = view(self.graph).copies
        self.prices = Prices.of(self.graph, shares.codes, shares.values)
        self.heaviest, self.fault = lru_cache(8)(self._heaviest), lru_cache(2)(self._fault)

    def _heaviest(self, forests: int) -> _Coalition:
        copies = heaviest_forests(self.graph, forests, self.prices.places - self.prices.zero)
        return _Coalition(copies, forests, forests - self.prices.paid(copies))

    def _fault(self, tolerance: Fraction, price: Fraction | None) -> str | None:
        """Say why the shares are no allocation at all, by more than the tolerance can explain."""
        codes, values, _ = self.shares
        signs = np.array([_sign(value, tolerance) for value in values], np.int8)[codes]
        for wrong, rule in (
            (signs < 0, "no share may be negative"),
            ((signs > 0) & (self.copies == 0), "its multiplicity is 0"),
        ):
            if wrong.any():
                edge = int(wrong.argmax())
                return f"edge {edge} pays {priced(values[codes[edge]], price)}, but {rule}"
        paid = weighted_sum(values, codes)
        if abs(paid - self.total) > tolerance * len(codes):
            return wrong_total(paid, self.total, price)
        return None

    def holds(self, tolerance: Fraction, *, even: bool) -> bool:
        """Say whether a point of the hull of the densest sets is within `tolerance` of every share.

        With `even`, the only point is the one at which all edges of a forest pay alike.
        """
        codes, values, _ = self.shares
        if even:
            share = Fraction(1, len(self.partition))
            kinds = np.unique(2 * codes + self.copies).tolist()
            return all(abs(values[kind // 2] - share * (kind % 2)) <= tolerance for kind in kinds)
        if tolerance:
            return self._is_near(tolerance)
        if self.fault(tolerance, None) is not None:
            return False
        return (
            not self.total or 1 - self.heaviest(1).excess <= self.total / self.partition.fractional_arboricity
        )

    def _is_near(self, tolerance: Fraction) -> bool:
        """The hull's points have one value on each prime set, which never rises from parent to child.

        So those near the shares lie between a least and a greatest one, and only the total is in question.
        """
        partition, (codes, values, _) = self.partition, self.shares
        if any(abs(values[code]) > tolerance for code in np.unique(codes[partition.non_prime]).tolist()):
            return False
        if not partition:
            return True
        low = Prices.of(self.graph, codes, [value - tolerance for value in values])
        high = Prices.of(self.graph, codes, [value + tolerance for value in values])
        edges, first = prime_edges(partition)
        _, lows, highs = lattice_order.sweep(
            partition,
            np.maximum(low.zero, np.maximum.reduceat(low.places[edges], first[:-1])),
            np.minimum.reduceat(high.places[edges], first[:-1]),
        )
        pairs = np.unique(lows.astype(np.int64) << 32 | highs).tolist()
        if any(low.values[pair >> 32] > high.values[pair & 0xFFFFFFFF] for pair in pairs):
            return False
        least = weighted_sum(low.values, lows, partition.sizes)
        return least <= self.total <= weighted_sum(high.values, highs, partition.sizes)

    def worst_whole(self) -> _Coalition:
        """Return a coalition of least excess where a coalition costs its arboricity."""
        forests, places = self.partition.arboricity, self.prices.places
        players = np.flatnonzero(self.copies)
        # Of the coalitions that cost as much as the whole graph, none pays more than this one.
        copies = np.where(places > self.prices.zero, self.copies, 0)
        if not copies.any():
            copies[players[places[players].argmax()]] = 1
            return _Coalition(copies, 1, 1 - self.prices.paid(copies))
        if np.array_equal(copies, self.copies):
            copies[players[places[players].argmin()]] -= 1
        dearest = _Coalition(copies, forests, forests - self.prices.paid(copies))
        if forests == 1:
            return dearest
        # A coalition that costs less than it is charged for here loses to the same at its true cost.
        return min(
            self.heaviest(self._worst_count(forests - 1)), dearest, key=lambda coalition: coalition.excess
        )

    def _worst_count(self, high: int) -> int:
        """Return the i from 1 to `high` whose heaviest union of i forests has the least excess.

        That excess is convex in i, and linear in the least core. Each union is dear, so the search
        widens from a guess before it bisects.
        """
        if high == 1 or self.heaviest(1).excess >= 0:
            return 1
        if self.holds(Fraction(0), even=False):
            return high
        low, probe, step = 1, self._guess_count(high - 1), 1
        while low < high:
            if not low <= probe < high:
                probe, step = (low + high) // 2, high
            if self.heaviest(probe).excess <= self.heaviest(probe + 1).excess:
                high, probe = probe, probe - step
            else:
                low, probe = probe + 1, probe + step
            step *= 2
        return low

    def _guess_count(self, most: int) -> int:
        """Count the heaviest spanning forests that can be taken away in turn and pay over 1, in floats."""
        places, values, zero = self.prices
        prices = np.array([float(value) if value < 2 else 2.0 for value in values[zero:]])
        edges = np.flatnonzero(places > zero)
        edges = edges[np.argsort(-places[edges])]
        left, count = self.copies[edges], 0
        while count < min(most, MOST_GUESSED_FORESTS):
            forest = kruskal(view(self.graph).ends[edges].ravel(), self.graph.num_vertices)
            if prices[places[edges[forest]] - zero].sum() <= 1:
                break
            left[forest] -= 1
            edges, left, count = edges[left > 0], left[left > 0], count + 1
        return count

    def worst_fractional(self) -> _Coalition | None:
        """Return a coalition of least excess in the fractional game, or None if there are too many."""
        if self.copies.sum() > MOST_SEARCHED_PLAYERS:
            return None
        edges = np.flatnonzero(self.copies)
        counts = self.copies[edges].tolist()
        codes, labels = cost_table.densities(view(self.graph).ends[edges], counts)
        prices, unit = cost_table.whole([self.prices.values[place] for place in self.prices.places[edges]])
        paid = cost_table.payments(prices, counts)
        candidates = []
        for code in np.unique(codes[1:-1]).tolist():
            alike = 1 + np.flatnonzero(codes[1:-1] == code)
            index = int(alike[paid[alike].argmax()])
            copies = np.zeros_like(self.copies)
            copies[edges] = cost_table.digits(index, counts)
            candidates.append(
                _Coalition(copies, labels[code], labels[code] - Fraction(int(paid[index]), unit))
            )
        return min(candidates, key=lambda coalition: coalition.excess)


def _sign(value: Fraction, tolerance: Fraction) -> int:
    if tolerance and abs(value) <= tolerance:
        return 0
    return (value.numerator > 0) - (value.numerator < 0)


def judge(
    partition: PrimePartition,
    total: Fraction,
    value: Fraction | None,
    kind: str,
    shares: Shares,
    tolerance: Fraction,
    price: Fraction | None,
    quick: bool,
) -> Verdict:
    """Test shares in a game with this total and least-core value. With a price, the reason is in money."""
    inspection = Inspection(partition, total, shares)
    even = value is not None and value > 0
    in_least_core = inspection.holds(tolerance, even=even)
    in_core = inspection.holds(tolerance, even=False) if even else in_least_core and not value
    worst, is_worst = None, True
    if value is not None:
        any_pays = (inspection.prices.places > inspection.prices.zero).any()
        plain = kind == "arboricity" or even or not any_pays
        if even or not quick or not any_pays:
            worst = inspection.worst_whole() if plain else inspection.worst_fractional()
        if worst is None:
            worst, is_worst = inspection.heaviest(1), not value and inspection.holds(Fraction(0), even=False)
    reason = suggestion = None
    if not in_least_core:
        reason = inspection.fault(tolerance, price)
        if reason is None and worst is not None and value is not None:
            noun, least = (
                ("coalition", value) if is_worst else ("forest", 1 - total / partition.fractional_arboricity)
            )
            if least - worst.excess > tolerance * int(np.count_nonzero(worst.copies)):
                reason = (
                    f"a {noun} has an excess of {priced(worst.excess, price)}, "
                    f"but in the least core none has less than {priced(least, price)}"
                )
        reason = reason or f"no point of the least core is within {priced(tolerance, price)} of every share"
        if shares.rounding and shares.rounding > tolerance and inspection.holds(shares.rounding, even=even):
            suggestion = shares.rounding * (price or 1)
    edges = None if worst is None else np.flatnonzero(worst.copies).astype(np.int32)
    return Verdict(
        graph=partition.graph,
        _game=kind,
        _least_core_value=value,
        _tolerance=tolerance * (price or 1),
        _price=price,
        in_core=in_core,
        in_least_core=in_least_core,
        reason=reason,
        coalition=edges,
        copies=worst and worst.copies[edges],
        cost=worst and worst.cost,
        excess=worst and worst.excess,
        is_worst=is_worst,
        suggested_tolerance=suggestion,
    )
