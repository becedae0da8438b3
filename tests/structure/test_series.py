"""Graphs with long chains of vertices of degree two, against brute force."""

import itertools
import random
from fractions import Fraction

import numpy as np
import oracle
import pytest
import samples

import arboricity as arb
from arboricity._structure import series
from arboricity._structure.series import Series
from arboricity._structure.slack import rooted_flow
from arboricity._structure.subgraph import Subgraph


def subdivided(seed, edges=11):
    """Chains of one to four edges between a few vertices. Some are cycles, and some hang loose."""
    rng, fresh, result = random.Random(seed), itertools.count(4), []
    corners, length = rng.randint(1, 4), rng.randint(1, 3)
    while len(result) + (size := length + (rng.random() < 0.3)) <= edges:
        path = [rng.randrange(corners), *itertools.islice(fresh, size - 1), rng.randrange(corners)]
        result += [(u, v) for u, v in itertools.pairwise(path) if u != v] or [(path[0], next(fresh))]
    return samples.shuffled(result, rng)


def loads(part, units, split):
    return np.bincount(part.ends, np.c_[split, units - split].ravel(), part.num_vertices)


@pytest.mark.parametrize("seed", range(40))
def test_prime_sets_and_layers_match_brute_force(seed, thresholds):
    edges = subdivided(seed)
    partition, expected = arb.prime_partition(edges), oracle.prime_sets(edges)
    names = [tuple(prime.edges.tolist()) for prime in partition]
    assert {names[prime.index]: {names[i] for i in prime.ancestors} for prime in partition} == expected
    assert arb.hierarchy(edges).edge_density == oracle.edge_densities(edges)


def test_a_flow_over_chains_is_stuck_in_the_same_vertices_and_fits_in_the_others(monkeypatch):
    seen = set()
    for seed in range(300):
        rng = np.random.default_rng(seed)
        edges = subdivided(seed, 30)
        part = Subgraph.of(arb.Graph(edges, multiplicities=rng.integers(3, 4 + seed % 4, len(edges))))
        density, root = Fraction(int(rng.integers(7, 12)), 2), int(rng.integers(part.num_vertices))
        monkeypatch.setattr(series, "FEW_INNER", 1000)
        expected = rooted_flow(part, density, root, None).stuck
        monkeypatch.setattr(series, "FEW_INNER", 1)
        split, stuck = rooted_flow(part, density, root, None)
        units = part.units(density.denominator)
        assert ((split >= 0) & (split <= units)).all() and (stuck is None) == (expected is None)
        room = density.numerator * (np.arange(part.num_vertices) != root) - loads(part, units, split)
        assert (room[slice(None) if stuck is None else stuck == 0] >= 0).all()
        assert stuck is None or np.array_equal(stuck, expected)
        seen.add((Series.of(part, density, root) is None, stuck is None))
    assert {(False, False), (False, True)} <= seen


def test_a_subdivided_grid_is_tested_as_the_grid():
    grid = samples.grid(30)
    paths = np.c_[grid[:, 0], 900 + np.arange(3 * len(grid)).reshape(-1, 3), grid[:, 1]]
    graph = arb.Graph(np.c_[paths[:, :-1].ravel(), paths[:, 1:].ravel()])
    density = Fraction(graph.num_edges, graph.num_vertices - 1)
    assert Series.of(Subgraph.of(graph), density, None).part.num_vertices == 900 - 4
    assert arb.fractional_arboricity(graph) == density == arb.strength(graph)
