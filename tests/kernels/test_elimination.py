import random
from fractions import Fraction

import numpy as np
import oracle
import pytest
import samples
from kernel_cases import Case, cases, groups, tick

from arboricity._kernels import elimination
from arboricity._kernels.elimination import eliminate
from arboricity._kernels.push_relabel import balance
from arboricity._kernels.strong_components import strong_components

pytestmark = pytest.mark.usefixtures("searches")


def eliminated(case, density, tight, root=None, budget=0):
    """Return None if no split fits."""
    units, capacity = case.weights * density.denominator, np.full(case.n, density.numerator)
    split = np.random.default_rng(0).integers(0, units + 1)
    if balance(case.ends, units, capacity, split, tick) is None:
        return eliminate(case.ends, units, capacity, split, root, tight, budget, tick)
    return None


def unweighted(edges):
    names, ends = np.unique(edges, return_inverse=True)
    return Case(ends.astype(np.int32).ravel(), np.ones(len(edges), np.int64), len(names))


@pytest.mark.parametrize("budget", [0, 12])
def test_each_block_lies_in_one_piece(budget):
    seen = set()
    for case in cases(60):
        for density in case.densities()[-4:]:
            if (outcome := eliminated(case, density, False, budget=budget)) is None:
                continue
            excess = {frozenset(s): case.weight(s) - density * (len(s) - 1) for s in case.subsets()}
            blocks = [
                s for s in excess if excess[s] > 0 and all(excess[t] < excess[s] for t in excess if t < s)
            ]
            pieces = [piece for piece in groups(outcome.label) if len(piece) > 1]
            assert all(any(block <= piece for piece in pieces) for block in blocks)
            if outcome.finished:
                assert outcome.too_dense == bool(blocks)
                assert all(excess[piece] > 0 for piece in pieces)
            seen.add((outcome.finished, outcome.too_dense))
    assert {(True, True), (True, False)} <= seen and ((False, False) in seen) == bool(budget)


def test_the_edges_of_each_strong_component_are_a_prime_set_and_ancestors_come_first():
    nested = 0
    for seed in range(120):
        case, expected = unweighted(edges := samples.graph(seed)), oracle.prime_sets(edges)
        density = oracle.fractional_costs(edges)[-1]
        tails, heads, held = eliminated(case, density, True, random.Random(seed).randrange(case.n)).tight
        component, count = strong_components(tails, heads, case.n)
        found = [tuple(np.unique(held[component[tails] == i]).tolist()) for i in range(count)]
        assert sorted(found) == sorted(expected)
        assert all(expected[prime] <= set(found[:i]) for i, prime in enumerate(found))
        nested += any(expected.values())
    assert nested > 10


def test_deeply_nested_tight_sets_are_left_to_the_game(monkeypatch):
    monkeypatch.setattr(elimination, "SPARE_RECORDS", 0)
    case = unweighted(samples.chain(50))
    outcome = eliminated(case, Fraction(2), True, root=case.n - 1)
    assert not outcome.finished and not outcome.too_dense and outcome.tight is None
