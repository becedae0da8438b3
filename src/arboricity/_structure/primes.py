"""The prime partition: the edges grouped by the densest sets that hold them."""

import math
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from arboricity._base.arrays import Frozen, Groups, Int32s, Int64s, LazySequence, preview
from arboricity._base.columns import Coded
from arboricity._base.errors import InputError
from arboricity._base.progress import ticker
from arboricity._graph import Graph, view
from arboricity._kernels import ancestry
from arboricity._kernels.numbering import group_by, relay
from arboricity._kernels.strong_components import strong_components
from arboricity._read import GraphLike, as_graph
from arboricity._results.display import Showable
from arboricity._results.edges import EdgeResult
from arboricity._structure.density import Search
from arboricity._structure.subgraph import Subgraph


def prime_partition(graph: GraphLike) -> "PrimePartition":
    """Split the edges into prime sets and the non-prime set.

    Edges that lie in exactly the same densest sets form a prime set. Those in none are non-prime.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes.

    Returns
    -------
    PrimePartition
        A sequence of `PrimeSet`, by level and then by first edge.

    Raises
    ------
    InputError
        If `graph` cannot be understood as a graph.

    Notes
    -----
    It costs little more than `fractional_arboricity`, whose last pass also finds the prime sets.

    References
    ----------
    H. Xiao and Q. Fang, "Arboricity games: the core and the nucleolus", section 5.

    Examples
    --------
    >>> partition = arb.prime_partition([("a", "b"), ("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    >>> list(partition)
    [PrimeSet(edges=[0, 1], rank=1, level=0, height=2), PrimeSet(edges=[2, 3], rank=1, level=1, height=1)]
    >>> partition[1].parents, partition.non_prime.tolist()
    ((0,), [4])
    """
    graph = as_graph(graph)
    return PrimePartition(graph, Subgraph.of(graph))


class _Order:
    """The spanning forest that orders the prime sets. It numbers them as the kernels found them."""

    def __init__(self, part: Subgraph, found_in: Int32s, count: int) -> None:
        edges, first = group_by(found_in, count)
        primes = part.take(edges)
        self.forest = ancestry.prime_forest(primes.ends, first, primes.num_vertices)
        self.levels, self.heights = ancestry.longest_chains(self.forest, ticker("Ordering the prime sets"))
        first_edges = np.minimum.reduceat(primes.edge_ids, first[:-1])
        self.found_as = np.lexsort((first_edges, self.levels)).astype(np.int32)
        self.index_of = _inverse(self.found_as)
        self.sizes = np.add.reduceat(primes.weights, first[:-1])

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "forest" not in state:  # Version 0.1 kept its fields here.
            state["forest"] = ancestry.PrimeForest(*map(state.pop, ancestry.PrimeForest._fields))
        vars(self).update(state)

    def ancestors(self, sets: Int32s, lowest: int = -1) -> Int32s:
        """Return the ancestors of any of the sets, in rising order; below level `lowest`, only some."""
        seeds = self.found_as[np.sort(sets)[::-1]]
        return np.sort(self.index_of[ancestry.ancestors_of(self.forest, seeds, self.levels, lowest)])


class PrimePartition(LazySequence["PrimeSet"], EdgeResult, Showable):
    """The prime sets of a graph, by rising level and then by first edge, so ancestors come first.

    It is an immutable sequence of `PrimeSet`, which `prime_partition` returns. `nucleolus`, `game`, `core`,
    `least_core`, `height_rule` and `densest_lattice` take it in place of the graph, and do not find it again.

    Attributes
    ----------
    graph : Graph
        The graph.
    fractional_arboricity : Fraction
        The density of every prime set.
    prime_set_of : numpy.ndarray
        For each edge, the index of its prime set, or -1.
    sizes : numpy.ndarray
        For each prime set, its number of edges, copies counted. Decimal weights are scaled to be whole
        here, and a `PrimeSet` has the true `size`.
    ranks, levels, heights : numpy.ndarray
        For each prime set, its `PrimeSet.rank`, `PrimeSet.level` and `PrimeSet.height`.

    Examples
    --------
    >>> partition = arb.prime_partition([(0, 1), (0, 1), (1, 2), (2, 0), (2, 3)])
    >>> partition.prime_set_of.tolist(), partition.heights.tolist()
    ([0, 0, 1, 1, -1], [2, 1])
    """

    graph: Graph
    fractional_arboricity: Fraction
    prime_set_of: Int32s
    sizes: Int64s
    ranks: Int64s
    levels: Int32s
    heights: Int32s
    _is_top: bool  # Whether it is the partition of the whole graph, and not of a part that a layer left.
    _unordered: tuple[
        Subgraph, Int32s, int
    ]  # With under two sets, what `_order` is made of when first needed.

    def __init__(self, graph: Graph, minor: Subgraph) -> None:
        weights = view(graph).weights
        search = Search(minor, keep_tight=True)
        density = search.finish()
        part = search.part
        # A prime set is what one strong component holds, and they come out ancestors first.
        component, count = strong_components(search.arcs.tails, search.arcs.heads, part.num_vertices)
        found_in = relay(part.num_edges, search.arcs.edges, component, search.arcs.tails)
        del search
        prime_set_of = np.empty(graph.num_edges, np.int32)
        prime_set_of.fill(-1)
        if count > 1:
            self._freeze(_order=(order := _Order(part, found_in, count)))
            prime_set_of[part.edge_ids] = np.where(found_in < 0, -1, order.index_of.take(found_in))
            sizes, levels, heights = (a[order.found_as] for a in (order.sizes, order.levels, order.heights))
        else:
            self._freeze(_unordered=(part, found_in, count))
            prime_set_of[part.edge_ids] = found_in
            sizes = np.array([part.weights @ (found_in == 0)] * count, np.int64)
            levels, heights = np.zeros(count, np.int32), np.array([1] * count, np.int32)
        self._freeze(
            graph=graph,
            fractional_arboricity=density / view(graph).scale,
            prime_set_of=prime_set_of,
            sizes=sizes,
            ranks=sizes // max(1, density.numerator) * density.denominator,
            levels=levels,
            heights=heights,
            _is_top=minor.num_edges == (graph.num_edges if weights is None else np.count_nonzero(weights)),
        )

    @property
    def arboricity(self) -> int:
        """The ceiling of the fractional arboricity.

        Examples
        --------
        >>> partition = arb.prime_partition([(0, 1), (0, 1), (1, 2), (2, 0), (2, 3)])
        >>> partition.arboricity
        2
        """
        return math.ceil(self.fractional_arboricity)

    @property
    def non_prime(self) -> Int32s:
        """The numbers of the edges that lie in no densest set, as a rising array.

        Examples
        --------
        >>> partition = arb.prime_partition([(0, 1), (0, 1), (1, 2), (2, 0), (2, 3)])
        >>> partition.non_prime.tolist()
        [4]
        """
        return np.flatnonzero(self.prime_set_of < 0).astype(np.int32)

    @cached_property
    def _order(self) -> _Order:
        return _Order(*self._unordered)

    @cached_property
    def _grouped(self) -> tuple[Int32s, Int32s]:
        return group_by(self.prime_set_of, len(self))

    def __len__(self) -> int:
        return len(self.sizes)

    def _item(self, index: int) -> "PrimeSet":
        return PrimeSet(self, index)

    def _columns(self) -> dict[str, Any]:
        values: dict[str, Any] = {
            "prime_set": np.arange(len(self)),
            "level": self.levels,
            "height": self.heights,
        }
        codes = self.prime_set_of + 1
        return {name: Coded(codes, [None, *column.tolist()]) for name, column in values.items()}

    @property
    def _kind(self) -> str:  # type: ignore[override]
        return "primes" if self._is_top else "layer primes"

    def _fields(self) -> dict[str, Any]:
        edges, first = (array.tolist() for array in self._grouped)
        numbers = zip(self.ranks.tolist(), self.levels.tolist(), self.heights.tolist(), strict=True)
        prime_sets = [
            {"edges": edges[first[index] : first[index + 1]], "rank": rank, "level": level, "height": height}
            for index, (rank, level, height) in enumerate(numbers)
        ]
        return {"prime_sets": prime_sets, "non_prime": self.non_prime}

    def _row(self) -> dict[str, Any]:
        return {"prime_sets": len(self), "prime_set_of": self._column("prime_set").spread()}

    def __repr__(self) -> str:
        return (
            f"PrimePartition(prime_sets={len(self)}, prime_edges={len(self._grouped[0])}, "
            f"non_prime_edges={self.graph.num_edges - len(self._grouped[0])}, "
            f"fractional_arboricity={self.fractional_arboricity})"
        )


class PrimeSet(Frozen):
    """A largest set of edges that lie in exactly the same densest sets.

    Another prime set is its *ancestor* if every densest set that holds this one holds that one too.

    Attributes
    ----------
    index : int
        Its place in the partition.

    Examples
    --------
    >>> partition = arb.prime_partition([(0, 1), (0, 1), (1, 2), (2, 0), (2, 3)])
    >>> partition[1]
    PrimeSet(edges=[2, 3], rank=1, level=1, height=1)
    """

    index: int
    _partition: PrimePartition

    def __init__(self, partition: PrimePartition, index: int) -> None:
        self._freeze(_partition=partition, index=index)

    @property
    def edges(self) -> Int32s:
        """The numbers of its edges, as a rising array.

        Examples
        --------
        >>> partition = arb.prime_partition([(0, 1), (0, 1), (1, 2), (2, 0), (2, 3)])
        >>> partition[1].edges.tolist()
        [2, 3]
        """
        edges, first = self._partition._grouped
        return edges[first[self.index] : first[self.index + 1]].copy()

    @property
    def size(self) -> int | Fraction:
        """Its number of edges, copies counted: the rank times the fractional arboricity.

        It is a `Fraction` under decimal weights.

        Examples
        --------
        >>> partition = arb.prime_partition([(0, 1), (0, 1), (1, 2), (2, 0), (2, 3)])
        >>> partition[1].size
        2
        """
        size, scale = int(self._partition.sizes[self.index]), view(self._partition.graph).scale
        return size if scale == 1 else Fraction(size, scale)

    @property
    def rank(self) -> int:
        """How many edges it adds to a spanning forest of its ancestors: the paper's n(P) - 1.

        Examples
        --------
        >>> partition = arb.prime_partition([(0, 1), (0, 1), (1, 2), (2, 0), (2, 3)])
        >>> partition[1].rank
        1
        """
        return int(self._partition.ranks[self.index])

    @property
    def level(self) -> int:
        """0 without ancestors, else one more than the highest level of an ancestor.

        Examples
        --------
        >>> partition = arb.prime_partition([(0, 1), (0, 1), (1, 2), (2, 0), (2, 3)])
        >>> [prime.level for prime in partition]
        [0, 1]
        """
        return int(self._partition.levels[self.index])

    @property
    def height(self) -> int:
        """1 if it is nobody's ancestor, else one more than the greatest height among its descendants.

        Examples
        --------
        >>> partition = arb.prime_partition([(0, 1), (0, 1), (1, 2), (2, 0), (2, 3)])
        >>> [prime.height for prime in partition]
        [2, 1]
        """
        return int(self._partition.heights[self.index])

    @property
    def ancestors(self) -> tuple[int, ...]:
        """The indices of the other prime sets that are in every densest set that holds this one, rising.

        Notes
        -----
        They are found anew on each call, in time close to linear in the prime edges at worst.

        Examples
        --------
        >>> partition = arb.prime_partition([(0, 1), (0, 1), (1, 2), (2, 0), (2, 3)])
        >>> partition[1].ancestors
        (0,)
        """
        return tuple(self._partition._order.ancestors(np.array([self.index])).tolist())

    @property
    def parents(self) -> tuple[int, ...]:
        """The indices of the ancestors that are not ancestors of other ancestors, rising.

        Notes
        -----
        They are found anew on each call, in time close to linear in the prime edges at worst.

        Examples
        --------
        >>> partition = arb.prime_partition([(0, 1), (0, 1), (1, 2), (2, 0), (2, 3)])
        >>> partition[1].parents
        (0,)
        """
        if not self.level:
            return ()
        order = self._partition._order
        direct = order.ancestors(np.array([self.index]), self.level)
        remote = order.ancestors(direct, self._partition.levels[direct[0]])
        return tuple(np.setdiff1d(direct, remote, assume_unique=True).tolist())

    def _key(self) -> tuple[bytes, int, int, int]:
        return self.edges.tobytes(), self.rank, self.level, self.height

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, PrimeSet) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        place = f"rank={self.rank}, level={self.level}, height={self.height}"
        return f"PrimeSet(edges={preview(self.edges)}, {place})"


def _inverse(permutation: Int32s) -> Int32s:
    inverse = np.empty_like(permutation)
    inverse[permutation] = np.arange(len(permutation), dtype=np.int32)
    return inverse


def partition_of(graph: GraphLike | PrimePartition) -> PrimePartition:
    """Return the prime partition of a graph, or check that a given one is that of its whole graph."""
    if not isinstance(graph, PrimePartition):
        return prime_partition(graph)
    if not graph._is_top:
        raise InputError(
            "this is the prime partition of one layer, not of the whole graph; "
            "give the graph, or prime_partition(graph)"
        )
    return graph


def prime_edges(partition: PrimePartition) -> Groups:
    """Return the edges of each prime set, in rising order."""
    return Groups(*partition._grouped)


def order_of(partition: PrimePartition) -> _Order:
    return partition._order
