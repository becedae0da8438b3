import numpy as np
import pytest
from kernel_cases import Case, cases, tick

from arboricity._kernels.push_relabel import balance, max_flow


def test_the_overload_that_is_left_is_that_of_the_worst_vertex_set():
    rng, outcomes = np.random.default_rng(0), set()
    for case in cases(400):
        units = case.weights * rng.choice([1, 7, 1000])
        capacity = rng.integers(0, 3 * units.sum() // case.n + 2, case.n)
        split = rng.integers(0, units + 1)
        stuck = balance(case.ends, units, capacity, split, tick)
        scaled = case._replace(weights=units)
        worst = max(scaled.weight(s) - capacity[list(s)].sum() for s in case.subsets(0))
        assert ((split >= 0) & (split <= units)).all()
        assert (case.loads(units, split) - capacity).clip(0).sum() == worst
        assert (stuck is None) == (worst == 0)
        if stuck is not None:
            assert scaled.weight(set(np.flatnonzero(stuck))) - capacity @ stuck == worst
        outcomes.add(stuck is None)
    assert outcomes == {True, False}


def test_one_unit_is_shared_out_along_a_whole_path():
    n = 3000
    ends = np.arange(n, dtype=np.int32).repeat(2)[1:-1]
    split = np.full(n - 1, n)
    assert balance(ends, split.copy(), np.full(n, n - 1), split, tick) is None
    assert split.tolist() == list(range(n - 1, 0, -1))


@pytest.mark.parametrize("steps", [(1, 2), (1, 2, 3, 4), (1, 3, 7)])
@pytest.mark.parametrize("spare", [-1, 0])
def test_a_flow_along_a_thin_graph_proves_itself_maximum(steps, spare):
    """These take many rounds, in both directions and with narrow arcs ignored."""
    v = np.arange(n := 3000, dtype=np.int32)
    pairs = np.concatenate([np.c_[v[:-step], v[step:]] for step in steps])
    for root in 0, n // 3:
        units, capacity = np.full(len(pairs), n - 1), np.full(n, len(pairs) + spare)
        capacity[root], split = 0, units // 2
        left, blocked = max_flow(pairs.ravel(), units, capacity, split, tick)
        assert ((split >= 0) & (split <= units)).all()
        overload = (Case(pairs.ravel(), units, n).loads(units, split) - capacity).clip(0).sum()
        assert left == overload == units @ blocked[pairs].all(axis=1) - capacity @ blocked
        assert (overload == 0) == (spare == 0)
