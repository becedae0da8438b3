import networkx as nx
import numpy as np
from kernel_cases import groups

from arboricity._kernels.biconnected import separate


def test_the_components_are_those_of_networkx_and_share_no_vertex():
    for seed in range(60):
        graph = nx.gnm_random_graph(30, seed, seed)
        pairs = np.array([*graph.edges, *list(graph.edges)[::7]], np.int32).reshape(-1, 2)
        ends, component, count = separate(pairs.ravel(), 30)
        expected = {
            frozenset(e for e, pair in enumerate(pairs.tolist()) if block.issuperset(pair))
            for block in nx.biconnected_components(graph)
        }
        assert groups(component[ends[::2]]) == groups(component[ends[1::2]]) == expected
        assert count == len(expected)
        # Each vertex of a component has become exactly one new vertex.
        copies = set(zip(pairs.ravel().tolist(), component[ends].tolist(), ends.tolist(), strict=True))
        assert len(copies) == len({copy[:2] for copy in copies}) == len(set(ends.tolist())) == len(component)


def test_a_long_path_needs_no_recursion():
    ends = np.arange(200_000, dtype=np.int32).repeat(2)[1:-1]
    assert separate(ends, 200_000).total == 199_999
