# cython: infer_types=True
"""Counting sorts and ranks of small integers, in linear time (Knuth, TAOCP 3, section 5.2)."""

import cython
import numpy as np
from cython.cimports.arboricity._kernels.primitives import ConstInts, Ints

from arboricity._base.arrays import Groups, Int32s, Mask


def group_by(labels: ConstInts, count: cython.int) -> Groups:
    """Group the positions by their labels, each group in rising order. Negative labels are left out."""
    first: Ints = np.zeros(count + 2, np.int32)  # While filling, first[i + 1] is the next place in group i.
    with cython.nogil:
        for i in range(labels.shape[0]):
            if labels[i] >= 0:
                first[labels[i] + 2] += 1
        for i in range(count):
            first[i + 2] += first[i + 1]
    order: Ints = np.empty(first[count + 1], np.int32)
    with cython.nogil:
        for i in range(labels.shape[0]):
            if labels[i] >= 0:
                order[first[labels[i] + 1]] = i
                first[labels[i] + 1] += 1
    return Groups(order.base, first.base[: count + 1])


def close_gaps(values: Ints, highest: cython.int) -> Mask:
    """Replace numbers from 0 to `highest` by their ranks among those that occur. Return which occur."""
    used: cython.uchar[::1] = np.zeros(highest + 1, np.uint8)
    with cython.nogil:
        for i in range(values.shape[0]):
            used[values[i]] = 1
    if not used.base.all():
        rank: Ints = np.cumsum(used.base, dtype=np.int32)
        with cython.nogil:
            for i in range(values.shape[0]):
                values[i] = rank[values[i]] - 1
    return used.base.view(np.bool_)


def relay(size: cython.int, places: ConstInts, table: ConstInts, keys: ConstInts) -> Int32s:
    """Return an array with table[keys[i]] at places[i], and else -1. NumPy would first widen each index."""
    result: Ints = np.full(size, -1, np.int32)
    with cython.nogil:
        for i in range(places.shape[0]):
            result[places[i]] = table[keys[i]]
    return result.base
