"""Turns the moves of the search into certificate steps. A search without a proof has no `Log`.

Inconsistent subsets are only noted as they are found, and written if the node is pruned.
"""

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from msformats.proof cimport ProofWriter


@cython.final
cdef class Log:
    def __init__(self, ProofWriter proof, variables):
        """`variables` are the instance's numbers for the search's variables 1, 2, ..."""
        self.proof = proof
        self.names.assign(2, 0)
        for variable in variables:
            self.names.push_back(-variable)
            self.names.push_back(variable)

    cdef int assume(self, int literal) except -1:
        self.scope_ids.push_back(self.proof.next_id)
        self.proof.begin(b"assume")
        self.proof.literal(self.names[literal])
        return self.proof.end_list()

    cdef int refute_assumption(self) except -1:
        """Close the innermost scope, and make the opposite of its assumption a fact."""
        self.proof.next_id = self.scope_ids.back()
        self.scope_ids.pop_back()
        cdef int64_t clause = self.proof.begin_adding(b"end", 1)
        self.proof.end_line()
        return self.single(b"unit", clause)

    cdef int harden(self, int literal, int64_t unit) except -1:
        """Make a literal a fact: the noted subsets and its unit clause refute its negation."""
        self.assume(literal ^ 1)
        self.write_subsets()
        self.single(b"false", unit)
        return self.refute_assumption()

    cdef int single(self, const char* rule, int64_t clause) except -1:
        """Write `unit` or `false` for one clause."""
        self.proof.begin(rule)
        self.proof.cite(clause)
        return self.proof.end_list()

    cdef int fold(self, int64_t into, int64_t clause) except -1:
        self.proof.begin(b"fold")
        self.proof.cite(into)
        self.proof.cite(clause)
        return self.proof.end_line()

    cdef int cancel(self, uint64_t weight, int64_t unit, int64_t opposite) except -1:
        self.proof.begin(b"core")
        self.proof.number(weight)
        self.proof.cite(unit)
        self.proof.cite(opposite)
        return self.proof.end_list()

    cdef int64_t resolve(
        self, uint64_t weight, int pivot, int64_t first, int64_t second, int added
    ) except -1:
        """Return the id of the resolvent. The compensation clauses have the next ones."""
        cdef int64_t resolvent = self.proof.begin_adding(b"msres", added)
        self.proof.number(weight)
        self.proof.literal(self.names[pivot])
        self.proof.cite(first)
        self.proof.cite(second)
        self.proof.end_line()
        return resolvent

    cdef int64_t imply(self, uint64_t weight, int* literals, int size, vector[int64_t]& hints) except -1:
        cdef int64_t hint, conclusion = self.proof.begin_adding(b"imply", 1)
        cdef int position
        self.proof.number(weight)
        for position in range(size):
            self.proof.literal(self.names[literals[position]])
        self.proof.number(0)
        for hint in hints:
            self.proof.cite(hint)
        self.proof.end_list()
        return conclusion

    cdef int note_subset(self, uint64_t weight, vector[int64_t]& hints) except -1:
        self.subsets.push_back(<int64_t>weight)
        self.subsets.insert(self.subsets.end(), hints.begin(), hints.end())
        self.subsets.push_back(0)
        return 0

    cdef int write_subsets(self) except -1:
        cdef int64_t* word = self.subsets.data()
        cdef int64_t* stop = word + self.subsets.size()
        while word != stop:
            self.proof.begin(b"core")
            self.proof.number(<uint64_t>word[0])
            word += 1
            while word[0]:
                if word[0] > 0:
                    self.proof.cite(word[0])
                elif word[0] == END_OF_PROBE:
                    self.proof.word(b"]")
                else:
                    self.proof.word(b"[")
                    self.proof.literal(self.names[-word[0]])
                word += 1
            word += 1
            self.proof.end_list()
        return 0
