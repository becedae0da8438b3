import itertools
import random

import numpy as np
import oracle
import pytest
import samples

from arboricity._kernels import matroid_union as kernel
from arboricity._kernels.forest_start import kruskal, peel_into_forests, towards_hubs
from arboricity._kernels.matroid_union import matroid_union

NONE = np.empty(0, np.int32)


def flat(edges):
    return np.array(edges, np.int32).reshape(-1)


@pytest.fixture(params=["patient", "scouting at once"])
def patience(request, monkeypatch):
    if request.param != "patient":
        monkeypatch.setattr(kernel, "PATIENCE", 0)


def core(seed):
    """A small multigraph on the vertices 0 to n - 1, and a k below its least degree."""
    rng = random.Random(seed)
    n = rng.randint(2, 6)
    edges = [(v, (v + 1) % n) for v in range(n)] + samples.plain(rng, n, 10 - n)
    return samples.shuffled(edges, rng), n, rng.randrange(1, np.bincount(flat(edges)).min())


def assert_forests(edges, forest_of, k):
    assert forest_of.max() < k
    for f in range(k):
        members = np.flatnonzero(forest_of == f)
        assert oracle.rank(edges[e] for e in members) == len(members)


def by_tail(ends):
    return (2 * np.argsort(ends[::2], kind="stable")).astype(np.int32)


@pytest.mark.parametrize("seed", range(20))
def test_peeling_leaves_the_core_and_closes_no_cycle_with_a_forest_of_it(seed):
    rng = random.Random(seed)
    edges, k = samples.plain(rng, 12, 26), rng.randint(1, 4)
    peeled, left = peel_into_forests(flat(edges), 12, k), set(range(12))
    for _ in range(12):
        left = {v for v in left if sum(v in edge for edge in edges if left.issuperset(edge)) > k}
    assert set(np.flatnonzero(peeled.label == 0)) == left
    assert (peeled.forest_of < 0).tolist() == [left.issuperset(edge) for edge in edges]
    assert_forests([[-1 if v in left else v for v in edge] for edge in edges], peeled.forest_of, k)


def test_peeling_many_low_degrees_at_once_leaves_the_same_core():
    edges = samples.hard("powerlaw", 6000)
    peeled, left = peel_into_forests(flat(edges), 600, 11), np.ones(600, bool)
    for _ in range(600):
        left = np.bincount(edges[left[edges].all(axis=1)].ravel(), minlength=600) > 11
    assert left.any() and ((peeled.label == 0) == left).all()
    assert ((peeled.forest_of < 0) == left[edges].all(axis=1)).all()
    assert_forests(np.where(left[edges], -1, edges).tolist(), peeled.forest_of, 11)


def test_edges_start_at_their_end_of_lower_degree_and_a_hub_holds_none():
    start = towards_hubs(flat([(0, 1), (1, 2), (3, 1), (4, 5)]), flat([0, 0, 0, 0, 1, 1]), 7)
    assert (start.split[:3].tolist(), start.capacity.tolist()) == ([1, 0, 1], [7, 0, 7, 7, 0, 7])


@pytest.mark.parametrize("seed", range(30))
def test_edges_in_turn_give_the_greedy_basis_and_any_orientation_one_as_large(seed, patience):
    edges, n, k = core(seed)
    costs, greedy, ends = oracle.costs(edges), 0, flat(edges)
    for e in range(10):
        greedy |= (costs[greedy | 1 << e] <= k) << e
    in_turn = matroid_union(ends, n, k, NONE, np.arange(10, dtype=np.int32), n - 1, False, None).forest_of
    oriented = matroid_union(ends, n, k, by_tail(ends), NONE, n - 1, False, None).forest_of
    assert np.flatnonzero(in_turn >= 0).tolist() == oracle.members(greedy)
    assert (oriented >= 0).sum() == greedy.bit_count()
    assert_forests(edges, in_turn, k)
    assert_forests(edges, oriented, k)
    assert (matroid_union(ends, n, k, by_tail(ends), NONE, n, True, None) is None) == (costs[-1] > k)


@pytest.mark.parametrize("seed", range(30))
def test_every_forest_spans_the_clumps_and_they_hold_what_is_left_out(seed, patience):
    edges, n, k = core(seed)
    forest_of, clump_of = matroid_union(flat(edges), n, k, by_tail(flat(edges)), NONE, n, False, None)
    inside = np.equal(*clump_of[edges].T)
    assert inside[forest_of < 0].all()
    assert np.count_nonzero(forest_of[inside] >= 0) == k * (n - len(set(clump_of)))


@pytest.mark.parametrize("seed", range(40))
def test_many_searches_among_dense_spots_meet_the_partition_bound(seed, patience):
    """Forests that span the clumps, and hold every edge between them, prove that no union is larger."""
    rng = np.random.default_rng(seed)
    n, k = int(rng.integers(30, 200)), int(rng.integers(2, 5))
    tails = np.r_[np.arange(n).repeat(k // 2 + 1), rng.integers(n, size=(k - 1) * n // 2)]
    reach = np.where(rng.random(len(tails)) < 0.1, n, 4)
    edges = np.c_[tails, (tails + rng.integers(1, reach)) % n]
    while len(low := np.flatnonzero(np.bincount(edges.ravel()) <= k)):
        edges = np.r_[edges, np.c_[low, (low + 1) % n]]
    ends = flat(np.sort(edges) if seed % 2 else edges)
    forest_of, clump_of = matroid_union(ends, n, k, by_tail(ends), NONE, n, False, None)
    inside = np.equal(*clump_of[edges].T)
    assert_forests(edges.tolist(), forest_of, k)
    assert inside[forest_of < 0].all()
    assert np.count_nonzero(forest_of[inside] >= 0) == k * (n - len(set(clump_of)))


def test_a_lopsided_orientation_of_a_complete_graph_still_gives_spanning_trees(patience):
    edges = list(itertools.combinations(range(40), 2))
    forest_of = matroid_union(flat(edges), 40, 20, by_tail(flat(edges)), NONE, 39, True, None).forest_of
    assert np.bincount(forest_of).tolist() == [39] * 20
    assert_forests(edges, forest_of, 20)


def test_kruskal_keeps_the_edges_that_raise_the_rank():
    edges = samples.plain(random.Random(0), 30, 40)
    raising = [e for e in range(40) if oracle.rank(edges[: e + 1]) > oracle.rank(edges[:e])]
    assert kruskal(flat(edges), 30).tolist() == raising
