# Branch and bound on variables, for any component: MinSatz as published (Li, Zhu, Manyà and Simon).
#
# Each node propagates the hard clauses and bounds the gain of the open soft literals. Where hard clauses
# are longer than two, it also looks for edges that hold only there.

cdef struct Decision:
    int literal
    size_t start
    bint flipped


@cython.final
cdef class VariableSearch(Search):
    cdef vector[Decision] decisions
    cdef vector[Word] open_vertices
    cdef Graph graph
    cdef uint64_t lost_outside
    cdef bint local_edges
    cdef double mean_weight

    cpdef bint run(self) except -1:
        cdef Propagator propagator = self.propagator
        cdef bint ended, consistent = True
        cdef int literal
        self.graph, self.lost_outside = Graph(), propagator.lost
        self.local_edges = self.component.has_long_clauses and not isinstance(self.log, ConditionalLog)
        if self.log is not None:
            self.log.has_local_edges = self.local_edges
        self.mean_weight = (self.component.total + 1.0) / (self.component.softs.size() + 1)
        self.decisions.clear()
        while True:
            literal = self.expand() if consistent else 0
            ended = self.count_node()
            if literal == 0 and (self.sampling or not self.retreat()):
                return True
            consistent = self.decide(literal) if literal else self.flip()
            if ended and consistent:
                self.give_up()
                return False

    cdef inline uint64_t lost(self) noexcept:
        return self.propagator.lost - self.lost_outside

    cdef int expand(self) except? 0:
        """Returns the literal to try first, or 0 if the node is closed."""
        cdef Component component = self.component
        cdef uint64_t lost, weight, enough
        cdef int literal = 0
        if self.lost() >= component.ceiling:
            return 0
        weight = component.find_open(self.open_vertices, &lost)
        self.bound.work += component.graph.size // 2
        self.bound.work += self.graph.induce(
            component.graph, self.open_vertices.data(), component.order(BY_DEGREE)
        )
        if lost + weight >= component.ceiling:
            enough = lost + weight - component.ceiling
            if self.local_edges:
                literal = component.add_edges(self.graph, False)
            if literal:
                return literal
            if self.bound.limit_gain(self.graph, self.graph.everything.data(), enough) <= enough:
                if self.log is not None:
                    self.log.bound(self.bound)
                return 0
        literal = self.choose_vertex() if component.is_graph else self.choose_variable()
        if literal == 0:
            component.keep_assignment(lost)
        return literal

    cdef int choose_vertex(self) noexcept:
        return self.component.literal(self.graph, self.graph.size - 1) if self.graph.size else 0

    cdef int choose_variable(self) noexcept:
        """The variable whose two values both decide the most, with the sign that loses less."""
        cdef int variable, choice = 0
        cdef double positive, negative, score, best = -1
        for variable in self.component.variables:
            if variable > self.propagator.given_variables:
                break
            if self.propagator.signs[variable]:
                continue
            positive, negative = self.effect(variable), self.effect(-variable)
            score = positive * negative + (positive + negative) * self.mean_weight
            if score > best:
                best, choice = score, variable if positive < negative else -variable
        return choice

    cdef inline double effect(self, int literal) noexcept:
        """Weighs what the literal loses at once, and the hard clauses that it shortens."""
        cdef Propagator propagator = self.propagator
        cdef size_t position, slot = propagator.slot(-literal)
        cdef Occurrence occurrence
        cdef double effect = propagator.softs[abs(literal)].weight * propagator.loses(literal)
        for position in range(propagator.occurrence_starts[slot], propagator.occurrence_starts[slot + 1]):
            occurrence = propagator.occurrences[position]
            if occurrence.other == 0:
                if occurrence.clause < propagator.first_definition:
                    effect += self.mean_weight / 4 * (propagator.count_open(occurrence.clause) > 0)
            elif propagator.value(occurrence.other) == 0:
                if propagator.loses(occurrence.other):
                    effect += propagator.softs[abs(occurrence.other)].weight
                else:
                    effect += self.mean_weight / 2
        propagator.work += (propagator.occurrence_starts[slot + 1] - propagator.occurrence_starts[slot]) // 2
        return effect

    cdef bint decide(self, int literal) except -1:
        cdef size_t start = self.propagator.trail.size()
        if self.sampling:
            self.multiplicity *= 2
            literal = literal if draw(&self.random, 2) else -literal
        self.decisions.push_back(Decision(literal, start, False))
        cdef bint consistent = self.propagator.assume(literal)
        if self.log is not None:
            self.log.decide(start, consistent)
        return consistent

    cdef bint retreat(self) except -1:
        """Undo the decisions up to the last with a branch left, and tell whether there is one."""
        while self.decisions.size():
            self.propagator.backtrack(self.decisions.back().start)
            if not self.decisions.back().flipped:
                return True
            self.decisions.pop_back()
            if self.log is not None:
                self.log.merge(self.component.ceiling - self.lost())
        return False

    cdef bint flip(self) except -1:
        cdef Decision* decision = &self.decisions.back()
        decision.flipped = True
        cdef bint consistent = self.propagator.assume(-decision.literal)
        if self.log is not None:
            self.log.flip(decision.start, consistent)
        return consistent

    cdef void give_up(self) noexcept:
        cdef Decision decision
        for decision in self.decisions:
            if not decision.flipped:
                self.propagator.backtrack(decision.start)
                return
