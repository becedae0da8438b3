"""The fractional arboricity ρ, and the part of a graph that holds every densest set.

A lower bound on ρ is raised in three steps, each costlier than the last and on fewer edges: peeling
by degree, balancing the load by a maximum flow, and testing every vertex. Only the last can prove that
the bound is ρ.
"""

import math
from fractions import Fraction

import numpy as np

from arboricity._base.arrays import Int32s, Int64s
from arboricity._base.progress import ticker
from arboricity._graph import view
from arboricity._kernels.pebbles import Outcome, TightArcs
from arboricity._kernels.peeling import peel, screen
from arboricity._read import GraphLike, as_graph
from arboricity._structure.ratios import ranked
from arboricity._structure.slack import Shares, amounts, eliminate, fresh_root, play, rooted_flow, shares_in
from arboricity._structure.subgraph import Selection, Subgraph

FEW_EDGES = 100
"""Below this, setting up a flow takes longer than going without."""
SCREEN_EDGES = 1000
"""Up to this, peeling needs no screen before it."""


def arboricity(graph: GraphLike) -> int:
    """Return the fewest forests that cover the edges: the ceiling of the fractional arboricity.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes.

    Returns
    -------
    int
        The arboricity, or 0 without edges.

    Raises
    ------
    InputError
        If `graph` cannot be understood as a graph.

    Notes
    -----
    It tests whole densities only, which is cheaper than finding the fraction. The time is close to
    linear in the edges in practice, and polynomial at worst.

    References
    ----------
    C. St. J. A. Nash-Williams, "Decomposition of finite graphs into forests", J. London Math. Soc. 39 (1964).

    Examples
    --------
    >>> arb.arboricity([("a", "b"), ("b", "c"), ("c", "a")])
    2
    """
    given = as_graph(graph)
    return math.ceil(Search(Subgraph.of(given), whole=True).finish() / view(given).scale)


def fractional_arboricity(graph: GraphLike) -> Fraction:
    """Return ρ, the largest m(H) / (n(H) - 1) over all subgraphs H.

    Its ceiling is the number of forests needed to cover the graph.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes.

    Returns
    -------
    Fraction
        The exact value, or 0 without edges.

    Raises
    ------
    InputError
        If `graph` cannot be understood as a graph.

    Notes
    -----
    Peeling, a few maximum flows and a pebble game find it. The time is close to linear in the edges
    in practice; at worst a round takes one flow for each vertex.

    References
    ----------
    C. St. J. A. Nash-Williams, "Decomposition of finite graphs into forests", J. London Math. Soc. 39 (1964).

    Examples
    --------
    >>> arb.fractional_arboricity([("a", "b"), ("b", "c"), ("c", "a")])
    Fraction(3, 2)
    """
    given = as_graph(graph)
    return Search(Subgraph.of(given)).finish() / view(given).scale


class Search:
    """A rising lower bound on ρ, and a shrinking part of the graph that holds every denser set.

    With `whole`, the bound is rounded up to an integer. With `keep_tight`, the part also holds every
    set that meets the bound, and `finish` leaves their `arcs`.
    """

    def __init__(self, part: Subgraph, *, whole: bool = False, keep_tight: bool = False) -> None:
        self.part = part
        self.bound = Fraction(0)
        self._witness: tuple[Subgraph, Int32s] | None = None
        self.arcs = TightArcs(*np.empty((3, 0), np.int32))
        self._whole = whole
        self._keep_tight = keep_tight
        self._shares: Shares | None = None
        self._root: int | None = None  # The vertex that flows keep empty.
        self._core: Int64s = np.empty(0, np.int64)  # An upper bound on each vertex's core number.
        self._peeled = 0  # The edges of the part when it was last peeled.

    def estimate(self) -> Fraction:
        """Raise the bound by degrees alone."""
        self._screen()
        if self.part.num_edges:
            self._peel()
        return self.bound

    def finish(self) -> Fraction:
        """Raise the bound as far as it goes."""
        if self._witness is None:
            self.estimate()
        if self.part.scattered:
            self._narrow(self.part.localised())
        while self.part.num_edges:
            split = label = None
            if self.part.num_edges >= FEW_EDGES:
                # A densest set lies wholly inside the stuck vertices, or wholly outside.
                split, label = rooted_flow(self.part, self.bound, self._root, self._shares)
            if label is None:
                _, label, too_dense, arcs = self._test(split)
                if not too_dense:
                    self.arcs = arcs or self.arcs
                    break
            self._shares = None if split is None else shares_in(self.part, self.bound, split)
            self._rise(label)
        return self.bound

    def witness_edges(self) -> Int32s:
        """Return the edges of a connected subgraph whose density gives the bound."""
        if self._witness is None:
            return np.empty(0, np.int32)
        host, members = self._witness
        inside = np.zeros(host.num_vertices, np.bool_)
        inside[members] = True
        return np.sort(host.induced(inside).part.edge_ids)

    def _test(self, split: Int64s | None) -> Outcome:
        """Find the too dense sets, or else the tight ones. A `split` fits."""
        if split is not None:
            outcome = eliminate(self.part, self.bound, split, self._root, self._keep_tight)
            if outcome.finished or outcome.too_dense:
                return outcome
        return play(self.part, *amounts(self.part, self.bound), split, tight=self._keep_tight)

    def _screen(self) -> None:
        tick = ticker("Dropping vertices of low degree")
        while (size := self.part.num_edges) > SCREEN_EDGES:
            label = screen(self.part.ends, self.part.weights, self.part.num_vertices)
            tick(0)
            if label.any():
                self.part = self.part.within(label).part
            if 4 * self.part.num_edges > 3 * size:
                break

    def _peel(self) -> None:
        peeling = peel(self.part.ends, self.part.weights, self.part.num_vertices, ticker("Peeling"))
        self._raise(peeling.weight, peeling.members)
        self._root, self._core, self._peeled = int(peeling.members[0]), peeling.core, self.part.num_edges
        self._drop_low_cores()

    def _rise(self, label: Int32s) -> None:
        """Keep the edges within each label, and raise the bound. Some of them must be too dense."""
        self._narrow(self.part.within(label))
        part = self.part
        if 2 * part.num_edges < self._peeled:
            self._peel()
            return
        component, count = part.components()
        _, weight, rank = part.measured(component, count)
        best = int(ranked(weight, rank)[0].argmin())
        members = np.flatnonzero(component == best).astype(np.int32)
        self._raise(int(weight[best]), members)
        if 4 * len(members) < part.num_vertices:  # Solving it alone costs less than one more flow on all.
            inner = Search(part.induced(component == best).part, whole=self._whole)
            if inner.finish() > self.bound:
                self.bound, self._witness = inner.bound, inner._witness
        if self._root is None or component[self._root] != best:
            self._root = fresh_root(members)
        self._drop_low_cores()

    def _raise(self, weight: int, members: Int32s) -> None:
        if (density := Fraction(weight, len(members) - 1)) > self.bound:
            self.bound = Fraction(math.ceil(density)) if self._whole else density
            self._witness = self.part, members

    def _drop_low_cores(self) -> None:
        least = math.ceil(self.bound) if self._keep_tight else math.floor(self.bound) + 1
        if self.part.num_edges >= FEW_EDGES and not (kept := self._core >= least).all():
            self._narrow(self.part.induced(kept))

    def _narrow(self, kept: Selection) -> None:
        self.part, self._core = kept.part, self._core.take(kept.vertices)
        self._shares = None if self._shares is None else self._shares.take(kept.edges)
        self._root = kept.place_of(self._root)
