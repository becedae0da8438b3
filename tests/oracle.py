"""Answers straight from the definitions, by enumerating every coalition. It uses nothing of the package.

A set of edges is a bit mask, and a table has one entry for each mask.
"""

import math
from fractions import Fraction

import numpy as np
from scipy.linalg import null_space
from scipy.optimize import linprog


def members(mask):
    return [e for e in range(mask.bit_length()) if mask >> e & 1]


def rank(edges):
    """The size of a spanning forest."""
    up = {}

    def find(v):
        while up.setdefault(v, v) != v:
            up[v] = v = up[up[v]]
        return v

    count = 0
    for u, v in edges:
        u, v = find(u), find(v)
        count += u != v
        up[u] = v
    return count


def ranks(edges):
    """The rank of each coalition. Its row of `label` holds its components; each edge doubles the rows."""
    number = {v: i for i, v in enumerate({v for edge in edges for v in edge})}
    label, table = np.arange(len(number), dtype=np.int8)[None], np.zeros(1, int)
    for u, v in edges:
        first, second = label[:, [number[u]]], label[:, [number[v]]]
        label = np.concatenate((label, np.where(label == first, second, label)))
        table = np.append(table, table + (first != second).ravel())
    return table.tolist()


def densities(edges):
    """The density of each coalition, times a common denominator; and that denominator."""
    scale, table = math.lcm(*range(1, len(edges) + 1)), np.maximum(ranks(edges), 1)
    return np.bitwise_count(np.arange(len(table))) * (scale // table), scale


def fractional_costs(edges):
    """The largest density within each coalition."""
    table, scale = densities(edges)
    for e in range(len(edges)):
        without, holding = table.reshape(-1, 2, 1 << e).swapaxes(0, 1)
        np.maximum(without, holding, out=holding)
    exact = {value: Fraction(value, scale) for value in np.unique(table).tolist()}
    return [exact[value] for value in table.tolist()]


def costs(edges):
    """The fewest forests that cover each coalition (Nash-Williams)."""
    return [math.ceil(cost) for cost in fractional_costs(edges)]


def densest_sets(edges):
    """The masks of all non-empty densest sets."""
    table, _ = densities(edges)
    return np.flatnonzero((table == table.max()) & (table > 0)).tolist()


def prime_sets(edges):
    """Map each prime set to the set of its ancestors; a prime set is a tuple of edges."""
    densest = densest_sets(edges)
    groups = {}
    for e in range(len(edges)):
        if holders := frozenset(mask for mask in densest if mask >> e & 1):
            groups.setdefault(holders, []).append(e)
    return {tuple(p): {tuple(q) for qs, q in groups.items() if ps < qs} for ps, p in groups.items()}


def maschler(table):
    """The nucleolus of a cost game with shares >= 0, and its least-core value, as floats.

    For a game of values, pass their negatives and negate the result, whose shares are then <= 0.
    A coalition is fixed only if its dual is positive, so that it is tight at every optimum.
    """
    m = len(table).bit_length() - 1
    table = np.array(table, float)
    rows = (np.arange(len(table))[:, None] >> np.arange(m) & 1).astype(float)
    fixed, values = [rows[-1]], [table[-1]]
    bounds = [(0, None) if table[-1] >= 0 else (None, 0)] * m + [(None, None)]
    shares, first = table[-1:], None
    while (free := null_space(np.array(fixed))).size:
        live = np.flatnonzero(np.abs(rows @ free).max(axis=1) > 1e-9)
        solution = linprog(
            np.r_[np.zeros(m), -1],
            A_ub=np.c_[rows[live], np.ones(len(live))],
            b_ub=table[live],
            A_eq=np.c_[fixed, np.zeros(len(fixed))],
            b_eq=values,
            bounds=bounds,
            method="highs",
        )
        assert solution.success, solution.message
        shares, excess = solution.x[:m], solution.x[m]
        first = excess if first is None else first
        for coalition in live[solution.ineqlin.marginals < -1e-9]:
            fixed.append(rows[coalition])
            values.append(table[coalition] - excess)
    return shares, first


def edge_densities(edges):
    """Contract the union of the densest sets, and repeat."""
    rank_of = ranks(edges)
    found, done = {}, 0
    while done < len(rank_of) - 1:
        gain = {
            mask: Fraction((mask ^ done).bit_count(), rank_of[mask] - rank_of[done])
            for mask in range(len(rank_of))
            if mask & done == done != mask
        }
        top = max(gain.values())
        layer = max(mask for mask in gain if gain[mask] == top) ^ done
        found |= dict.fromkeys(members(layer), top)
        done |= layer
    return [found[e] for e in range(len(edges))]


def packings(edges):
    """The most disjoint spanning trees in each coalition of a connected graph."""
    rank_of = ranks(edges)
    trees = [mask for mask, r in enumerate(rank_of) if mask.bit_count() == r == rank_of[-1]]
    table = []
    for mask in range(len(rank_of)):
        table.append(max((table[mask ^ tree] + 1 for tree in trees if mask & tree == tree), default=0))
    return table
