"""The layers of a graph: contract the densest sets, and repeat on what is left."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from arboricity._base.arrays import Frozen, Int32s, Int64s, LazySequence, preview
from arboricity._base.columns import Coded
from arboricity._base.threads import thread_count
from arboricity._graph import Graph, view
from arboricity._kernels.numbering import group_by
from arboricity._read import GraphLike, as_graph
from arboricity._results.display import Showable
from arboricity._results.edges import EdgeResult
from arboricity._results.result import Result
from arboricity._structure.communities import Communities, smallest_communities
from arboricity._structure.layering import Layers, edge_layers
from arboricity._structure.primes import PrimePartition
from arboricity._structure.subgraph import Subgraph


def hierarchy(graph: GraphLike, *, threads: int | None = None) -> "Hierarchy":
    """Return the layers of a graph, densest first: the principal partition of its graphic matroid.

    The first layer is the union of the prime sets, and each later one is the same for the graph with
    the earlier layers contracted.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes.
    threads
        How many pieces to solve at once; by default one for each processor. It changes no result.

    Returns
    -------
    Hierarchy
        A sequence of `Layer`, by falling density.

    Raises
    ------
    InputError
        If `graph` cannot be understood as a graph, or `threads` is not a whole number of at least 1.

    Notes
    -----
    It divides and conquers, with a test of one density for each split. The depth is about the logarithm
    of the number of layers in practice, and that number at worst.

    References
    ----------
    P. A. Catlin, J. W. Grossman, A. M. Hobbs and H.-J. Lai, "Fractional arboricity, strength, and principal
    partitions in graphs and matroids", Discrete Appl. Math. 40 (1992).

    Examples
    --------
    >>> layers = arb.hierarchy([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    >>> list(layers)
    [Layer(density=3/2, edges=[0, 1, 2]), Layer(density=1, edges=[3])]
    >>> layers.ideal_load[0], layers.strength
    (Fraction(2, 3), Fraction(1, 1))
    """
    given = as_graph(graph)
    return Hierarchy(given, edge_layers(Subgraph.of(given), given.num_edges, thread_count(threads)))


class Hierarchy(LazySequence["Layer"], EdgeResult, Showable):
    """The layers of a graph, by falling density: an immutable sequence of `Layer`, from `hierarchy`.

    Attributes
    ----------
    graph : Graph
        The graph.
    layer_of : numpy.ndarray
        For each edge, the index of its layer; -1 for an edge of weight 0.

    Examples
    --------
    >>> layers = arb.hierarchy([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    >>> layers.densities, layers.layer_of.tolist()
    ((Fraction(3, 2), Fraction(1, 1)), [0, 0, 0, 1])
    """

    graph: Graph
    layer_of: Int32s
    _kind = "layers"

    def __init__(self, graph: Graph, layers: Layers) -> None:
        self._freeze(graph=graph, layer_of=layers.layer_of, _densities=_Densities(layers, view(graph).scale))

    @cached_property
    def densities(self) -> tuple[Fraction, ...]:
        """The density of each layer.

        Examples
        --------
        >>> arb.hierarchy([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]).densities
        (Fraction(3, 2), Fraction(1, 1))
        """
        return tuple(self._densities)

    @cached_property
    def _densities(self) -> Sequence[Fraction]:
        return self.densities  # A pickle of version 0.1 has only the tuple.

    def __len__(self) -> int:
        return len(self._densities)

    def _item(self, index: int) -> "Layer":
        return Layer(self, index)

    @cached_property
    def _grouped(self) -> tuple[Int32s, Int32s]:
        return group_by(self.layer_of, len(self))

    @cached_property
    def strength(self) -> Fraction:
        """The last density if the graph is connected, else 0.

        Examples
        --------
        >>> layers = arb.hierarchy([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
        >>> layers.strength
        Fraction(1, 1)
        """
        connected = len(self) and Subgraph.of(self.graph).components()[1] == 1
        return self._densities[-1] if connected else Fraction(0)

    @cached_property
    def edge_density(self) -> Sequence[Fraction]:
        """For each edge, the density of its layer; 0 for an edge of weight 0.

        Examples
        --------
        >>> layers = arb.hierarchy([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
        >>> layers.edge_density[0]
        Fraction(3, 2)
        """
        return _Lookup(self.layer_of + 1, [Fraction(0), *self.densities])

    @cached_property
    def ideal_load(self) -> "_Lookup":
        """For each edge, its weight over its density: its probability in the fairest spanning forest.

        Examples
        --------
        >>> layers = arb.hierarchy([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
        >>> layers.ideal_load[0], sum(layers.ideal_load)
        (Fraction(2, 3), Fraction(3, 1))
        """
        loads = [Fraction(0), *(1 / (density * view(self.graph).scale) for density in self.densities)]
        if not view(self.graph).weighted:
            return _Lookup(self.layer_of + 1, loads)
        pairs, codes = np.unique(
            np.c_[self.layer_of + 1, view(self.graph).copies], axis=0, return_inverse=True
        )
        return _Lookup(codes.reshape(-1), [loads[layer] * weight for layer, weight in pairs.tolist()])

    @cached_property
    def vertex_density(self) -> Sequence[Fraction]:
        """For each of ``graph.vertices``, the highest density of an edge at it, or 0.

        Examples
        --------
        >>> layers = arb.hierarchy([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
        >>> [str(density) for density in layers.vertex_density]
        ['3/2', '3/2', '3/2', '1']
        """
        best = np.full(self.graph.num_vertices, len(self), np.int32)
        layers = np.where(self.layer_of < 0, len(self), self.layer_of)
        for column in view(self.graph).ends.T:
            np.minimum.at(best, column, layers)
        return _Lookup(best, [*self.densities, Fraction(0)])

    @cached_property
    def communities(self) -> Communities:
        """The connected components of the first i layers, for every i: a sequence of `Community`.

        They form a tree, in which children come first.

        Notes
        -----
        They are found on first use, in O(m log m) time.

        Examples
        --------
        >>> layers = arb.hierarchy([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
        >>> [community.vertices for community in layers.communities]
        [['a', 'b', 'c'], ['a', 'b', 'c', 'd']]
        """
        return Communities(self.graph, *self._grouped, self.densities)

    def _columns(self) -> dict[str, Any]:
        codes, densities = self.layer_of + 1, [Fraction(0), *self.densities]
        return {
            "density": Coded(codes, densities),
            "density_decimal": Coded(codes, [float(density) for density in densities]),
            "layer": Coded(codes, [None, *range(len(self))]),
            "ideal_load": Coded(self.ideal_load._codes, self.ideal_load._values),
        }

    def _fields(self) -> dict[str, Any]:
        return {
            "layers": [{"density": layer.density, "edges": layer.edges} for layer in self],
            "strength": self.strength,
        }

    def _row(self) -> dict[str, Any]:
        layer_of = self._column("layer").spread()
        return {
            "layers": len(self),
            "strength": self.strength,
            "densities": list(self.densities),
            "layer_of": layer_of,
        }

    def __repr__(self) -> str:
        return f"Hierarchy(layers={len(self)}, densities={preview(self._densities)})"


class WithCommunities(Result):
    """A hierarchy whose saved forms also have its tree of communities."""

    _kind = "layers"

    def __init__(self, layers: Hierarchy) -> None:
        self.graph, self.layers, self._smallest = (
            layers.graph,
            layers,
            smallest_communities(layers.communities),
        )

    def _fields(self) -> dict[str, Any]:
        tree = [
            {"density": c.density, "size": c.num_edges, "parent": c.parent} for c in self.layers.communities
        ]
        return self.layers._fields() | {"communities": tree, "community_of": self._smallest.spread()}

    def _row(self) -> dict[str, Any]:
        return self.layers._row() | {"community_of": self._smallest.spread()}

    def _columns(self) -> dict[str, Any]:
        return self.layers._columns() | {"community": self._smallest}


class Layer(Frozen):
    """The edges of one density.

    Attributes
    ----------
    index : int
        Its place in the hierarchy; 0 for the densest.
    density : Fraction
        The weight of its edges over its `rank`.

    Examples
    --------
    >>> layers = arb.hierarchy([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    >>> layers[0]
    Layer(density=3/2, edges=[0, 1, 2])
    """

    index: int
    density: Fraction
    _hierarchy: Hierarchy

    def __init__(self, hierarchy: Hierarchy, index: int) -> None:
        self._freeze(_hierarchy=hierarchy, index=index, density=hierarchy._densities[index])

    @property
    def edges(self) -> Int32s:
        """The numbers of its edges, as a rising array.

        Examples
        --------
        >>> layers = arb.hierarchy([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
        >>> layers[1].edges.tolist()
        [3]
        """
        edges, first = self._hierarchy._grouped
        return edges[first[self.index] : first[self.index + 1]].copy()

    @property
    def rank(self) -> int:
        """How many edges it adds to a spanning forest of the earlier layers.

        Examples
        --------
        >>> layers = arb.hierarchy([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
        >>> [layer.rank for layer in layers]
        [2, 1]
        """
        return int(view(self._hierarchy.graph).weight_of(self.edges) / self.density)

    def prime_partition(self) -> PrimePartition:
        """Return its prime sets, with the earlier layers contracted.

        Returns
        -------
        PrimePartition
            Its edges keep their numbers, and all others count as non-prime. It cannot stand in for the
            graph in `game` and the like, unless this is the only layer.

        Notes
        -----
        It costs a pass over the graph, and `prime_partition` on the layer.

        Examples
        --------
        >>> layers = arb.hierarchy([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
        >>> list(layers[1].prime_partition())
        [PrimeSet(edges=[3], rank=1, level=0, height=1)]
        """
        graph = self._hierarchy.graph
        edges, first = self._hierarchy._grouped
        whole = Subgraph.of(graph, keep_weightless=True)
        label, _ = whole.take(edges[: first[self.index]]).components()
        return PrimePartition(graph, whole.take(self.edges).contracted(label))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Layer):
            return NotImplemented
        return self.density == other.density and np.array_equal(self.edges, other.edges)

    def __hash__(self) -> int:
        return hash(self.density)

    def __repr__(self) -> str:
        return f"Layer(density={self.density}, edges={preview(self.edges)})"


class _Densities(LazySequence[Fraction]):
    """The layers' densities, of which there may be as many as edges."""

    _weight: Int64s
    _rank: Int64s
    _scale: int

    def __init__(self, layers: Layers, scale: int) -> None:
        self._freeze(_weight=layers.weight, _rank=layers.rank, _scale=scale)

    def __len__(self) -> int:
        return len(self._rank)

    def _item(self, index: int) -> Fraction:
        return Fraction(int(self._weight[index]), int(self._rank[index]) * self._scale)

    def __iter__(self) -> Iterator[Fraction]:
        return map(Fraction, self._weight.tolist(), [rank * self._scale for rank in self._rank.tolist()])


class _Lookup(LazySequence[Fraction]):
    """Many fractions, of which few are distinct."""

    _codes: Int32s | Int64s
    _values: list[Fraction]

    def __init__(self, codes: Int32s | Int64s, values: list[Fraction]) -> None:
        self._freeze(_codes=codes, _values=values)

    def __len__(self) -> int:
        return len(self._codes)

    def _item(self, index: int) -> Fraction:
        return self._values[int(self._codes[index])]

    def __iter__(self) -> Iterator[Fraction]:
        return map(self._values.__getitem__, self._codes.tolist())
