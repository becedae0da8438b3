"""The layers are the same whichever games are given up on the way."""

import numpy as np
import oracle
import pytest
import samples

import arboricity as arb
from arboricity._structure import blocks, slack


def chorded(seed):
    """A ladder with a few diagonals, whose blocks are long and barely denser than the whole."""
    rungs = [(v, v + 1) for v in range(0, 200, 2)]
    chords = [(v, v + 3) for v in (2 * np.random.default_rng(seed).integers(99, size=4)).tolist()]
    return rungs + [(v, v + 2) for v in range(198)] + chords


@pytest.mark.parametrize(("flow_edges", "scans"), [(3, 3), (8, 1), (8, 5)])
def test_layers_survive_giving_up_every_game_that_has_a_budget(monkeypatch, flow_edges, scans):
    cases = [(edges, oracle.edge_densities(edges)) for edges in map(samples.graph, range(80))]
    cases += [(edges, arb.hierarchy(edges).edge_density) for edges in map(chorded, range(20))]
    play = slack.play

    def impatient(*arguments, scans=0, **options):
        outcome = play(*arguments, **options)
        return outcome._replace(finished=False) if scans else outcome

    monkeypatch.setattr(slack, "ELIMINATION_SCANS", scans)
    monkeypatch.setattr(slack, "SPARE_EDGES", 0)
    monkeypatch.setattr(slack, "play", impatient)
    monkeypatch.setattr(blocks, "play", impatient)
    monkeypatch.setattr(blocks, "FLOW_EDGES", flow_edges)
    for edges, expected in cases:
        layers = arb.hierarchy(edges)
        assert layers.edge_density == expected
        assert arb.strength(edges) == layers.strength


def test_layers_survive_long_chains_of_minors_that_each_drop_little(monkeypatch):
    """Most of such a ladder is denser than its mean, and so is most of that part, and so on."""
    graphs = []
    for rng in map(np.random.default_rng, range(15)):
        edges = np.array(chorded(rng))
        fall = 4096 * (edges[:, 0] / 200) ** 12 + rng.integers(2 ** rng.integers(1, 6), size=len(edges))
        graphs.append(arb.Graph(edges, multiplicities=5000 - fall.astype(int)))
    by_games_alone = [arb.hierarchy(graph).edge_density for graph in graphs]
    monkeypatch.setattr(blocks, "FLOW_EDGES", 8)
    assert [arb.hierarchy(graph).edge_density for graph in graphs] == by_games_alone
