"""What the extended dialect keeps: facts, weights, bounds and scopes; and the walk over hints."""

from libc.stdint cimport UINT64_MAX
from libc.stdlib cimport calloc, free

from mschecker.kernel.calculus cimport as_number, decoded, decoded_clause, normalise, plus
from mschecker.kernel.inequality cimport Inequality
from mschecker.kernel.store cimport INEQUALITY, Binaries, literals_of
from mschecker.kernel.words cimport AN_ID, Cursor, Words, past_digits

from mschecker import faults
from mschecker.faults import fault

cdef Weight HARD = UINT64_MAX
cdef Hint CLOSING_BRACKET = Hint(NULL, 0, HARD)
cdef SavedWeight UNFILLED


cdef inline int read_id(State state, Hint* hint) except -1:
    cdef uint64_t id = state.words.cited_id(state.store.next_id)
    cdef Clause* clause = state.store.find(id)
    if clause == NULL or state.journal is not None:
        report(state, id, clause)
    hint.clause, hint.id, hint.weight = clause, id, clause.weight
    return 0


cdef int report(State state, uint64_t id, Clause* clause) except -1:
    """Apart from `read_id`, so that the compiler inlines that."""
    if clause == NULL:
        raise fault(faults.NOT_LIVE, id)
    if clause.size == INEQUALITY:
        state.journal.append((False, id, *(<Inequality>clause.storage.inequality).listed()))
    else:
        literals = decoded_clause(literals_of(clause), clause.size)
        state.journal.append((False, id, literals, as_number(clause.weight)))
    return 0


cdef inline Hint* new_hint(State state) except NULL:
    """Filled in place: copying a struct whose fields were just written stalls the processor."""
    state.hints.push_back(CLOSING_BRACKET)
    return &state.hints.back()


cdef inline int read_plain_ids(State state, bint soft) except -1:
    """Read on while the hints are absolute ids with nothing to report. The cursor stays in a register."""
    cdef uint64_t id
    cdef Clause* clause
    cdef Hint* hint
    cdef Cursor following, cursor = state.words.cursor
    while c"1" <= cursor[0] <= c"9":
        following = past_digits(cursor, &id)
        if following == NULL:
            break
        clause = state.store.find(id)
        if clause == NULL or (soft and clause.weight == HARD):
            break
        hint, cursor = new_hint(state), following
        hint.clause, hint.id, hint.weight = clause, id, clause.weight
    state.words.cursor = cursor
    return 0


cdef inline int change_weight(State state, Clause* clause, Weight weight) except -1:
    cdef SavedWeight* saved
    cdef size_t depth = state.scopes.size()
    if clause.level <= depth:
        state.saved.push_back(UNFILLED)
        saved = &state.saved.back()
        saved.clause, saved.weight, saved.level = clause, clause.weight, clause.level
        clause.level = depth + 1
    clause.weight = weight
    return 0


cdef inline int charge(State state, Hint* hint, Weight weight) except -1:
    if hint.clause.weight < weight:
        refuse_payment(hint, weight)
    return change_weight(state, hint.clause, hint.clause.weight - weight)


cdef int refuse_payment(Hint* hint, Weight weight) except -1:
    raise fault(faults.OVERSPENT, hint.id, weight, hint.clause.weight)


cdef inline bint propagate_inequality(State state, Clause* slot) except -1:
    return (<Inequality>slot.storage.inequality).propagate(state.is_true, state.trail, state.retractions)


cdef class State(Steps):
    def __cinit__(self):
        self.store = Store()
        self.upper_bound = self.best_cost = UINT64_MAX

    def __dealloc__(self):
        free(self.is_true)

    @property
    def lower(self):
        return as_number(self.lower_bound)

    @property
    def upper(self):
        return as_number(self.upper_bound)

    @property
    def best(self):
        return as_number(self.best_cost)

    @property
    def depth(self):
        return self.scopes.size()

    cdef int cover(self, uint64_t variables) except -1:
        """Fresh zeroed memory costs nothing until it is used, which copying the old would undo."""
        cdef uint64_t covered = max(variables, self.covered + self.covered // 4)
        cdef Literal literal
        free(self.is_true)
        self.is_true, self.covered = <uint8_t*>calloc(covered + 1, 2), 0
        if self.is_true == NULL:
            raise MemoryError
        self.covered = covered
        for literal in self.trail:
            self.is_true[literal] = True
        return 0

    cdef int add(self, vector[Literal]& clause, Weight weight) except -1:
        """The literals must be distinct, and in order unless the clause is hard and has more than two."""
        if self.journal is not None:
            literals = decoded_clause(clause.data(), clause.size())
            self.journal.append((True, self.store.next_id, literals, as_number(weight)))
        if clause.empty():
            self.lower_bound = plus(self.lower_bound, weight)
            weight = HARD if weight == HARD else 0
        return self.store.add(clause.data(), clause.size(), weight, self.scopes.size() + 1)

    cdef int new_id(self) except -1:
        cdef uint64_t stated
        if self.words.skip(c"+"):
            if self.words.version < 2:
                raise fault(faults.NEEDS_VERSION_2, "the relative id +")
            return 0
        stated = self.words.natural(AN_ID)
        if stated != self.store.next_id:
            raise fault(faults.NOT_NEXT_ID, stated, self.store.next_id)
        return 0

    cdef Hint* read_next_hint(self) except NULL:
        cdef Hint* hint = new_hint(self)
        read_id(self, hint)
        return hint

    cdef int read_hint(self, Hint* hint) except -1:
        return read_id(self, hint)

    cdef int read_hints(self, bint probes, bint soft) except -1:
        """Up to the closing 0."""
        cdef Hint* hint
        cdef Words words = self.words
        self.hints.clear()
        while True:
            if self.journal is None:
                read_plain_ids(self, soft)
            if words.skip(c"0"):
                return 0
            hint = new_hint(self)
            if probes and words.skip(c"["):
                hint.id = words.literal()
                while not words.skip(c"]"):
                    read_id(self, new_hint(self))
                new_hint(self)
            else:
                read_id(self, hint)
                if soft and hint.weight == HARD:
                    raise fault(faults.NOT_SOFT, hint.id)

    cdef int open_literals(self, Clause* clause, vector[Literal]& literals, Literal without) except -1:
        cdef Literal literal
        literals.clear()
        for literal in literals_of(clause)[:clause.size]:
            if literal != without and not self.is_true[literal ^ 1]:
                literals.push_back(literal)
        return 0

    cdef int set_weight(self, Clause* clause, Weight weight) except -1:
        return change_weight(self, clause, weight)

    cdef int pay(self, Hint* hint, Weight weight) except -1:
        return 0 if hint.weight == HARD else charge(self, hint, weight)

    cdef int pay_all(self, Weight weight) except -1:
        """The hints are soft. One that is listed twice pays twice."""
        cdef size_t place
        for place in range(self.hints.size()):
            charge(self, &self.hints[place], weight)
        return 0

    cdef int pay_each_once(self, Weight weight) except -1:
        """Weights are positive, so a clause that has paid no longer weighs what it did before the step."""
        cdef size_t place
        cdef Hint* hint
        for place in range(self.hints.size()):
            hint = &self.hints[place]
            if hint.weight != HARD and hint.clause.weight == hint.weight:
                charge(self, hint, weight)
        return 0

    cdef int require_heavy(self) except -1:
        cdef Hint hint
        for hint in self.hints:
            if hint.weight != HARD and plus(self.lower_bound, hint.weight) < self.upper_bound:
                raise fault(faults.NOT_HEAVY, hint.id, self.lower, hint.weight, self.upper)
        return 0

    cdef int require_exclusive(self, const Literal* literals, size_t size) except -1:
        cdef Binaries binaries = self.store.hard_binaries(self.words.variables)
        cdef size_t i, j
        for i in range(size):
            for j in range(i + 1, size):
                if not binaries.has(literals[i] ^ 1, literals[j] ^ 1) and literals[i] != literals[j] ^ 1:
                    raise fault(faults.NO_EXCLUSION, decoded(literals[i]), decoded(literals[j]))
        return 0

    cdef bint make_true(self, Literal literal) except -1:
        """Whether it was false."""
        if self.is_true[literal ^ 1]:
            return True
        if not self.is_true[literal]:
            self.trail.push_back(literal)
            self.is_true[literal] = True
        return False

    cdef int retract(self, size_t fact_count) except -1:
        cdef uint8_t* is_true = self.is_true
        cdef Literal literal
        for literal in self.trail.data()[fact_count:self.trail.size()]:
            is_true[literal] = False
        self.trail.resize(fact_count)
        self.retractions += 1
        return 0

    cdef bint walk(self, Hint* hint, Hint* end) except -1:
        """Whether the hints reach a conflict."""
        cdef uint8_t* is_true = self.is_true
        cdef Hint* opening
        cdef Literal literal, open_sum
        cdef uint32_t open_count, is_open, satisfied
        cdef vector[Literal] left
        while hint < end:
            if hint.clause == NULL:
                opening = hint
                hint += 1
                while hint.clause != NULL:
                    hint += 1
                if self.probe(opening, hint):
                    return True
            elif hint.clause.size == INEQUALITY:
                if propagate_inequality(self, hint.clause):
                    return True
            else:
                # Sums in place of branches, which the processor could not predict.
                open_count = open_sum = satisfied = 0
                for literal in literals_of(hint.clause)[:hint.clause.size]:
                    is_open = is_true[literal ^ 1] ^ 1
                    open_count += is_open
                    open_sum += is_open * literal
                    satisfied |= is_true[literal]
                if open_count == 0:
                    return True
                if not satisfied:
                    if open_count > 1:
                        self.open_literals(hint.clause, left, 0)
                        normalise(left.data(), left.size())
                        raise fault(faults.NOT_UNIT, hint.id, decoded(left[0]), decoded(left[1]))
                    self.trail.push_back(open_sum)
                    is_true[open_sum] = True
            hint += 1
        return False

    cdef bint probe(self, Hint* opening, Hint* closing) except -1:
        cdef Literal literal = opening.id
        cdef size_t fact_count = self.trail.size()
        if self.make_true(literal):
            return False
        if not self.walk(opening + 1, closing):
            raise fault(faults.PROBE_HOLDS, decoded(literal))
        self.retract(fact_count)
        return self.make_true(literal ^ 1)

    cdef bint refute(self, vector[Literal]& conclusion) except -1:
        """Require that the conclusion follows. Returns True only if its literals are distinct."""
        cdef size_t fact_count = self.trail.size()
        cdef bint clash = False
        cdef Literal literal
        for literal in conclusion:
            clash |= State.make_true(self, literal ^ 1)
        cdef bint distinct = self.trail.size() - fact_count == conclusion.size()
        if not clash and not self.walk(self.hints.data(), self.hints.data() + self.hints.size()):
            raise fault(faults.NO_CONFLICT)
        State.retract(self, fact_count)
        return distinct

    cdef int open_scope(self, vector[Literal]& assumptions) except -1:
        cdef Literal literal
        self.scopes.push_back(Scope(
            self.store.next_id, self.assumptions.size(), self.trail.size(), self.saved.size(),
            self.lower_bound
        ))
        for literal in assumptions:
            self.assumptions.push_back(literal)
            if self.make_true(literal):
                self.lower_bound = HARD
        return 0

    cdef int close_scope(self, vector[Literal]& negations) except -1:
        """Restore all but UB, and give the negated assumptions."""
        cdef Scope scope = self.scopes.back()
        cdef SavedWeight saved
        cdef size_t place
        self.scopes.pop_back()
        while self.saved.size() > scope.saved_count:
            saved = self.saved.back()
            saved.clause.weight, saved.clause.level = saved.weight, saved.level
            self.saved.pop_back()
        self.store.truncate(scope.first_id)
        self.retract(scope.fact_count)
        self.lower_bound = scope.lower
        negations.clear()
        for place in range(scope.assumption_count, self.assumptions.size()):
            negations.push_back(self.assumptions[place] ^ 1)
        self.assumptions.resize(scope.assumption_count)
        return 0

    def drop_scopes(self):
        cdef vector[Literal] negations
        while not self.scopes.empty():
            self.close_scope(negations)
