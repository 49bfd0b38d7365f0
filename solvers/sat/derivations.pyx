"""The oracle's trace, kept in memory as a graph and trimmed on the way out.

A derivation is written only when something that the certificate needs depends on it, and then once.
Holders are counted: the oracle's clause is one, and so is each unwritten lemma that cites it. With its
last holder an unwritten derivation vanishes, and a written one is deleted from the certificate.

The oracle's root assignments become the certificate's facts, so no lemma has to cite a unit.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy
from libcpp.vector cimport vector

from msformats.proof cimport ProofWriter
from msformats.formula cimport int128_t

# Past this the trace is written untrimmed, so that memory stays bounded in a long search.
cdef uint64_t MOST_STORED_WORDS = 10_000_000
cdef size_t DELETIONS_A_LINE = 256


cdef inline int128_t wide_at(uint32_t* words) noexcept:
    cdef int128_t value = 0
    cdef int part
    for part in range(4):
        value |= <int128_t>words[part] << (32 * part)
    return value


@cython.final
cdef class Derivations:
    def __init__(self, ProofWriter proof):
        """Without a writer nothing is kept."""
        self.proof = proof

    def __dealloc__(self):
        cdef size_t index
        for index in range(self.nodes.size()):
            free(self.nodes[index].words)

    cdef Handle given(self, int64_t id) except? 0:
        """A clause that the certificate has already. Like those below, it comes with one holder."""
        if id < GIVEN:
            return id | GIVEN
        cdef Handle handle = self.adopted(id)
        self.hold(handle)
        return handle

    cdef Handle adopted(self, int64_t id) except? 0:
        """One that the caller has just written, to be deleted with its last holder."""
        if self.proof is None:
            return GIVEN
        cdef Handle handle = self.allocate(0, 0)
        self.nodes[handle].id = id
        return handle

    cdef Handle step(self, Rule rule, void* data, size_t words, vector[Handle]& hints) except? 0:
        if self.proof is None:
            return GIVEN
        if self.stored_words > MOST_STORED_WORDS:
            self.spill()
        cdef Handle hint, handle = self.allocate(words, hints.size())
        self.nodes[handle].rule = rule
        memcpy(self.nodes[handle].words, data, words * sizeof(uint32_t))
        memcpy(self.nodes[handle].words + words, hints.data(), hints.size() * sizeof(Handle))
        for hint in hints:
            self.hold(hint)
        return handle

    cdef Handle lemma(self, vector[int]& literals, vector[Handle]& hints) except? 0:
        return self.step(LEMMA, literals.data(), literals.size(), hints)

    cdef Handle count(self, int counter, int left, int right) except? 0:
        cdef int[3] words = [counter, left, right]
        cdef vector[Handle] no_hints
        return self.step(COUNT, words, 3, no_hints)

    cdef int fact(self, Handle reason) except -1:
        """Note a clause that is unit or false under the facts so far."""
        if self.proof is None or (not self.unwritten_facts.empty() and self.unwritten_facts.back() == reason):
            return 0
        self.hold(reason)
        self.unwritten_facts.push_back(reason)
        return 0

    cpdef int release(self, Handle handle) except -1:
        self.orphans.push_back(handle)
        return self.release_orphans()

    cpdef int write_facts(self) except -1:
        """Bring the certificate's facts up to the oracle's. Any step that relies on them comes after."""
        cdef size_t position = 0, total = self.unwritten_facts.size()
        cdef int64_t id
        while position < total:
            self.write_with_ancestors(self.unwritten_facts[position])
            self.proof.begin("unit")
            while position < total and self.id_of(self.unwritten_facts[position]):
                self.proof.cite(self.id_of(self.unwritten_facts[position]))
                self.orphans.push_back(self.unwritten_facts[position])
                position += 1
            self.proof.end_list()
        self.unwritten_facts.clear()
        self.release_orphans()
        if self.dead_ids.size() >= DELETIONS_A_LINE:
            self.proof.begin("delete")
            for id in self.dead_ids:
                self.proof.number(id)
            self.proof.end_list()
            self.dead_ids.clear()
        return 0

    cpdef int64_t write(self, Handle handle) except -1:
        """Make sure that the certificate has the clause, and return its id."""
        if self.proof is None:
            return 0
        self.write_facts()
        self.write_with_ancestors(handle)
        return self.id_of(handle)

    cdef Handle allocate(self, size_t data_count, size_t hint_count) except? 0:
        cdef size_t size = data_count + hint_count
        cdef Derivation node = Derivation(0, 1, data_count, hint_count, LEMMA, NULL)
        cdef Handle handle
        if self.free_handles.empty():
            self.free_handles.push_back(self.nodes.size())
            self.nodes.push_back(node)
        if size:
            node.words = <uint32_t*>malloc(size * sizeof(uint32_t))
            if node.words == NULL:
                raise MemoryError
        self.stored_words += size
        handle = self.free_handles.back()
        self.free_handles.pop_back()
        self.nodes[handle] = node
        return handle

    cdef int write_with_ancestors(self, Handle handle) except -1:
        cdef Derivation* node
        cdef size_t position, depth
        self.path.push_back(handle)
        while not self.path.empty():
            handle, depth = self.path.back(), self.path.size()
            if not self.id_of(handle):
                node = &self.nodes[handle]
                for position in range(node.data_count, node.data_count + node.hint_count):
                    if not self.id_of(node.words[position]):
                        self.path.push_back(node.words[position])
                if self.path.size() > depth:
                    continue
                self.write_step(handle)
            self.path.pop_back()
        return 0

    cdef int write_step(self, Handle handle) except -1:
        cdef Derivation* node = &self.nodes[handle]
        cdef size_t position
        if node.rule == LEMMA:
            self.write_lemma(node)
        elif node.rule == SUM:
            self.write_sum(node)
        else:
            node.id = self.proof.begin_adding("count", 1)
            for position in range(3):
                self.proof.number(node.words[position])
            self.proof.end_line()
        self.drop_words(node)
        return self.release_orphans()

    cdef int write_lemma(self, Derivation* node) except -1:
        cdef size_t position
        node.id = self.proof.begin_adding("lemma", 1)
        for position in range(node.data_count):
            self.proof.literal(<int>node.words[position])
        self.proof.number(0)
        for position in range(node.data_count, node.data_count + node.hint_count):
            self.proof.cite(self.id_of(node.words[position]))
        return self.proof.end_list()

    cdef int write_sum(self, Derivation* node) except -1:
        cdef ProofWriter proof = self.proof
        cdef size_t position
        node.id = proof.begin_adding("sum", 1)
        proof.wide(wide_at(node.words))
        for position in range(node.hint_count):
            proof.wide(wide_at(node.words + 4 + 4 * position))
            proof.cite(self.id_of(node.words[node.data_count + position]))
        proof.number(0)
        for position in range(4 + 4 * node.hint_count, node.data_count, 5):
            proof.wide(wide_at(node.words + position))
            proof.literal(<int>node.words[position + 4])
        return proof.end_list()

    cdef int drop_words(self, Derivation* node) except -1:
        cdef size_t position
        for position in range(node.data_count, node.data_count + node.hint_count):
            if not node.words[position] & GIVEN:
                self.orphans.push_back(node.words[position])
        self.stored_words -= node.data_count + node.hint_count
        free(node.words)
        node.words = NULL
        node.data_count = node.hint_count = 0
        return 0

    cdef int release_orphans(self) except -1:
        cdef Handle handle
        cdef Derivation* node
        while not self.orphans.empty():
            handle = self.orphans.back()
            self.orphans.pop_back()
            if handle & GIVEN:
                continue
            node = &self.nodes[handle]
            node.holders -= 1
            if node.holders == 0:
                if node.id:
                    self.dead_ids.push_back(node.id)
                self.drop_words(node)
                self.free_handles.push_back(handle)
        return 0

    cdef int spill(self) except -1:
        cdef Handle handle
        self.write_facts()
        for handle in range(self.nodes.size()):
            if self.nodes[handle].holders:
                self.write_with_ancestors(handle)
        return 0
