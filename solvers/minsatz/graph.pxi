# Sets of vertices as bits, and the conflict graph as one such set for each vertex.

ctypedef uint64_t Word

cdef extern from *:
    int lowest_bit "__builtin_ctzll"(Word bits) noexcept nogil


cdef inline bint contains(const Word* vertices, int vertex) noexcept:
    return vertices[vertex >> 6] >> (vertex & 63) & 1


cdef inline void insert(Word* vertices, int vertex) noexcept:
    vertices[vertex >> 6] |= <Word>1 << (vertex & 63)


cdef inline void remove(Word* vertices, int vertex) noexcept:
    vertices[vertex >> 6] &= ~(<Word>1 << (vertex & 63))


cdef inline bint intersects(const Word* some, const Word* others, int words) noexcept:
    cdef int index
    cdef Word common = 0
    for index in range(words):
        common |= some[index] & others[index]
    return common != 0


cdef inline int list_common(const Word* some, const Word* others, int words, int* out) noexcept:
    """Write the vertices that are in both sets, in order, and return how many they are."""
    cdef int index, count = 0
    cdef Word bits
    for index in range(words):
        bits = some[index] & others[index]
        while bits:
            out[count] = 64 * index + lowest_bit(bits)
            count += 1
            bits &= bits - 1
    return count


cdef inline int count_common(const Word* some, const Word* others, int words) noexcept:
    # By hand, because a portable build may not use the processor's own instruction.
    cdef int index, count = 0
    cdef Word bits
    for index in range(words):
        bits = some[index] & others[index]
        bits -= bits >> 1 & 0x5555555555555555ULL
        bits = (bits & 0x3333333333333333ULL) + (bits >> 2 & 0x3333333333333333ULL)
        count += ((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL >> 56
    return count


cdef inline uint32_t draw(uint64_t* state, uint32_t count) noexcept:
    """A number below `count`, from Knuth's 64-bit linear congruential generator."""
    state[0] = state[0] * 6364136223846793005ULL + 1442695040888963407ULL
    return (state[0] >> 32) * count >> 32


cdef enum Order:
    AS_GIVEN
    BY_DEGREE
    BY_PEELING


@cython.final
cdef class Graph:
    """An edge joins two vertices that cannot both be gained. `labels` names them in their component."""

    cdef int size, words
    cdef bint is_weighted
    cdef vector[Word] rows, everything
    cdef vector[uint64_t] weights
    cdef vector[int] labels

    # Scratch space of `induce`. An origin is a vertex of the parent, and its place is its vertex here.
    cdef vector[int] origins, places, degrees, degree_starts, neighbours
    cdef vector[Word] unplaced

    cdef int reset(self, int size) except -1:
        cdef int vertex
        self.size, self.words = size, size // 64 + (size % 64 != 0 or size == 0)
        self.rows.assign(<size_t>size * self.words, 0)
        self.everything.assign(self.words, 0)
        self.weights.resize(size)
        self.labels.resize(size)
        for vertex in range(size):
            insert(self.everything.data(), vertex)
        return 0

    cdef inline Word* row(self, int vertex) noexcept:
        return self.rows.data() + vertex * self.words

    cdef inline void join(self, int one, int other) noexcept:
        insert(self.row(one), other)
        insert(self.row(other), one)

    cdef uint64_t induce(self, Graph parent, const Word* vertices, Order order) except? 0:
        """Become the parent's subgraph on these vertices, the least constrained first. Returns the work."""
        cdef int vertex, origin, index, count
        cdef uint64_t work = 0
        cdef Word* row
        self.is_weighted = parent.is_weighted
        self.origins.resize(parent.size)
        self.places.resize(parent.size)
        self.degrees.resize(parent.size)
        self.neighbours.resize(parent.size)
        self.reset(list_common(vertices, vertices, parent.words, self.origins.data()))
        for index in range(self.size):
            origin = self.origins[index]
            self.degrees[origin] = count_common(parent.row(origin), vertices, parent.words)
        if order == BY_PEELING:
            self.peel(parent, vertices)
            work += self.size * self.size // 4
        elif order == BY_DEGREE:
            self.sort_by_degree()
        for vertex in range(self.size):
            self.places[self.origins[vertex]] = vertex
        for vertex in range(self.size):
            origin, row = self.origins[vertex], self.row(vertex)
            self.weights[vertex], self.labels[vertex] = parent.weights[origin], parent.labels[origin]
            count = list_common(parent.row(origin), vertices, parent.words, self.neighbours.data())
            for index in range(count):
                insert(row, self.places[self.neighbours[index]])
            work += count // 2 + parent.words + 4
        return work

    cdef int sort_by_degree(self) except -1:
        cdef int index, origin, degree
        self.degree_starts.assign(self.size + 1, 0)
        for index in range(self.size):
            origin = self.neighbours[index] = self.origins[index]
            self.degree_starts[self.degrees[origin] + 1] += 1
        for degree in range(self.size):
            self.degree_starts[degree + 1] += self.degree_starts[degree]
        for index in range(self.size):
            origin = self.neighbours[index]
            self.origins[self.degree_starts[self.degrees[origin]]] = origin
            self.degree_starts[self.degrees[origin]] += 1
        return 0

    cdef int peel(self, Graph parent, const Word* vertices) except -1:
        """Fill the order from its end, each time with the vertex of highest degree among those left."""
        cdef int last, index, origin, count, key, highest
        cdef int* origins = self.origins.data()
        cdef int* places = self.places.data()
        cdef int* degrees = self.degrees.data()
        cdef int* neighbours = self.neighbours.data()
        self.unplaced.assign(vertices, vertices + parent.words)
        for index in range(self.size):
            places[origins[index]] = index
        for last in range(self.size - 1, 0, -1):
            highest = 0
            for index in range(last + 1):
                key = degrees[origins[index]] << 16 | origins[index]
                highest = max(highest, key)
            origin = highest & 0xFFFF
            places[origins[last]] = places[origin]
            origins[places[origin]] = origins[last]
            origins[last] = origin
            remove(self.unplaced.data(), origin)
            count = list_common(parent.row(origin), self.unplaced.data(), parent.words, neighbours)
            for index in range(count):
                degrees[neighbours[index]] -= 1
        return 0
