"""Many exact fractions, kept as two arrays."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from arboricity._base.arrays import Int32s, Int64s, LazySequence


class Ratios(LazySequence[Fraction]):
    """The fractions top[i] / (bottom[i] * scale)."""

    _top: Int64s
    _bottom: Int64s
    _scale: int

    def __init__(self, top: Int64s, bottom: Int64s, scale: int) -> None:
        self._freeze(_top=top, _bottom=bottom, _scale=scale)

    def __len__(self) -> int:
        return len(self._top)

    def _item(self, index: int) -> Fraction:
        return Fraction(int(self._top[index]), int(self._bottom[index]) * self._scale)

    def __iter__(self) -> Iterator[Fraction]:
        codes, values = self._distinct()
        return map(values.__getitem__, codes)

    def texts(self) -> list[str]:
        codes, values = self._distinct()
        return list(map(list(map(str, values)).__getitem__, codes))

    def _distinct(self) -> tuple[list[int], list[Fraction]]:
        tops, top_of = np.unique(self._top, return_inverse=True)
        keys, codes = np.unique(top_of << 31 | self._bottom, return_inverse=True)
        pairs = zip(tops[keys >> 31].tolist(), (keys & (2**31 - 1)).tolist(), strict=True)
        return codes.tolist(), [Fraction(top, bottom * self._scale) for top, bottom in pairs]


def ranked(top: Int64s, bottom: Int64s) -> tuple[Int32s, Int64s, Int64s]:
    """Return each fraction's place among the distinct ones, and those, from the largest.

    Equal ones must be in lowest terms, or they count as distinct. With denominators below 2^31, two
    fractions differ within 62 binary places.
    """
    order = np.lexsort((_binary_places(top, bottom), top // bottom))[::-1]
    top, bottom = top[order], bottom[order]
    first = np.ones(len(order), np.bool_)
    first[1:] = (top[1:] != top[:-1]) | (bottom[1:] != bottom[:-1])
    place = np.empty(len(order), np.int32)
    place[order] = first.cumsum() - 1
    return place, top[first], bottom[first]


def _binary_places(top: Int64s, bottom: Int64s) -> Int64s:
    """Return the first 62 binary places after the point."""
    high, rest = np.divmod(top % bottom << 31, bottom)
    places: Int64s = high << 31 | (rest << 31) // bottom
    return places
