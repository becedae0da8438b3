import networkx as nx
import numpy as np
import pytest
import samples
from kernel_cases import cases, groups, tick

from arboricity._kernels.ordering import insertion_order
from arboricity._kernels.pebble_game import play

pytestmark = pytest.mark.usefixtures("searches")


def played(case, density, guided, tight):
    units, capacity = case.weights * density.denominator, np.full(case.n, density.numerator)
    guide = np.random.default_rng(0).integers(0, units + 1) if guided else None
    ordering = insertion_order(case.ends, units, capacity, tight, tick)
    return play(ordering, units, capacity, guide, tight, 0, tick)


def joined(sets, n):
    union = nx.utils.UnionFind(range(n))
    for vertices in sets:
        union.union(*vertices)
    return set(map(frozenset, union.to_sets()))


@pytest.mark.parametrize("guided", [False, True])
def test_the_contracted_sets_are_the_finest_partition_of_greatest_excess(guided):
    for case in cases(25):
        for density in case.densities()[::2]:
            # best[S] is the greatest (excess, number of parts) over the partitions of S.
            best = {frozenset(): (0, 0, set())}
            excess = {frozenset(s): case.weight(s) - density * (len(s) - 1) for s in case.subsets()}
            for s in excess:
                options = (
                    (excess[t] + best[s - t][0], best[s - t][1] + 1, best[s - t][2] | {t})
                    for t in excess
                    if min(s) in t and t <= s
                )
                best[s] = max(options, key=lambda option: option[:2])
            assert groups(played(case, density, guided, False).label) == best[frozenset(range(case.n))][2]


@pytest.mark.parametrize("guided", [False, True])
def test_at_the_top_density_the_tight_sets_are_contracted_and_their_edges_recorded(guided):
    for case in cases(200):
        *lower, top = case.densities()
        _, label, _, arcs = played(case, top, guided, True)
        assert groups(label) == joined(
            (s for s in case.subsets() if case.weight(s) == top * (len(s) - 1)), case.n
        )
        assert set(arcs.edges) == {e for e, (u, v) in enumerate(case.pairs) if label[u] == label[v]}
        assert not lower or played(case, lower[-1], guided, True).tight is None


def test_a_game_over_its_budget_gives_up():
    ends = samples.grid(10).astype(np.int32).ravel()
    units, capacity = np.full(180, 99), np.full(100, 180)
    for budget, finishes in (50, False), (10**6, True):
        ordering = insertion_order(ends, units, capacity, False, tick)
        assert play(ordering, units, capacity, None, False, budget, tick).finished == finishes


def test_an_order_lists_the_arcs_to_earlier_vertices_first():
    for case in cases(50):
        order, (start, arcs), earlier = insertion_order(
            case.ends, case.weights, np.full(case.n, 3), False, tick
        )
        assert sorted(order) == list(range(case.n))
        turn = np.argsort(order)
        for v in range(case.n):
            before = (turn[arcs["head"][start[v] : start[v + 1]]] < turn[v]).tolist()
            assert before == [True] * earlier[v] + [False] * (len(before) - earlier[v])
