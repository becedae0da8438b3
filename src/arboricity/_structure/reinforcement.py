"""What a given number of forests can hold, and what a graph lacks for a given number of spanning trees."""

from fractions import Fraction
from typing import Any

import numpy as np

from arboricity._base.arrays import Int32s, Int64s, preview
from arboricity._base.errors import InputError, LimitError
from arboricity._graph import MAX_LOAD, Graph, view
from arboricity._kernels.forest_start import kruskal
from arboricity._read import GraphLike, as_graph
from arboricity._structure.packing import Partitioned
from arboricity._structure.scaling import Tally
from arboricity._structure.subgraph import Subgraph
from arboricity._structure.union import (
    MAX_COPIES,
    CopyLabels,
    DistinctForests,
    Forests,
    disjoint_forests,
    edges_of,
    holders_column,
    require_few_copies,
    uses,
)


class ForestUnion(Forests, Partitioned):
    """So many forests that hold the most edges: a sequence of arrays of edge numbers.

    The pieces prove it. A forest holds at most n - p edges inside p pieces, and these forests all do so,
    and also hold every edge between two pieces.

    Attributes
    ----------
    graph : Graph
        The graph that the edges are from.
    size : int
        How many edges the forests hold, copies counted.
    left_out : numpy.ndarray
        For each edge, how many of its copies are in no forest.
    piece_of : numpy.ndarray
        For each of ``graph.vertices``, the number of its piece.
    num_pieces : int
        The number of pieces, single vertices included.

    Examples
    --------
    >>> union = arb.forest_union(arb.Graph([("a", "b"), ("b", "c")], multiplicities=[5, 1]), 3)
    >>> union.size, union.left_out.tolist(), union.pieces
    (4, [2, 0], [['a', 'b'], ['c']])
    """

    size: int
    left_out: Int64s
    _forests: int
    _kind = "forest union"

    def __init__(self, graph: Graph, forests: int) -> None:
        found, clump_of = disjoint_forests(graph, forests, Fraction(forests))
        clumps, piece_of = np.unique(clump_of, return_inverse=True)
        self._freeze(graph=graph, _forests=forests, _found=found)
        used = uses(self.distinct, graph.num_edges)
        self._freeze(size=int(used.sum()), left_out=view(graph).copies - used)
        self._freeze(piece_of=piece_of.astype(np.int32), num_pieces=len(clumps))

    @property
    def forest_of(self) -> CopyLabels:
        """The forest of each edge, or None; with multiplicities, a list with one entry for each copy.

        Past 50 million copies this raises a `LimitError`, and `distinct` is the form to use.
        """
        return self._labels

    def __len__(self) -> int:
        return self._forests

    def _fields(self) -> dict[str, Any]:
        return {"num_forests": len(self), "size": self.size, **self._listing("forest_of"), **self._proof()}

    def _columns(self) -> dict[str, Any]:
        return {**self._table("forest"), "left_out": self.left_out, **self._end_pieces()}

    def __repr__(self) -> str:
        return f"ForestUnion(forests={len(self)}, size={self.size}, left_out={self.left_out.sum()})"


def forest_union(graph: GraphLike, forests: int) -> ForestUnion:
    """Return the most edges that fit in so many forests, with a partition that proves no more do.

    The others are the fewest edges to drop, for an arboricity of at most that number.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes. An edge of multiplicity w counts as w edges.
    forests
        The number of forests, 0 or more.

    Returns
    -------
    ForestUnion

    Raises
    ------
    InputError
        If `forests` or a weight is not a whole number.
    LimitError
        If there are over 50 million copies, and the graph is too large for weights of so many digits.

    Notes
    -----
    The size is the least, over all partitions into p pieces, of the edges between pieces plus
    ``forests * (n - p)``. The method and the cost are those of `forest_cover`.

    References
    ----------
    Edmonds, "Minimum partition of a matroid into independent subsets" (1965).

    Examples
    --------
    >>> union = arb.forest_union([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], 1)
    >>> union.size, union.forest_of, union.pieces
    (3, [0, 0, None, 0], [['a', 'b', 'c'], ['d']])
    """
    given = as_graph(graph)
    view(given).require_whole_weights("a union of forests")
    return ForestUnion(given, _count(forests, "forests", given))


class Reinforcement(Forests, Partitioned):
    """The fewest new copies of edges for so many disjoint spanning trees, and a sequence of those trees.

    The pieces prove it. Each tree needs p - 1 edges between p pieces, and exactly so many are lacking.

    Attributes
    ----------
    graph : Graph
        The graph as it was given.
    trees : int
        The number of trees. Each is an array of edge numbers.
    size : int
        The number of new copies.
    new_copies : numpy.ndarray
        For each edge, how many copies it gains.
    piece_of : numpy.ndarray
        For each of ``graph.vertices``, the number of its piece.
    num_pieces : int
        The number of pieces, single vertices included.

    Examples
    --------
    >>> plan = arb.reinforcement(arb.Graph([("a", "b"), ("b", "c")], multiplicities=[5, 1]), 3)
    >>> plan.size, plan.new_copies.tolist(), plan.distinct
    (2, [0, 2], [CountedForest(count=3, edges=(0, 1))])
    """

    trees: int
    size: int
    new_copies: Int64s
    _kind = "reinforcement"

    def __init__(self, union: ForestUnion) -> None:
        """Complete each forest of a largest union, by the edges that have gained the fewest copies so far."""
        graph, forests = union.graph, union.distinct
        if (entries := len(forests) * (graph.num_vertices - 1)) > MAX_COPIES:
            raise LimitError(f"the distinct trees would list {entries:,} edges; the limit is {MAX_COPIES:,}")
        whole, trees = Subgraph.of(graph, keep_weightless=True), Tally()
        new_copies = np.zeros(graph.num_edges, np.int64)
        for index, count in enumerate(forests.counts.tolist()):
            tree = edges_of(forests, index)
            if len(tree) < graph.num_vertices - 1:
                piece, pieces = whole.take(tree).components()
                ends = piece.take(view(graph).ends)
                links = np.flatnonzero(ends[:, 0] != ends[:, 1]).astype(np.int32)
                links = links[np.lexsort((new_copies[links], whole.weights[links] == 0))]
                links = links[kruskal(ends[links].ravel(), pieces)]
                new_copies[links] += count
                tree = np.sort(np.append(tree, links))
            trees[tree.tobytes()] += count
        self._freeze(graph=graph, trees=len(union), _found=DistinctForests(trees), new_copies=new_copies)
        self._freeze(size=int(new_copies.sum()), piece_of=union.piece_of, num_pieces=union.num_pieces)

    @property
    def added(self) -> Int32s:
        """An edge number for each new copy, in rising order.

        Past 50 million copies this raises a `LimitError`, and `new_copies` is the form to use.
        """
        require_few_copies(self.graph, self.size)
        return np.repeat(np.arange(self.graph.num_edges, dtype=np.int32), self.new_copies)

    def __len__(self) -> int:
        return self.trees

    def _row(self) -> dict[str, Any]:
        added = {"new_copies": self.new_copies} if self._compact else {"added": self.added}
        return {"trees": self.trees, "size": self.size, **added, **self._proof()}

    def _fields(self) -> dict[str, Any]:
        return self._row() | self._listing(None)

    def _columns(self) -> dict[str, Any]:
        trees = holders_column(self.distinct, self.graph.num_edges)
        return {"added": self.new_copies, "trees": trees, **self._end_pieces()}

    def __repr__(self) -> str:
        added = f"added={preview(self.added)}" if self.size <= self.graph.num_edges else f"size={self.size}"
        return f"Reinforcement(trees={self.trees}, {added})"


def reinforcement(graph: GraphLike, trees: int) -> Reinforcement:
    """Return the fewest edges to double, so that the graph holds so many edge-disjoint spanning trees.

    An edge may gain several copies. One of weight 0 gains some only if no other edges join its ends.

    Parameters
    ----------
    graph
        A connected `Graph`, or anything that `as_graph` takes. An edge of multiplicity w counts as w edges.
    trees
        The number of trees, 0 or more.

    Returns
    -------
    Reinforcement

    Raises
    ------
    InputError
        If the graph is not connected, or `trees` or a weight is not a whole number.
    LimitError
        As for `forest_union`, or if the distinct trees have over 50 million edges together.

    Notes
    -----
    The number of new copies is ``trees * (n - 1)`` less the size of ``forest_union(graph, trees)``. Beyond
    that union, it takes O(m log m) for each distinct forest that does not span.

    References
    ----------
    Cunningham, "Optimal attack and reinforcement of a network" (1985). Here every copy costs the same.

    Examples
    --------
    >>> plan = arb.reinforcement([("a", "b"), ("b", "c"), ("a", "b")], 2)
    >>> plan.added.tolist(), sorted(tree.tolist() for tree in plan)
    ([1], [[0, 1], [1, 2]])
    """
    given = as_graph(graph)
    view(given).require_whole_weights("a reinforcement")
    count, components = (
        _count(trees, "trees", given),
        Subgraph.of(given, keep_weightless=True).components()[1],
    )
    if count and components > 1:
        raise InputError(
            f"the graph has {components:,} components, and no copy of an edge joins two of them; "
            "take its largest component (--largest-component)"
        )
    return Reinforcement(ForestUnion(given, count))


def _count(value: object, name: str, graph: Graph) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < 0:
        raise InputError(f"the number of {name} must be a whole number, 0 or more, not {value!r:.80}")
    if value > (most := (MAX_LOAD - 1) // max(1, graph.num_vertices)):
        raise LimitError(f"the limit on the number of {name} is {most:,} (times the vertices < 2^62)")
    return int(value)
