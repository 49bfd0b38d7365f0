"""The classic dialect: max-resolution and split on a pool of clauses, as in reference/classic.py."""

cimport cython
from cython.operator cimport dereference
from libc.stdint cimport UINT64_MAX, uint64_t
from libcpp.algorithm cimport lower_bound
from libcpp.vector cimport vector

from mschecker.kernel.calculus cimport (
    Literal, Weight, as_number, compensation, decoded, decoded_clause, joined, make_clause, plus
)
from mschecker.kernel.instance cimport CompiledInstance
from mschecker.kernel.words cimport Cursor, Steps, past_blanks

from mschecker import faults, limits
from mschecker.faults import fault

cdef Weight HARD = UINT64_MAX
cdef uint64_t MAX_STEP_LITERALS = limits.MAX_STEP_LITERALS

cdef struct Entry:
    uint64_t hash  # 0 in a free slot.
    Weight weight
    size_t start  # In the arena: the size, then the literals.


@cython.final
cdef class Pool:
    """Weights by clause, in a hash table that sheds its spent clauses whenever it is rebuilt."""

    cdef vector[Entry] table
    cdef vector[Literal] arena
    cdef size_t used

    def __cinit__(self):
        self.table.resize(8)

    cdef Entry* entry(self, vector[Literal]& clause) except NULL:
        """Made with weight 0 if it is new. Valid until the next call."""
        cdef uint64_t hash = 1
        cdef Literal literal
        cdef Entry* entry
        if 2 * self.used >= self.table.size():
            self.rebuild()
        for literal in clause:
            hash = (hash + literal) * 0x9E3779B97F4A7C15ULL
            hash ^= hash >> 32
        hash |= 1ULL << 63
        cdef size_t mask = self.table.size() - 1
        cdef size_t place = hash & mask
        while self.table[place].hash:
            entry = &self.table[place]
            if entry.hash == hash and self.is_stored_at(clause, entry.start):
                return entry
            place = (place + 1) & mask
        self.table[place] = Entry(hash, 0, self.arena.size())
        self.used += 1
        self.arena.push_back(clause.size())
        self.arena.insert(self.arena.end(), clause.begin(), clause.end())
        return &self.table[place]

    cdef bint is_stored_at(self, vector[Literal]& clause, size_t start) noexcept:
        cdef size_t place
        if self.arena[start] != clause.size():
            return False
        for place in range(clause.size()):
            if self.arena[start + 1 + place] != clause[place]:
                return False
        return True

    cdef int rebuild(self) except -1:
        cdef vector[Entry] table
        cdef Entry entry
        cdef size_t place, size = 8, needed = 0
        self.used = 0
        for entry in self.table:
            if entry.weight:
                self.used += 1
                needed += 1 + self.arena[entry.start]
        while size < 3 * self.used:
            size *= 2
        table.resize(size)
        for entry in self.table:
            if entry.weight:
                place = entry.hash & (size - 1)
                while table[place].hash:
                    place = (place + 1) & (size - 1)
                table[place] = entry
        self.table.swap(table)
        # Copying must be paid for by the waste, or one long clause would be copied every few steps.
        return self.compact() if self.arena.size() > 2 * needed else 0

    cdef int compact(self) except -1:
        cdef vector[Literal] arena
        cdef vector[Literal].iterator stored
        cdef size_t place
        for place in range(self.table.size()):
            if self.table[place].hash:
                stored = self.arena.begin() + self.table[place].start
                self.table[place].start = arena.size()
                arena.insert(arena.end(), stored, stored + 1 + dereference(stored))
        self.arena.swap(arena)
        return 0


@cython.final
cdef class Premise:
    cdef Weight weight  # As written.
    cdef vector[Literal] written  # Its distinct literals in written order.
    cdef vector[Literal] clause
    cdef vector[char] seen

    cdef size_t place_of(self, Literal literal) noexcept:
        return lower_bound(self.clause.begin(), self.clause.end(), literal) - self.clause.begin()

    cdef bint has(self, Literal literal) noexcept:
        cdef size_t place = self.place_of(literal)
        return place < self.clause.size() and self.clause[place] == literal

    cdef int drop_repeats(self) except -1:
        cdef size_t place, kept = 0
        cdef Literal literal
        self.seen.assign(self.clause.size(), <char>False)
        for literal in self.written:
            place = self.place_of(literal)
            if not self.seen[place]:
                self.seen[place] = True
                self.written[kept] = literal
                kept += 1
        self.written.resize(kept)
        return 0

    cdef int drop(self, Literal pivot) except -1:
        cdef size_t place = 0
        while self.written[place] != pivot:
            place += 1
        self.written.erase(self.written.begin() + place)
        return 0

    cdef tuple shown(self):
        return decoded_clause(self.clause.data(), self.clause.size())


@cython.final
cdef class ClassicReplay(Steps):
    cdef Pool pool
    cdef Weight lower_bound
    cdef Premise first, second
    cdef vector[Literal] product
    cdef vector[unsigned char] spaced

    upper = best = float("inf")
    depth = 0

    def __init__(self, CompiledInstance instance):
        cdef size_t index
        self.pool, self.first, self.second = Pool(), Premise(), Premise()
        self.words.variables = instance.variables
        for index in range(instance.weights.size()):
            instance.copy_clause(index, self.product)
            self.add_product(instance.weights[index])

    @property
    def lower(self):
        return as_number(self.lower_bound)

    def drop_scopes(self):
        """This dialect has none."""

    cdef int space_out(self) except -1:
        """Read on from a copy of the line with blanks around <, | and >. Returns how many | it has."""
        cdef Cursor cursor = self.words.cursor
        cdef size_t length = 0
        cdef int bars = 0
        cdef unsigned char letter
        cdef unsigned char* copy
        while cursor[length] != c"\n":
            length += 1
        if self.spaced.size() <= 3 * length:
            self.spaced.resize(3 * length + 1)
        copy = self.spaced.data()
        for letter in cursor[:length + 1]:
            if letter == c"<" or letter == c"|" or letter == c">":
                copy[0], copy[1], copy[2] = c" ", letter, c" "
                copy += 3
                bars += letter == c"|"
            else:
                copy[0] = letter
                copy += 1
        self.words.cursor = past_blanks(self.spaced.data())
        return bars

    cdef int apply(self) except -1:
        cdef bint named = self.space_out() > 1
        cdef bint resolves = self.words.names(b"msres")
        if not resolves and not self.words.names(b"split"):
            raise fault(faults.EXPECTED, faults.CLASSIC_RULE, self.words.word())
        self.words.expect(c"<")
        self.read_premise(self.first, c"|")
        return self.resolve(named) if resolves else self.split()

    cdef int resolve(self, bint named) except -1:
        cdef Literal name = 0
        if named:
            name = self.words.literal()
            self.words.expect(c"|")
        self.read_premise(self.second, c">")
        self.words.finish()
        cdef Literal pivot = self.named_pivot(name) if named else self.first_pivot()
        cdef Weight weight = min(self.first.weight, self.second.weight)
        self.pay(self.first, weight)
        self.pay(self.second, weight)
        self.first.drop(pivot)
        self.second.drop(pivot ^ 1)
        cdef size_t size = self.first.written.size() + self.second.written.size()
        if weight != HARD and size * size > MAX_STEP_LITERALS:
            raise fault(faults.TOO_MANY_LITERALS)
        if joined(self.product, self.first.written, self.second.written.data(), self.second.written.size()):
            self.add_product(weight)
        if weight != HARD:
            self.compensate(pivot, self.first, self.second, weight)
            self.compensate(pivot ^ 1, self.second, self.first, weight)
        return 0

    cdef Literal named_pivot(self, Literal name) except 0:
        cdef Literal pivot
        for pivot in (name, name ^ 1):
            if self.first.has(pivot) and self.second.has(pivot ^ 1):
                return pivot
        raise fault(faults.BAD_PIVOT, decoded(name))

    cdef Literal first_pivot(self) except 0:
        cdef Literal pivot
        for pivot in self.first.written:
            if self.second.has(pivot ^ 1):
                return pivot
        raise fault(faults.NO_CLASH)

    cdef int compensate(self, Literal pivot, Premise own, Premise other, Weight weight) except -1:
        cdef size_t place
        for place in range(other.written.size()):
            if compensation(self.product, pivot, own.written, other.written, place):
                self.add_product(weight)
        return 0

    cdef int split(self) except -1:
        cdef Literal literal = self.words.literal()
        self.words.expect(c">")
        self.words.finish()
        self.pay(self.first, self.first.weight)
        for _ in range(2):
            if joined(self.product, self.first.clause, &literal, 1):
                self.add_product(self.first.weight)
            literal ^= 1
        return 0

    cdef int read_premise(self, Premise premise, unsigned char closer) except -1:
        premise.weight = HARD if self.words.skip_either_case(c"h") else self.words.weight()
        self.words.literals(premise.written, closer)
        premise.clause = premise.written
        make_clause(premise.clause)
        if premise.clause.size() < premise.written.size():
            premise.drop_repeats()
        cdef Weight held = self.pool.entry(premise.clause).weight
        if held < premise.weight:
            message = faults.NOT_HARD_IN_POOL if premise.weight == HARD else faults.NOT_IN_POOL
            raise fault(message, premise.shown(), premise.weight, held)
        if self.journal is not None:
            self.journal.append((False, None, premise.shown(), as_number(held)))
        return 0

    cdef int pay(self, Premise premise, Weight weight) except -1:
        cdef Entry* entry = self.pool.entry(premise.clause)
        if entry.weight < weight:
            raise fault(faults.NOT_IN_POOL, premise.shown(), weight, entry.weight)
        if entry.weight != HARD:
            entry.weight -= weight
        return 0

    cdef int add_product(self, Weight weight) except -1:
        cdef Entry* entry
        if self.journal is not None:
            literals = decoded_clause(self.product.data(), self.product.size())
            self.journal.append((True, None, literals, as_number(weight)))
        if self.product.empty():
            self.lower_bound = plus(self.lower_bound, weight)
        if not self.product.empty() or weight == HARD:
            entry = self.pool.entry(self.product)
            entry.weight = plus(entry.weight, weight)
        return 0
