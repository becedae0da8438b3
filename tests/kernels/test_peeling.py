from fractions import Fraction

import networkx as nx
import numpy as np
from kernel_cases import cases, tick

from arboricity._kernels.peeling import degrees, peel, screen


def test_core_numbers_are_those_of_networkx():
    for seed in range(20):
        graph = nx.gnm_random_graph(40, 10 + 15 * seed, seed)
        ends = np.array(graph.edges, np.int32).ravel()
        core = peel(ends, np.ones(len(graph.edges), np.int64), 40, tick).core
        assert dict(enumerate(core.tolist())) == nx.core_number(graph)


def test_the_densest_suffix_is_connected_and_at_least_half_as_dense_as_any_set():
    for case in cases(150):
        _, members, weight, _ = peel(*case, tick)
        assert weight == case.weight(set(members))
        assert nx.is_connected(nx.Graph(case.pairs).subgraph(members.tolist()))
        assert 2 * Fraction(weight, len(members) - 1) >= case.densities()[-1]


def test_the_screen_drops_only_vertices_of_degree_below_the_top_density():
    dropped = 0
    for case in cases(150):
        degree, label = degrees(*case), screen(*case)
        assert degree.tolist() == np.bincount(case.ends, case.weights.repeat(2), case.n).tolist()
        assert (degree[label < 0] < case.densities()[-1]).all()
        dropped += np.count_nonzero(degree[label < 0])
    assert dropped > 50


def test_parallel_edges_in_a_large_even_graph_are_found():
    ring = np.c_[np.arange(200), np.roll(np.arange(200), 1)]
    ends = np.r_[ring, [[70, 69]], ring[::2] * 37 % 200].astype(np.int32).ravel()
    _, members, weight, _ = peel(ends, np.ones(len(ends) // 2, np.int64), 200, tick)
    assert (sorted(members), weight) == ([69, 70], 2)
