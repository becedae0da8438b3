# What every kernel may cimport. The functions here are inlined; `primitives.py` has the rest.

ctypedef long long Long
ctypedef int[::1] Ints
ctypedef long long[::1] Longs
ctypedef const int[::1] ConstInts
# Weights, units or capacities. Any stride will do, so that a constant takes no memory.
ctypedef const long long[:] Amounts

# An entry of an adjacency list: the neighbour, and the half of the edge at the list's own vertex.
ctypedef struct Arc:
    int head
    int half

ctypedef Arc[::1] Arcs


# Ask for an address to be brought into the cache. It need not be valid.
cdef extern from *:
    """
    #if defined(__GNUC__)
    #define prefetch(address) __builtin_prefetch(address)
    #else
    #define prefetch(address) ((void) 0)
    #endif
    """
    void prefetch(const void *address) noexcept nogil


cdef class Meter:
    cdef Long work  # The steps spent so far. A step is about one arc scanned.
    cdef Long due  # `tick` is called when `work` passes this.
    cdef Long done  # The progress that `tick` is told.
    cdef object tick

    cdef int report(self) except -1 nogil

    cdef inline int spend(self, Long steps) except -1 nogil:
        self.work += steps
        return self.report() if self.work > self.due else 0


# Union-find with path halving, in O(log n) amortised time (Tarjan and van Leeuwen, 1984).
# `up` starts as 0, 1, 2, ..., and up[v] == v exactly if v is the root of its set.
cdef inline int find(Ints up, int v) noexcept nogil:
    while up[v] != v:
        up[v] = up[up[v]]
        v = up[v]
    return v


# Join two sets under the lower root. Return whether they were two.
cdef inline bint unite(Ints up, int u, int v) noexcept nogil:
    u, v = find(up, u), find(up, v)
    up[max(u, v)] = min(u, v)
    return u != v
