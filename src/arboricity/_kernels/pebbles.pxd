# The state that `pebble_game` and `elimination` share. `pebbles.py` has the methods.

from arboricity._kernels.primitives cimport Amounts, Arc, Arcs, Ints, Long, Longs, Meter

cdef enum:
    LARGEST = 0x7FFFFFFF
    FAR = 63  # The greatest `distance`.

ctypedef struct Vertex:
    Long room  # Capacity less load. Only a vertex that is being inserted can be overloaded.
    int start  # arcs[start : start + size] are the halves that it holds part of.
    int size  # -1 once it is contracted into another vertex.
    int space  # How many arcs fit at `start`.
    int mark  # When a search last reached it. Later marks are higher, and LARGEST keeps all searches out.
    int cursor  # In a blocking flow, its arcs before this one are used up.
    int members  # How many of the graph's vertices it stands for.

# `amount` went along `arc`, which was at `place` in the list of `tail`.
ctypedef struct Move:
    Long amount
    int tail
    int place
    Arc arc


cdef class Pebbles(Meter):
    cdef int n
    cdef Long budget  # Once the work passes this, a test ends with its next search.
    cdef Amounts capacity
    cdef Amounts units
    cdef Vertex[::1] vertices
    cdef Ints up  # The union-find of the contracted sets. Heads of arcs are brought up to date when read.
    cdef Arcs arcs
    cdef Long arcs_used  # arcs[arcs_used:] belong to no vertex.
    cdef Longs held  # The units at each half of an edge; the two add up to the edge's.
    cdef int stamp  # No mark is higher, but for LARGEST.
    cdef Ints queue  # queue[:reached] are what the last search found.
    cdef int reached
    cdef Long width  # The last search kept to the arcs that hold so much.
    cdef Long barred  # The most on any arc that the last search passed over as too narrow; or 0.
    cdef int way  # The arcs on the longest path of the last test.
    cdef int midway  # A vertex about halfway along it.
    cdef Long wary_width  # Until the work passes `wary_until`, tests start with no greater width.
    cdef Long wary_until
    cdef Long searches  # SEARCHES and SPARE_STEPS.
    cdef Long spare_steps
    cdef int origin  # The current search began at this place, and has dealt with those before `taken`.
    cdef int taken
    cdef bint directed  # Whether a search goes on from the vertices of least `distance`, and not breadth first.
    cdef unsigned char[::1] distance
    cdef int[FAR + 1] waiting  # For each distance, a list of places in the queue, ended by -1.
    cdef int[FAR + 1] last_waiting
    cdef Ints link  # The next place in such a list.
    cdef int least  # All lower lists are empty.
    cdef Ints came_from  # For a place in the queue, that of the vertex from which `classify` reached it.
    cdef Ints path  # The stack of the blocking flow: path[d] was offered wanted[d], and has placed sent[d].
    cdef Longs wanted
    cdef Longs sent
    cdef Move[::1] log  # While `logging`, log[:logged] are the moves of the current test.
    cdef int logged
    cdef bint logging
    cdef int[:, ::1] records  # The first `recorded` columns are the tails, heads and edges of TightArcs.
    cdef int recorded

    cdef int new_marks(self, int count) noexcept nogil
    cdef int make_room(self, int v, Long room) except -1 nogil
    cdef int gather(self, int v, Long enough, Long steps) except -1 nogil
    cdef int classify(self, int v, int stuck) except -1 nogil
    cdef int relocate(self, Vertex *x) except -1 nogil
    cdef int undo(self) noexcept nogil

    cdef inline int append(self, int v, Arc arc) except -1 nogil:
        cdef Vertex *x = &self.vertices[v]
        if x.size == x.space:
            self.relocate(x)
        self.arcs[x.start + x.size] = arc
        x.size += 1
        return 0
