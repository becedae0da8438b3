"""The arcs that the kernels scan, which no clock and no other process can disturb."""

import runpy
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import arboricity as arb
from arboricity._kernels.primitives import total_work
from arboricity._structure import placement
from arboricity._structure.heaviest import heaviest_forests

FAMILIES = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "families.py"))
# Scans of each edge, for the prime partition, the hierarchy and the strength: about twice what they take.
CEILINGS = {
    "delaunay": (120, 120, 110),
    "grid": (130, 120, 110),
    "road": (80, 340, 20),
    "random": (90, 80, 110),
    "powerlaw": (20, 90, 20),
    "chain": (100, 30, 30),
    "beads": (80, 20, 30),
    "rails": (80, 60, 60),
    "beam": (130, 130, 120),
    "braid": (70, 60, 60),
    "ribbon": (170, 150, 140),
    "keel": (60, 60, 50),
    "branches": (100, 90, 80),
    "prism": (80, 60, 60),
    "zigzag": (160, 150, 140),
    "frayed": (180, 240, 300),
    "fans": (230, 240, 440),
    "shortcuts": (220, 350, 350),
    "wedge": (240, 950, 490),
    "trivalent": (140, 100, 100),
    "honeycomb": (300, 250, 20),
    "regular": (90, 70, 70),
    "attachment": (150, 150, 140),
    "intervals": (20, 70, 20),
    "nested": (60, 100, 20),
    "halin": (260, 200, 200),
    "necklace": (80, 190, 170),
    "villages": (60, 200, 180),
    "detours": (30, 120, 100),
    "knot": (300, 490, 460),
    "tangle": (690, 1600, 1600),
    "ramp": (20, 740, 20),
    "traffic": (20, 210, 20),
    "ripple": (150, 200, 190),
    "mosaic": (120, 100, 100),
}


def counted(solve, graph):
    """Return the result, and the scans of each edge."""
    start = total_work()
    return solve(graph), (total_work() - start) / graph.num_edges


def generated(name, edges):
    rows = FAMILIES["generate"](name, edges, shuffle=True)
    return arb.Graph(rows[:, :2], multiplicities=rows[:, 2] if rows.shape[1] > 2 else None)


@pytest.mark.parametrize("name", [*FAMILIES["FAMILIES"], *FAMILIES["WEIGHTED"]])
def test_no_family_turns_quadratic(name):
    graph = generated(name, 40_000)
    (partition, first), (layers, second), (strength, third) = (
        counted(solve, graph)
        for solve in (arb.prime_partition, partial(arb.hierarchy, threads=1), arb.strength)
    )
    assert first and second and (np.array([first, second, third]) < CEILINGS[name]).all()
    assert strength == layers.strength
    assert layers[0].density == partition.fractional_arboricity
    assert np.array_equal(layers.layer_of == 0, partition.prime_set_of >= 0)


@pytest.fixture
def growing(monkeypatch):
    """The steps for each copy, in each call of the matroid union."""

    def counting(ends, *rest):
        start, placed = total_work(), grow(ends, *rest)
        steps.append((total_work() - start) / (len(ends) // 2))
        return placed

    grow, steps = placement.matroid_union, []
    monkeypatch.setattr(placement, "matroid_union", counting)
    return steps


@pytest.mark.parametrize("solve", [arb.forest_cover, arb.tree_packing])
@pytest.mark.parametrize(("name", "edges"), [("mosaic", 40_000), ("ripple", 10_000)])
def test_forests_that_only_just_suffice_are_grown_by_short_searches(name, edges, solve, growing):
    forests = solve(generated(name, edges))
    assert 0 < sum(growing) < 20
    assert arb.verify(forests.graph, forests.compact())


def test_the_last_small_trees_of_a_packing_do_not_each_take_a_search_of_the_whole_graph(growing):
    trees = arb.tree_packing(generated("villages", 300_000))
    assert len(trees) == 2 and 0 < sum(growing) < 11
    assert arb.verify(trees.graph, trees.compact())


def test_the_two_copies_of_an_edge_do_not_leave_small_trees_behind(growing):
    edges = FAMILIES["generate"]("regular", 40_000)
    cover = arb.forest_cover(
        arb.Graph(edges, multiplicities=1 + (np.arange(len(edges)) % 2 * (edges[:, 0] > 20)))
    )
    assert len(cover) == 3 and 0 < sum(growing) < 4
    assert arb.verify(cover.graph, cover.compact())


@pytest.mark.parametrize("at", [0, 0.02, 0.5, 0.98])
@pytest.mark.parametrize("by_rail", [False, True])
def test_a_thin_graph_with_one_denser_place_is_not_trimmed_piece_by_piece(at, by_rail):
    """Each shorter run of hexagons around the chord is denser than the last."""
    v, start = np.arange(n := 20_001), 2 * int(10_000 * at)
    edges = np.r_[
        np.c_[2 * v[1:], 2 * v[:-1]], np.c_[2 * v[1:], 2 * v[:-1]] + 1, np.c_[2 * v, 2 * v + 1][::2]
    ]
    edges = np.r_[edges, [[2 * start, 2 * start + 41]]]
    graph = arb.Graph(edges // 2 + edges % 2 * n if by_rail else edges)
    layers, scans = counted(partial(arb.hierarchy, threads=1), graph)
    assert layers.densities == (Fraction(52, 41), Fraction(5, 4)) and scans < 250


def test_a_few_double_edges_do_not_have_an_expander_tested_twice():
    edges, layers_of = FAMILIES["generate"]("trivalent", 40_000), partial(arb.hierarchy, threads=1)
    _, plain = counted(layers_of, arb.Graph(edges))
    layers, doubled = counted(layers_of, arb.Graph(np.r_[edges, edges[::10_000]]))
    assert layers.densities[0] == 2 and len(layers[0].edges) == 8 and doubled < 1.75 * plain


@pytest.mark.parametrize("forests", [7, 9])
def test_the_heaviest_union_in_an_expander_takes_a_few_tests_of_the_graph(forests):
    """Growing the forests would cost a search of the whole graph for each of the last edges that fit."""
    graph = generated("random", 160_000)
    priority = np.random.default_rng(0).permutation(graph.num_edges) + 1
    taken, scans = counted(partial(heaviest_forests, forests=forests, priority=priority), graph)
    assert taken.sum() == arb.forest_union(graph, forests).size and scans < 150


def test_a_hub_that_holds_a_little_of_every_edge_is_emptied_in_linear_time():
    """Of two fans that share a vertex, only one hub is the root of the flow."""
    v = np.arange(20_000)
    fan = np.r_[np.c_[v[1:], v[:-1]], np.c_[v, np.full(len(v), len(v))]]
    density, scans = counted(arb.fractional_arboricity, arb.Graph(np.r_[fan, -fan]))
    assert density * len(v) == len(fan) and scans < 200
