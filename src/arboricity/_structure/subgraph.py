"""The bare arrays that the kernels work on, and how they lead back to the user's edges."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from arboricity._base.arrays import Int32s, Int64s, Mask, constant, first_marked
from arboricity._graph import Graph, view
from arboricity._kernels import subgraphs

LOCAL_VERTICES = 4000
"""Up to this many vertices stay in the cache, whatever their order."""


class Selection(NamedTuple):
    """A subgraph, with the positions that its edges and vertices had in the one that it came from."""

    part: "Subgraph"
    edges: Int32s
    vertices: Int32s

    def place_of(self, vertex: int | None) -> int | None:
        """Return the new number of a vertex, or None if it is gone."""
        return None if vertex is None else first_marked(self.vertices == vertex)


@dataclass(frozen=True, slots=True)
class Subgraph:
    """Some edges of a graph, none of weight 0, on vertices numbered afresh. Some may be contracted."""

    ends: Int32s  # Flat: edge e joins ends[2e] and ends[2e + 1].
    num_vertices: int
    weights: Int64s
    ids: Int32s | None  # The number of each edge in the graph; None if they are the same.

    @classmethod
    def of(cls, graph: Graph, *, keep_weightless: bool = False) -> Self:
        weights = view(graph).copies
        whole = cls(view(graph).ends.reshape(-1), graph.num_vertices, weights, None)
        if keep_weightless or not view(graph).weighted or weights.all():
            return whole
        return whole.take(np.flatnonzero(weights))

    @property
    def num_edges(self) -> int:
        return len(self.weights)

    @property
    def uniform(self) -> bool:
        """Whether the weights are all 1, and take no memory."""
        return self.weights.strides == (0,)

    @property
    def scattered(self) -> bool:
        """Whether there are so many vertices that their order in memory matters."""
        return self.num_vertices > LOCAL_VERTICES

    @property
    def edge_ids(self) -> Int32s:
        return np.arange(self.num_edges, dtype=np.int32) if self.ids is None else self.ids

    def units(self, per_copy: int) -> Int64s:
        return constant(per_copy, self.num_edges) if self.uniform else self.weights * per_copy

    def density(self) -> Fraction:
        """Return the weight over the vertices less one: the mean density, if it is connected."""
        return Fraction(int(self.weights.sum()), self.num_vertices - 1)

    def inside(self, label: Int32s) -> Mask:
        """Mark the edges whose ends have the same label."""
        same: Mask = np.equal(*label.take(self.ends).reshape(-1, 2).T)
        return same

    def take(self, edges: NDArray[Any]) -> Self:
        """Keep the edges at these positions, and every vertex."""
        return self._derive(edges, self.ends.view(np.int64).take(edges).view(np.int32), self.num_vertices)

    def within(self, label: Int32s) -> Selection:
        """Keep the edges whose ends have the same label >= 0, and the vertices at them."""
        return self._select(subgraphs.restrict(self.ends, label))

    def induced(self, vertices: Mask) -> Selection:
        return self.within(vertices.astype(np.int32) - 1)

    def localised(self) -> Selection:
        """Reorder edges and vertices so that searches stay in the cache."""
        return self._select(subgraphs.localise(self.ends, self.num_vertices))

    def contracted(self, label: Int32s) -> "Subgraph":
        """Make the vertices with the same label one, and drop the loops. A label is a vertex number."""
        ends = label[self.ends]
        loose = type(self)(ends, self.num_vertices, self.weights, self.ids)
        return loose.take(np.flatnonzero(ends[::2] != ends[1::2])).compacted()

    def compacted(self) -> "Subgraph":
        """Drop the isolated vertices."""
        return self.within(np.zeros(self.num_vertices, np.int32)).part

    def beside(self, other: Self) -> Self:
        """Return the disjoint union."""
        return type(self)(
            np.concatenate((self.ends, other.ends + self.num_vertices)),
            self.num_vertices + other.num_vertices,
            np.concatenate((self.weights, other.weights)),
            np.concatenate((self.edge_ids, other.edge_ids)),
        )

    def components(self) -> subgraphs.Components:
        return subgraphs.components(self.ends, self.num_vertices)

    def component_edges(self) -> Int64s:
        """Return how many edges each component has."""
        return np.bincount(self.components().label.take(self.ends[::2]))

    def measured(self, component: Int32s, count: int) -> tuple[Int32s, Int64s, Int64s]:
        """Given each vertex's component, return each edge's, and the weight and the rank of each."""
        of_edge, weight = component.take(self.ends[::2]), np.zeros(count, np.int64)
        np.add.at(weight, of_edge, self.weights)
        return of_edge, weight, np.bincount(component) - 1

    def _select(self, kept: subgraphs.Renumbered) -> Selection:
        return Selection(self._derive(kept.edges, kept.ends, len(kept.vertices)), kept.edges, kept.vertices)

    def _derive(self, edges: NDArray[Any], ends: Int32s, num_vertices: int) -> Self:
        weights = constant(1, len(edges)) if self.uniform else self.weights.take(edges)
        ids = edges.astype(np.int32, copy=False) if self.ids is None else self.ids.take(edges)
        return type(self)(ends, num_vertices, weights, ids)
