import itertools
import random
from collections import Counter
from fractions import Fraction

import numpy as np
import oracle
import pytest
import samples
from reference import SHARED, needs_shared, real_edges, real_graphs
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

import arboricity as arb
from arboricity._structure.heaviest import _by_splitting, heaviest_forests


def shape(ends):
    """The number of vertices that the edges touch, and of components."""
    names, ends = np.unique(ends, return_inverse=True)
    matrix = coo_array((np.ones(ends.size // 2), ends.reshape(-1, 2).T), (len(names),) * 2)
    return len(names), connected_components(matrix, directed=False)[0] if len(names) else 0


def arrays(graph):
    weights = np.array(list(graph.multiplicities or [1] * graph.num_edges), int)
    return np.array(list(graph.edges)).reshape(-1, 2), weights


def check_cover(graph):
    cover = arb.forest_cover(graph)
    ends, weights = arrays(cover.graph)
    uses = np.zeros(len(ends), int)
    for forest in cover:
        vertices, components = shape(ends[forest])
        assert len(forest) == vertices - components
        uses[forest] += 1
    assert (uses == weights).all()
    if weights.any():
        vertices, components = shape(ends[cover.witness])
        assert components == 1
        assert weights[cover.witness].sum() > (len(cover) - 1) * (vertices - 1)
    return cover


def check_packing(graph):
    packing = arb.tree_packing(graph)
    ends, weights = arrays(packing.graph)
    uses = np.zeros(len(ends), int)
    for tree in packing:
        assert shape(ends[tree]) == (packing.graph.num_vertices, 1) == (len(tree) + 1, 1)
        uses[tree] += 1
    assert (uses <= weights).all()
    piece = {v: i for i, vertices in enumerate(packing.cut.pieces) for v in vertices}
    crossing = [e for e, (u, v) in enumerate(packing.graph.edges) if piece[u] != piece[v] and weights[e]]
    assert crossing == packing.cut.edges.tolist()
    assert weights[crossing].sum() == packing.cut.strength * (packing.cut.num_pieces - 1)
    assert weights[crossing].sum() < (len(packing) + 1) * (packing.cut.num_pieces - 1)
    return packing


@pytest.mark.parametrize("batch", range(6))
def test_covers_and_packings_carry_their_proofs(batch):
    for seed in range(25 * batch, 25 * batch + 25):
        rng = random.Random(seed)
        edges = samples.graph(seed, 150) if seed % 2 else samples.plain(rng, rng.randint(2, 25), 100)
        weights = [rng.randint(0, 4) for _ in edges] if seed % 5 == 0 else None
        graph = arb.Graph(edges, multiplicities=weights)
        assert check_cover(graph).arboricity == arb.arboricity(graph)
        check_packing(graph)


@pytest.mark.parametrize("family", samples.HARD)
def test_hard_families(family):
    check_cover(samples.hard(family, 100_000))
    check_packing(samples.hard(family, 20_000))


def test_a_complete_graph_splits_into_spanning_trees():
    edges = list(itertools.combinations(range(60), 2))
    assert len(check_cover(edges)) == len(check_packing(edges)) == 30


def test_each_copy_has_its_own_label():
    graph = arb.Graph([(0, 1), (1, 2), (0, 2)], multiplicities=[2, 1, 0])
    cover, packing = arb.forest_cover(graph), arb.tree_packing(graph)
    assert (sorted(cover.forest_of[0]), cover.forest_of[2]) == ([0, 1], [])
    assert list(cover.forest_of) == cover.forest_of[:] == list(cover.to_dict().values())
    assert (Counter(packing.tree_of[0]), packing.tree_of[1]) == ({0: 1, None: 1}, [0])


@pytest.mark.parametrize("graph", [[], arb.Graph(vertices=[1]), arb.Graph(vertices=[1, 2])], ids=repr)
def test_without_edges_there_are_no_forests(graph):
    assert arb.forest_cover(graph) == arb.fractional_forest_cover(graph) == arb.tree_packing(graph) == []


@pytest.mark.parametrize("seed", range(40))
def test_a_fractional_cover_and_its_dual_have_the_same_value(seed):
    rng = random.Random(seed)
    edges = samples.graph(seed, 30)
    weights = [rng.randint(1, 1 + seed % 3) for _ in edges]
    cover = arb.fractional_forest_cover(arb.Graph(edges, multiplicities=weights))
    assert all(oracle.rank(edges[e] for e in forest.edges) == len(forest.edges) for forest in cover)
    assert [sum(weight for weight, forest in cover if e in forest) for e in range(len(edges))] == weights
    assert cover.dual * oracle.rank(edges[e] for e in cover.witness) == 1
    value = cover.dual * sum(weights[e] for e in cover.witness)
    assert sum(forest.weight for forest in cover) == value == cover.fractional_arboricity


@pytest.mark.parametrize("seed", range(30))
def test_both_routes_to_the_heaviest_union_agree(seed):
    rng = random.Random(seed)
    edges = samples.plain(rng, rng.randint(2, 40), 200)
    graph = arb.Graph(edges, multiplicities=[rng.randint(0, 4) for _ in edges])
    priority, forests = np.array(rng.sample(range(-20, 180), 200)), rng.randint(1, 12)
    assert (heaviest_forests(graph, forests, priority) == _by_splitting(graph, forests, priority)).all()


@pytest.mark.parametrize("route", [heaviest_forests, _by_splitting])
@pytest.mark.parametrize("seed", range(30))
def test_the_heaviest_union_matches_brute_force(seed, route):
    rng = random.Random(seed)
    edges = samples.plain(rng, rng.randint(2, 5), 10)
    priority = np.array([rng.randint(0, 1 + seed % 5) for _ in edges])
    costs = oracle.costs(edges)
    for forests in range(1, costs[-1] + 1):
        taken = route(arb.Graph(edges), forests, priority)
        assert costs[sum(1 << int(e) for e in np.flatnonzero(taken))] <= forests
        best = max(priority[oracle.members(mask)].sum() for mask, cost in enumerate(costs) if cost <= forests)
        assert priority @ taken == best


@needs_shared
@pytest.mark.parametrize("row", real_graphs())
def test_real_graphs(row):
    edges = real_edges(row)
    assert len(check_cover(edges)) == int(row["arboricity"])
    if len(edges) < 100_000:
        assert check_packing(edges).cut.strength in (0, Fraction(row["lowest_density"]))


@needs_shared
@pytest.mark.filterwarnings("ignore::arboricity.ArboricityWarning")
@pytest.mark.parametrize("repeats", ["auto", "keep"])
def test_graphs_that_broke_other_tools(repeats):
    paths = sorted(SHARED.glob("awkward/algo_*.txt"))
    assert paths
    for path in paths:
        check_cover(graph := arb.read(path, repeats=repeats))
        check_packing(graph)
