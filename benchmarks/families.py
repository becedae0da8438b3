"""Generated graphs, each hard for a different part of the algorithms. An edge count is approximate.

One of FAMILIES returns its edges, and one of WEIGHTED also their multiplicities.
"""

import itertools

import numpy as np

K4 = np.array(list(itertools.combinations(range(4), 2)))


def _simple(pairs):
    """Drop loops and repeats. The edges come out sorted."""
    low, high = np.minimum(*pairs.T).astype(np.int64), np.maximum(*pairs.T)
    keys = (low << 32 | high)[low != high]
    keys.sort()
    keys = keys[np.append(True, keys[1:] != keys[:-1])]
    return np.column_stack((keys >> 32, keys & 0xFFFFFFFF))


def delaunay(edges, rng):
    """A planar triangulation: nearly all of it is densest, and load must cross the whole graph."""
    from scipy.spatial import Delaunay

    corners = Delaunay(rng.random((edges // 3, 2))).simplices
    return _simple(np.column_stack((corners.ravel(), np.roll(corners, 1, axis=1).ravel())))


def grid(edges, rng):
    """A square grid: one prime set, with no slack anywhere."""
    side = int((edges / 2) ** 0.5)
    v = np.arange(side * side)
    right, down = v[v % side < side - 1], v[:-side]
    return np.column_stack((np.append(right, down), np.append(right + 1, down + side)))


def road(edges, rng):
    """A grid that has lost three edges in ten: hundreds of layers of nearly the same density."""
    whole = grid(edges, rng)
    return whole[rng.random(len(whole)) < 0.7]


def random(edges, rng):
    """Uniformly random pairs, of mean degree 20: peeling removes almost nothing."""
    return _simple(rng.integers(max(8, edges // 10), size=(edges, 2)))


def powerlaw(edges, rng):
    """Random pairs in which vertex i has a weight of about i^-0.7, like a social network."""
    draws = rng.uniform(1, (max(8, edges // 10) + 1) ** 0.3, (edges, 2))
    draws **= 1 / 0.3
    return _simple(draws.astype(np.int32) - 1)


def chain(edges, rng):
    """K4, then each vertex joins the two before it: half as many prime sets as edges, in one chain."""
    v = np.arange(4, edges // 2 + 1)
    return np.concatenate((K4, np.column_stack((v - 1, v)), np.column_stack((v - 2, v))))


def beads(edges, rng):
    """A string of K4s, each an unrelated prime set."""
    return np.tile(K4, (edges // 6, 1)) + np.repeat(3 * np.arange(edges // 6), 6)[:, None]


def _path(n, *steps):
    """Vertex i joins i + s, for each step s."""
    v = np.arange(n)
    return np.concatenate([np.column_stack((v[:-s], v[s:])) for s in steps or [1]])


def _product(first, second):
    """The Cartesian product."""
    n, k = first.max() + 1, second.max() + 1
    along, across = k * first[:, None] + np.arange(k)[:, None], second + k * np.arange(n)[:, None, None]
    return np.concatenate((along.reshape(-1, 2), across.reshape(-1, 2)))


def rails(edges, rng):
    """A ladder. Like the next few it is long and thin, and within O(1/n) of a simple density."""
    return _product(_path(edges // 3), _path(2))


def beam(edges, rng):
    """A 3 × 3 × n lattice."""
    return _product(_path(edges // 21), _product(_path(3), _path(3)))


def braid(edges, rng):
    """Each vertex joins those 1, 3 and 7 places on."""
    return _path(edges // 3, 1, 3, 7)


def ribbon(edges, rng):
    """A grid that is 40 wide."""
    return _product(_path(edges // 79), _path(40))


def keel(edges, rng):
    """A path and two hubs that join all of it."""
    v = np.arange(n := edges // 3)
    return np.concatenate((_path(n), np.c_[v, np.full(n, n)], np.c_[v, np.full(n, n + 1)]))


def branches(edges, rng):
    """A ladder along every branch of a deep random tree."""
    v = np.arange(1, edges // 3)
    return _product(np.c_[v, np.where(rng.random(len(v)) < 0.002, rng.integers(v), v - 1)], _path(2))


def prism(edges, rng):
    """A ladder that is closed into a ring, so that load can go round either way."""
    return _product(np.append(_path(n := edges // 3), [[0, n - 1]], axis=0), _path(2))


def zigzag(edges, rng):
    """A strip of triangles that turns at random: a maximal outerplanar graph."""
    v = np.arange(2, edges // 2)
    pivot = np.maximum.accumulate(np.where(rng.random(len(v)) < 0.5, v - 2, 0))
    return np.concatenate((_path(edges // 2), np.c_[pivot, v]))


def frayed(edges, rng):
    """A long braid that has lost a few edges: several layers, whose densities are O(1/n) apart."""
    whole = _path(edges // 3, 1, 2, 3)
    return np.delete(whole, rng.integers(len(whole), size=20), axis=0)


def trivalent(edges, rng):
    """A cycle and a random matching: an expander of the lowest degree, in which searches are longest."""
    n = edges // 3 * 2
    return _simple(np.concatenate((_path(n), [[0, n - 1]], rng.permutation(n).reshape(-1, 2))))


def honeycomb(edges, rng):
    """A hexagonal lattice: a mesh of low degree."""
    whole = _product(*[_path(int((edges / 1.5) ** 0.5) | 1)] * 2)
    return whole[(whole[:, 1] - whole[:, 0] == 1) | (whole[:, 0] % 2 == 0)]


def regular(edges, rng):
    """Two random Hamiltonian cycles: an expander that is tight but for a few double edges."""
    tours = [rng.permutation(edges // 2) for _ in range(2)]
    return np.concatenate([np.c_[tour, np.roll(tour, 1)] for tour in tours])


def attachment(edges, rng):
    """Each vertex joins three random earlier ones: an expander in which every prefix is nearly densest."""
    v = np.arange(1, edges // 3).repeat(3)
    return _simple(np.c_[v, rng.integers(v)])


def intervals(edges, rng):
    """Random points on a line, joined if they are close: many local peaks of density."""
    x, pairs = np.sort(rng.uniform(0, edges / 16, edges // 4)), _path(edges // 4, *range(1, 16))
    return pairs[x[pairs[:, 1]] - x[pairs[:, 0]] < 1]


def nested(edges, rng):
    """Half of a complete bipartite graph, in which i joins j if i ≤ j: dense, with hundreds of layers."""
    n = int((2 * edges) ** 0.5)
    return np.column_stack(np.triu_indices(n)) + np.array([0, n])


def fans(edges, rng):
    """A path, each thousand vertices of which join a hub: a hub holds a tiny part of each of its edges."""
    v = np.arange(n := edges // 2)
    return np.concatenate((_path(n), np.c_[n + v // 1000, v]))


def _with_chords(pairs, count, rng):
    return np.concatenate((pairs, _simple(rng.integers(pairs.max(), size=(count, 2)))))


def shortcuts(edges, rng):
    """A ladder with a few long chords, so that near room may be reached only round a long cycle."""
    return _with_chords(rails(edges, rng), 30, rng)


def knot(edges, rng):
    """A ladder with one chord to a hundred edges: an expander whose edges are thin and nearly tight."""
    return _with_chords(rails(edges, rng), edges // 100, rng)


def tangle(edges, rng):
    """A string of K4s with one chord to a thousand edges: the same, with room only in tiny amounts."""
    return _with_chords(beads(edges, rng), edges // 1000 + 1, rng)


def halin(edges, rng):
    """A binary tree with a cycle through its leaves: every subtree is nearly densest."""
    v, leaves = np.arange(1, n := edges * 2 // 3), np.arange(n // 2, n)
    return np.concatenate((np.c_[v, (v - 1) // 2], np.c_[leaves, np.roll(leaves, 1)]))


def necklace(edges, rng):
    """A ring of K6s, joined by single edges: thousands of small blocks, and hardly any room between them."""
    first = 6 * np.arange(edges // 16)
    cliques = np.array(list(itertools.combinations(range(6), 2))) + first[:, None, None]
    return np.concatenate((cliques.reshape(-1, 2), np.c_[first, np.roll(first, 1) + 1]))


def villages(edges, rng):
    """K6s that are linked at random, by little more than two spanning trees need."""
    count = edges * 10 // 173
    cliques = np.array(list(itertools.combinations(range(6), 2))) + 6 * np.arange(count)[:, None, None]
    links = np.concatenate((regular(2 * count, rng), rng.integers(count, size=(count * 3 // 10, 2))))
    return _simple(np.concatenate((cliques.reshape(-1, 2), 6 * links + rng.integers(6, size=links.shape))))


def detours(edges, rng):
    """A cycle with a tenth as many chords: an expander whose edges are chains of degree two."""
    n = edges * 9 // 10
    return _simple(np.concatenate((_path(n), [[0, n - 1]], rng.integers(n, size=(edges // 10, 2)))))


def wedge(edges, rng):
    """A grid that widens steadily from 2 to 40."""
    whole = _product(_path(length := edges // 40), _path(40))
    kept = whole[(whole % 40 <= 1 + 38 * (whole // 40) / length).all(axis=1)]
    return np.unique(kept, return_inverse=True)[1]


def ramp(edges, rng):
    """A ladder whose multiplicities rise along it: a layer for each rung."""
    pairs = rails(edges, rng)
    return pairs, 1 + pairs[:, 0] // 2


def traffic(edges, rng):
    """A triangulation with multiplicities over three orders of magnitude."""
    pairs = delaunay(edges, rng)
    return pairs, (1000 ** rng.random(len(pairs))).astype(np.int64)


def ripple(edges, rng):
    """A long braid whose multiplicities are nearly equal."""
    pairs = braid(edges, rng)
    return pairs, rng.integers(50, 53, len(pairs))


def mosaic(edges, rng):
    """A torus whose edges have two or three copies, half of each: five forests only just suffice."""
    ring = np.append(_path(side := int((edges / 2) ** 0.5)), [[0, side - 1]], axis=0)
    return _product(ring, ring), 2 + (rng.permutation(2 * side**2) < side**2 - 5)


_THIN = rails, beam, braid, ribbon, keel, branches, prism, zigzag, frayed, fans, shortcuts, wedge
_COMMON = delaunay, grid, road, random, powerlaw, chain, beads
_EXPANDING = trivalent, regular, attachment, villages, detours, knot, tangle
_OTHER = honeycomb, intervals, nested, halin, necklace
FAMILIES = {f.__name__: f for f in (*_COMMON, *_THIN, *_OTHER, *_EXPANDING)}
WEIGHTED = {f.__name__: f for f in (ramp, traffic, ripple, mosaic)}


def generate(name, edges, seed=1, shuffle=False):
    """Return a row for each edge: its ends, and in a weighted family its multiplicity."""
    rng = np.random.default_rng(seed)
    rows = np.column_stack(WEIGHTED[name](edges, rng)) if name in WEIGHTED else FAMILIES[name](edges, rng)
    if shuffle:
        rows = rng.permutation(rows)
        rows[:, :2] = rng.permutation(rows[:, :2].max() + 1)[rows[:, :2]]
    return rows
