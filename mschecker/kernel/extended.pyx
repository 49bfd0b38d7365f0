"""The extended dialect: one method a rule, as in reference/extended.py."""

cimport cython
from libc.stdint cimport UINT64_MAX, uint32_t, uint64_t
from libcpp.algorithm cimport binary_search
from libcpp.vector cimport vector

from mschecker.kernel.calculus cimport (
    Literal, Weight, compensation, decoded, joined, make_clause, normalise, plus
)
from mschecker.kernel.instance cimport CompiledInstance
from mschecker.kernel.linear cimport LinearRules
from mschecker.kernel.state cimport Hint
from mschecker.kernel.store cimport INEQUALITY, literals_of
from mschecker.kernel.words cimport A_VARIABLE, AN_INDEX, Cursor, past_digits

from mschecker import faults, limits
from mschecker.faults import fault
from mschecker.numerals import integer

cdef Weight HARD = UINT64_MAX
cdef uint64_t MAX_DEFINED_VARIABLE = limits.MAX_DEFINED_VARIABLE
cdef uint64_t MAX_STEP_LITERALS = limits.MAX_STEP_LITERALS

# Half of a counter. Its k-th output is `first` + 2 (k - 1).
cdef struct Side:
    Literal first
    uint32_t size
    uint32_t counter  # Its place among the counters, unless it is a single literal.

cdef struct Counter:
    Side whole
    Side a
    Side b


cdef inline void put_in_order(Hint* hint) noexcept:
    if hint.weight == HARD:
        normalise(literals_of(hint.clause), hint.clause.size)


cdef inline bint contains(Hint* hint, Literal literal) noexcept:
    cdef Literal* literals = literals_of(hint.clause)
    return binary_search(literals, literals + hint.clause.size, literal)


@cython.final
cdef class ExtendedReplay(LinearRules):
    cdef CompiledInstance instance
    cdef bint minsat
    cdef vector[Counter] counters  # In the order of their variables.
    cdef vector[Literal] clause, first, second  # Scratch space.

    def __init__(self, CompiledInstance instance, int version, bint minsat):
        cdef size_t index
        cdef Weight weight
        cdef vector[size_t] defined
        self.instance, self.minsat = instance, minsat
        self.words.variables, self.words.version = instance.variables, version
        for index in range(instance.weights.size()):
            instance.copy_clause(index, self.clause)
            weight = instance.weights[index]
            if minsat and weight != HARD:
                if self.clause.empty():
                    weight = 0
                elif self.clause.size() == 1:
                    self.clause[0] ^= 1
                else:
                    defined.push_back(index)
                    self.clause.assign(1, <Literal>(2 * (instance.variables + defined.size())))
            self.add(self.clause, weight)
        for index in defined:
            instance.copy_clause(index, self.clause)
            self.add_definition()
        self.load_inequalities(instance.inequalities)

    cdef int add_definition(self) except -1:
        """The next variable is the disjunction of `clause`. It sorts after every other."""
        cdef size_t place
        self.words.variables += 1
        self.clause.push_back(2 * self.words.variables)
        self.add(self.clause, HARD)
        self.first.assign(2, <Literal>(2 * self.words.variables + 1))
        for place in range(self.clause.size() - 1):
            self.first[0] = self.clause[place] ^ 1
            self.add(self.first, HARD)
        return 0

    cdef int apply(self) except -1:
        # Counters that double in size reach the limit on variables before any memory is asked for.
        if self.words.names(b"counter"):
            self.counter()
            return self.words.finish()
        if self.words.variables > self.covered:
            self.cover(self.words.variables)
        if self.words.names(b"amo"):
            self.amo()
        elif self.words.names(b"core"):
            self.core()
        elif self.words.names(b"lemma"):
            self.lemma()
        elif self.words.names(b"msres"):
            self.msres()
        elif self.words.names(b"unit"):
            self.unit()
        elif self.names_new_rule(b"sum"):
            self.sum()
        elif self.words.names(b"assume"):
            self.assume()
        elif self.words.names(b"end"):
            self.end()
        elif self.words.names(b"false"):
            self.false_()
        elif self.words.names(b"count"):
            self.count()
        elif self.words.names(b"delete"):
            self.delete_()
        elif self.words.names(b"imply"):
            self.imply()
        elif self.words.names(b"fold"):
            self.fold()
        elif self.words.names(b"define"):
            self.define()
        elif self.words.names(b"move"):
            self.move()
        elif self.words.names(b"split"):
            self.split()
        elif self.words.names(b"model"):
            self.model()
        elif self.names_new_rule(b"objective"):
            self.objective()
        elif self.names_new_rule(b"clique"):
            self.clique()
        elif self.names_new_rule(b"cutoff"):
            self.cutoff()
        else:
            raise fault(faults.EXPECTED, faults.EXTENDED_RULE, self.words.word())
        return self.words.finish()

    # The parts of a step.

    cdef inline bint names_new_rule(self, const char* rule) except -1:
        if not self.words.names(rule):
            return False
        if self.words.version < 2:
            raise fault(faults.NEEDS_VERSION_2, "this rule")
        return True

    cdef uint64_t new_variable(self) except 0:
        cdef uint64_t stated
        if not self.scopes.empty():
            raise fault(faults.IN_SCOPE)
        stated = self.words.natural(A_VARIABLE)
        if stated != self.words.variables + 1:
            raise fault(faults.NOT_NEXT_VARIABLE, stated, self.words.variables + 1)
        return stated

    cdef int read_soft(self, Hint* hint) except -1:
        self.read_hint(hint)
        if hint.weight == HARD:
            raise fault(faults.NOT_SOFT, hint.id)
        return 0

    cdef Counter* read_counter(self, bint marked) except NULL:
        """A counter's first variable, after a # if `marked`."""
        cdef Cursor word = self.words.cursor
        cdef uint64_t variable
        cdef Cursor following = past_digits(word + marked, &variable)
        cdef size_t low = 0, high = self.counters.size(), middle
        if following == NULL:
            variable = max(0, min(integer(self.words.word()[marked:]) or 0, UINT64_MAX))
        else:
            self.words.cursor = following
        while low < high:
            middle = (low + high) // 2
            if self.counters[middle].whole.first >> 1 < variable:
                low = middle + 1
            else:
                high = middle
        if low == self.counters.size() or self.counters[low].whole.first >> 1 != variable:
            raise fault(faults.EXPECTED, faults.A_COUNTER, self.words.word_at(word))
        return &self.counters[low]

    cdef Side read_side(self) except *:
        if self.words.cursor[0] == c"#":
            return self.read_counter(True).whole
        return Side(self.words.literal(), 1, 0)

    cdef int compensate(
        self, Literal pivot, vector[Literal]& own, vector[Literal]& other, Weight weight
    ) except -1:
        cdef size_t place
        for place in range(other.size()):
            if compensation(self.clause, pivot, own, other, place):
                self.add(self.clause, weight)
        return 0

    # The rules.

    cdef int model(self) except -1:
        self.best_cost = min(self.best_cost, self.instance.cost(self.words.word(), self.minsat))
        self.upper_bound = min(self.upper_bound, self.best_cost)
        return 0

    cdef int msres(self) except -1:
        cdef Hint a, b
        self.new_id()
        cdef Weight weight = self.words.weight()
        cdef Literal pivot = self.words.literal()
        self.read_hint(&a)
        self.read_hint(&b)
        if a.clause.size == INEQUALITY or b.clause.size == INEQUALITY:
            raise fault(faults.NOT_A_CLAUSE, a.id if a.clause.size == INEQUALITY else b.id)
        put_in_order(&a)
        put_in_order(&b)
        if not contains(&a, pivot):
            raise fault(faults.NO_PIVOT, decoded(pivot), a.id)
        if not contains(&b, pivot ^ 1):
            raise fault(faults.NO_PIVOT, -decoded(pivot), b.id)
        if a.weight == HARD and b.weight == HARD:
            raise fault(faults.BOTH_HARD)
        self.pay(&a, weight)
        self.pay(&b, weight)
        self.open_literals(a.clause, self.first, pivot)
        self.open_literals(b.clause, self.second, pivot ^ 1)
        cdef size_t count = self.second.size() * (a.weight != HARD) + self.first.size() * (b.weight != HARD)
        if count * (self.first.size() + self.second.size()) > MAX_STEP_LITERALS:
            raise fault(faults.TOO_MANY_LITERALS)
        if joined(self.clause, self.first, self.second.data(), self.second.size()):
            self.add(self.clause, weight)
        if a.weight != HARD:
            self.compensate(pivot, self.first, self.second, weight)
        if b.weight != HARD:
            self.compensate(pivot ^ 1, self.second, self.first, weight)
        return 0

    cdef int split(self) except -1:
        cdef Hint premise
        self.new_id()
        cdef Weight weight = self.words.weight()
        cdef Literal literal = self.words.literal()
        self.read_soft(&premise)
        self.pay(&premise, weight)
        self.open_literals(premise.clause, self.first, 0)
        for _ in range(2):
            if joined(self.clause, self.first, &literal, 1):
                self.add(self.clause, weight)
            literal ^= 1
        return 0

    cdef int lemma(self) except -1:
        self.new_id()
        self.words.literals(self.clause, c"0")
        self.read_hints(probes=True, soft=False)
        self.require_heavy()
        # Sorting would cost more than all the rest, so it waits for an `msres` that needs the order.
        if not self.refute(self.clause) or self.clause.size() <= 2 or self.journal is not None:
            make_clause(self.clause)
        return self.add(self.clause, HARD)

    cdef int core(self) except -1:
        cdef Weight weight = self.words.weight()
        self.read_hints(probes=True, soft=False)
        self.clause.clear()
        self.refute(self.clause)
        self.pay_each_once(weight)
        self.lower_bound = plus(self.lower_bound, weight)
        return 0

    cdef int imply(self) except -1:
        self.new_id()
        cdef Weight weight = self.words.weight()
        self.words.literals(self.clause, c"0")
        self.read_hints(probes=True, soft=False)
        self.refute(self.clause)
        self.pay_each_once(weight)
        make_clause(self.clause)
        return self.add(self.clause, weight)

    cdef int fold(self) except -1:
        cdef Hint a, b
        cdef Literal literal
        self.read_soft(&a)
        self.read_soft(&b)
        if a.id == b.id:
            raise fault(faults.SAME_CLAUSE, a.id)
        self.open_literals(b.clause, self.clause, 0)
        for literal in self.clause:
            if not contains(&a, literal):
                raise fault(faults.NOT_SUBSET, decoded(literal), b.id, a.id)
        if a.clause.size:
            self.set_weight(a.clause, plus(a.weight, b.weight))
        else:
            self.lower_bound = plus(self.lower_bound, b.weight)
        return self.set_weight(b.clause, 0)

    cdef int unit(self) except -1:
        self.read_hints(probes=False, soft=False)
        self.require_heavy()
        if self.walk(self.hints.data(), self.hints.data() + self.hints.size()):
            self.lower_bound = HARD
        return 0

    cdef int false_(self) except -1:
        cdef Hint hint
        cdef Literal literal
        self.read_hints(probes=False, soft=True)
        for hint in self.hints:
            for literal in literals_of(hint.clause)[:hint.clause.size]:
                if not self.is_true[literal ^ 1]:
                    raise fault(faults.NOT_FALSE, hint.id, decoded(literal))
            self.lower_bound = plus(self.lower_bound, hint.clause.weight)
            self.set_weight(hint.clause, 0)
        return 0

    cdef int amo(self) except -1:
        cdef Hint hint
        cdef Literal literal
        cdef size_t count
        self.new_id()
        cdef Weight weight = self.words.weight()
        self.read_hints(probes=False, soft=True)
        if self.hints.empty():
            raise fault(faults.NO_CLAUSES)
        self.clause.clear()
        for hint in self.hints:
            count = 0
            for literal in literals_of(hint.clause)[:hint.clause.size]:
                if not self.is_true[literal ^ 1]:
                    self.clause.push_back(literal)
                    count += 1
            if count != 1:
                raise fault(faults.NOT_ONE_OPEN, hint.id, count)
        self.require_exclusive(self.clause.data(), self.clause.size())
        self.pay_all(weight)
        for _ in range(self.hints.size() - 1):
            self.lower_bound = plus(self.lower_bound, weight)
        make_clause(self.clause)
        return self.add(self.clause, weight)

    cdef int define(self) except -1:
        self.new_id()
        if self.new_variable() > MAX_DEFINED_VARIABLE:
            raise fault(faults.TOO_MANY_VARIABLES)
        self.words.literals(self.clause, c"0")
        make_clause(self.clause)
        return self.add_definition()

    cdef int counter(self) except -1:
        cdef Literal first = 2 * self.new_variable() + 1
        cdef Side a = self.read_side()
        cdef Side b = self.read_side()
        if self.words.variables + a.size + b.size > MAX_DEFINED_VARIABLE:
            raise fault(faults.TOO_MANY_VARIABLES)
        self.counters.push_back(Counter(Side(first, a.size + b.size, self.counters.size()), a, b))
        self.words.variables += a.size + b.size
        return 0

    cdef int count(self) except -1:
        self.new_id()
        cdef Counter* counter = self.read_counter(False)
        cdef uint64_t i = self.words.natural(AN_INDEX)
        cdef uint64_t j = self.words.natural(AN_INDEX)
        if i > counter.a.size or j > counter.b.size or i + j == 0:
            raise fault(faults.BAD_COUNT, counter.a.size, counter.b.size)
        self.clause.clear()
        if i:
            self.clause.push_back((counter.a.first + 2 * (i - 1)) ^ 1)
        if j:
            self.clause.push_back((counter.b.first + 2 * (j - 1)) ^ 1)
        self.clause.push_back(counter.whole.first + 2 * (i + j - 1))
        make_clause(self.clause)
        return self.add(self.clause, HARD)

    cdef int move(self) except -1:
        cdef size_t place
        self.new_id()
        cdef Weight weight = self.words.weight()
        cdef Side whole = self.read_counter(False).whole
        self.read_hints(probes=False, soft=True)
        if self.hints.size() != whole.size:
            raise fault(faults.LEAF_COUNT, whole.size, self.hints.size())
        self.require_leaves(whole)
        self.pay_all(weight)
        for place in range(whole.size):
            self.clause.assign(1, <Literal>((whole.first + 2 * place) ^ 1))
            self.add(self.clause, weight)
        return 0

    cdef int require_leaves(self, Side side) except -1:
        cdef vector[Side] pending
        cdef Hint hint
        pending.push_back(side)
        for hint in self.hints:
            side = pending.back()
            pending.pop_back()
            while side.size > 1:
                pending.push_back(self.counters[side.counter].b)
                side = self.counters[side.counter].a
            if hint.clause.size != 1 or literals_of(hint.clause)[0] != side.first ^ 1:
                raise fault(faults.NOT_LEAF, hint.id, -decoded(side.first))
        return 0

    cdef int assume(self) except -1:
        self.words.literals(self.clause, c"0")
        return self.open_scope(self.clause)

    cdef int end(self) except -1:
        if self.scopes.empty():
            raise fault(faults.NO_SCOPE)
        if self.lower_bound < self.upper_bound:
            raise fault(faults.NOT_REFUTED, self.lower, self.upper)
        self.close_scope(self.clause)
        self.new_id()
        make_clause(self.clause)
        return self.add(self.clause, HARD)

    cdef int delete_(self) except -1:
        cdef Hint hint
        while not self.words.skip(c"0"):
            self.read_hint(&hint)
            if not self.scopes.empty() and hint.id < self.scopes.back().first_id:
                raise fault(faults.OUTER_CLAUSE, hint.id)
            self.store.remove(hint.id)
        return 0
