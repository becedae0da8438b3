"""Where a graph is easiest to cut, and how many disjoint spanning trees it holds."""

import math
from collections.abc import Hashable
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np

from arboricity._base.arrays import Frozen, Int32s
from arboricity._graph import Graph, view
from arboricity._kernels.numbering import group_by
from arboricity._read import GraphLike, as_graph
from arboricity._results.edges import EdgeResult
from arboricity._structure.fractional_forests import WeightedForests
from arboricity._structure.layering import last_layer
from arboricity._structure.subgraph import Subgraph
from arboricity._structure.union import CopyLabels, Forests, disjoint_forests


def strength(graph: GraphLike) -> Fraction:
    """Return the least number of edges removed for each extra piece that the graph falls into.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes. Its weights may be decimals.

    Returns
    -------
    Fraction
        It is 0 for a graph that is disconnected or has no edge.

    Raises
    ------
    InputError
        If the input is not a graph.

    Notes
    -----
    It costs what `weakest_cut` does, which also gives the edges and the pieces.

    References
    ----------
    Cunningham, "Optimal attack and reinforcement of a network" (1985).

    Examples
    --------
    >>> arb.strength([("a", "b"), ("b", "c"), ("c", "a")])
    Fraction(3, 2)
    """
    return weakest_cut(graph).strength


class Partitioned:
    """The base of results whose proof is a partition of the vertices."""

    graph: Graph
    piece_of: Int32s
    num_pieces: int

    @property
    def pieces(self) -> list[list[Hashable]]:
        """The names of the vertices in each piece."""
        vertices, first = group_by(self.piece_of, self.num_pieces)
        names = list(self.graph.vertices)
        return [[names[v] for v in vertices[a:b].tolist()] for a, b in pairwise(first)]

    def _proof(self) -> dict[str, Any]:
        return {"pieces": self.num_pieces, "partition": self.piece_of}

    def _end_pieces(self) -> dict[str, Any]:
        sources, targets = self.piece_of[view(self.graph).ends].T
        return {"source_piece": sources, "target_piece": targets}


class WeakestCut(Frozen, EdgeResult, Partitioned):
    """The largest set of edges whose removal attains the strength, and the pieces that it leaves.

    Attributes
    ----------
    graph : Graph
        The graph that is cut.
    strength : Fraction
        The weight of the edges, over the number of pieces less one.
    edges : numpy.ndarray
        The last layer of the hierarchy; none in a disconnected graph.
    piece_of : numpy.ndarray
        For each of ``graph.vertices``, the number of its piece.
    num_pieces : int
        The number of pieces, single vertices included.

    Examples
    --------
    >>> cut = arb.weakest_cut([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    >>> cut.edges.tolist(), cut.piece_of.tolist(), cut.num_pieces
    ([3], [0, 0, 0, 1], 2)
    """

    strength: Fraction
    edges: Int32s
    _kind = "strength"

    def __init__(self, graph: Graph) -> None:
        whole = Subgraph.of(graph)
        piece_of, count = whole.components()
        edges, value = np.empty(0, np.int32), Fraction(0)
        if count == 1 and whole.num_edges:
            layer = last_layer(whole)
            edges = np.sort(layer.edge_ids)
            value = layer.density() / view(graph).scale
            piece_of, count = whole.take(np.flatnonzero(~np.isin(whole.edge_ids, edges))).components()
        self._freeze(graph=graph, strength=value, edges=edges, piece_of=piece_of, num_pieces=count)

    def _fields(self) -> dict[str, Any]:
        return {"strength": self.strength, "cut": self.edges, **self._proof()}

    def _columns(self) -> dict[str, Any]:
        return {"in_cut": np.bincount(self.edges, minlength=self.graph.num_edges), **self._end_pieces()}

    def __repr__(self) -> str:
        return f"WeakestCut(strength={self.strength}, edges={len(self.edges)}, pieces={self.num_pieces})"


def weakest_cut(graph: GraphLike) -> WeakestCut:
    """Return the strength with the cut that attains it, without computing the denser layers.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes. Its weights may be decimals.

    Returns
    -------
    WeakestCut

    Raises
    ------
    InputError
        If the input is not a graph.

    Notes
    -----
    It contracts the parts that are denser than a bound on the strength, until there is none. That takes a
    few density tests, each close to linear on most graphs.

    References
    ----------
    Cunningham, "Optimal attack and reinforcement of a network" (1985).

    Examples
    --------
    >>> cut = arb.weakest_cut([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    >>> cut.strength, cut.edges.tolist(), cut.pieces
    (Fraction(1, 1), [3], [['a', 'b', 'c'], ['d']])
    """
    return WeakestCut(as_graph(graph))


class TreePacking(Forests):
    """The most edge-disjoint spanning trees: a sequence of arrays of edge numbers.

    Attributes
    ----------
    graph : Graph
        The graph that holds them.
    trees : int
        Their number.
    cut : WeakestCut
        The proof that there are no more: each tree needs one of its edges for each extra piece.

    Examples
    --------
    >>> packing = arb.tree_packing(arb.Graph([("a", "b"), ("b", "c")], multiplicities=[3, 2]))
    >>> packing.trees, packing.tree_of, packing.cut.edges.tolist()
    (2, [[0, 1, None], [0, 1]], [1])
    """

    trees: int
    cut: WeakestCut
    _kind = "packing"

    def __init__(self, cut: WeakestCut) -> None:
        trees = math.floor(cut.strength)
        found = disjoint_forests(cut.graph, trees, cut.strength)[0]
        self._freeze(graph=cut.graph, trees=trees, _found=found, cut=cut)

    @property
    def tree_of(self) -> CopyLabels:
        """The tree of each edge, or None; with multiplicities, a list with one entry for each copy.

        Past 50 million copies this raises a `LimitError`, and `distinct` is the form to use.
        """
        return self._labels

    def __len__(self) -> int:
        return self.trees

    def _columns(self) -> dict[str, Any]:
        return self._table("tree") | {"in_cut": self.cut._columns()["in_cut"]}

    def _fields(self) -> dict[str, Any]:
        return {"trees": self.trees, **self._listing("tree_of"), **self.cut._fields()}

    def __repr__(self) -> str:
        return f"TreePacking(trees={self.trees}, strength={self.cut.strength})"


def tree_packing(graph: GraphLike) -> TreePacking:
    """Return the most edge-disjoint spanning trees. Their number is the floor of the strength.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes. An edge of multiplicity w may be in w trees.

    Returns
    -------
    TreePacking
        It is empty for a graph that is disconnected or has no edge.

    Raises
    ------
    InputError
        If a weight is not whole. `fractional_tree_packing` takes such weights.
    LimitError
        If there are over 50 million copies, and the graph is too large for weights of so many digits.

    Notes
    -----
    It costs a `weakest_cut` and a `forest_union`.

    References
    ----------
    Tutte, "On the problem of decomposing a graph into n connected factors" (1961). Nash-Williams,
    "Edge-disjoint spanning trees of finite graphs" (1961).

    Examples
    --------
    >>> arb.tree_packing([(1, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4)])
    TreePacking(trees=2, strength=2)
    """
    given = as_graph(graph)
    view(given).require_whole_weights("a tree packing")
    return TreePacking(WeakestCut(given))


class FractionalTreePacking(WeightedForests):
    """Spanning trees whose weights add up to the strength, and at no edge to more than its weight.

    It is a sequence of pairs (weight, edges), by falling weight, with each tree once.

    Attributes
    ----------
    graph : Graph
        The graph that holds them.
    strength : Fraction
        The total weight of the trees.
    cut : WeakestCut
        The proof that no packing weighs more: each tree needs one of its edges for each extra piece.

    Examples
    --------
    >>> packing = arb.fractional_tree_packing([("a", "b"), ("b", "c"), ("c", "a")])
    >>> len(packing), sum(weight for weight, edges in packing), packing.cut.num_pieces
    (3, Fraction(3, 2), 3)
    """

    strength: Fraction
    cut: WeakestCut
    _kind = "fractional packing"

    def __init__(self, cut: WeakestCut) -> None:
        super().__init__(cut.graph, cut.strength)
        self._freeze(strength=cut.strength, cut=cut)

    def _fields(self) -> dict[str, Any]:
        return self.cut._fields() | {"forests": self._listing()}

    def _row(self) -> dict[str, Any]:
        return self.cut._fields() | {"forests": len(self)}

    def _columns(self) -> dict[str, Any]:
        return {"trees": self._table(), "in_cut": self.cut._columns()["in_cut"]}

    def __repr__(self) -> str:
        return f"FractionalTreePacking(strength={self.strength}, trees={len(self)})"


def fractional_tree_packing(graph: GraphLike) -> FractionalTreePacking:
    """Return weighted spanning trees of the greatest total weight that the edges' weights allow.

    With weights as capacities, the total is the best rate at which the network can broadcast over trees.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes. Its weights may be decimals.

    Returns
    -------
    FractionalTreePacking
        It is empty for a graph that is disconnected or has no edge.

    Raises
    ------
    LimitError
        If the q copies of every edge are over ten million, and the graph is too large for so many digits.

    Notes
    -----
    For a strength of p/q, this packs p trees into q copies of every edge, as `tree_packing` would, in one
    round for each binary digit.

    References
    ----------
    Nash-Williams, "Edge-disjoint spanning trees of finite graphs" (1961), applied to the q copies.

    Examples
    --------
    >>> packing = arb.fractional_tree_packing([(1, 2), (2, 3), (3, 1)])
    >>> packing.strength, sorted((str(weight), edges) for weight, edges in packing)
    (Fraction(3, 2), [('1/2', (0, 1)), ('1/2', (0, 2)), ('1/2', (1, 2))])
    """
    return FractionalTreePacking(weakest_cut(graph))
