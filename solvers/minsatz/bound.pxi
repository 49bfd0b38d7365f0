# Bounds the weight that an independent set of the conflict graph can gain.
#
# A weighted clique partition gives the bound, and MaxSAT reasoning lowers it: a core is a set of cliques
# that cannot each have a gained vertex (Li, Zhu, Manyà and Simon). `find_branches` spends only the
# weight that the best solution leaves room for, and names the vertices that do not fit (Li, Jiang and
# Manyà's MoMC). Unlike there, cores never share weight, so that each is one step of the proof.

cdef enum:
    NONE = -1
    LARGEST_PROBED = 3
    # A clique's tally has the count of its standing members in the low half and their sum in the high
    # half, so the last one standing is read off without a search.
    COUNT = 0xFFFF
    SPENT = 0x4000

cdef struct Clique:
    int first, stop
    uint64_t weight, unspent
    size_t last_paid

cdef struct Member:
    int vertex, clique
    int next  # the vertex's place in another clique

cdef struct Step:
    # A clique forces its last vertex. With no clique the step opens a probe; with no vertex it is a conflict.
    int vertex, clique

cdef struct Core:
    int first, stop
    uint64_t weight


cdef inline uint32_t token(int vertex) noexcept:
    return <uint32_t>vertex << 16 | 1


@cython.final
cdef class Bound:
    cdef bint reasoning
    cdef uint64_t work
    cdef Graph graph
    cdef int words

    # The result. `standing` is the candidates without the branches.
    cdef vector[Clique] cliques
    cdef vector[Member] members
    cdef vector[Core] cores
    cdef vector[Step] steps
    cdef vector[int] branches
    cdef vector[Word] standing
    cdef int clique_count, member_count, step_count, branch_count

    cdef vector[uint64_t] residues
    cdef vector[int] memberships, options
    cdef vector[Word] uncovered, joinable
    cdef vector[uint32_t] fresh_tallies, tallies, probe_tallies

    # Propagation. The trail starts at 1, so that 0 is the killer of a vertex that needs none.
    cdef vector[Word] alive, probe_alive, harmless
    cdef vector[Step] trail
    cdef vector[int] killers, queue, units
    cdef vector[uint8_t] needed, needed_before
    cdef vector[Step] probe_steps
    cdef int trail_size, next_probe
    cdef size_t payments

    def __init__(self, int vertices, bint reasoning):
        cdef int cliques = 2 * vertices + 2, words = vertices // 64 + 1
        self.reasoning = reasoning
        self.cliques.resize(cliques)
        self.fresh_tallies.resize(cliques)
        self.tallies.resize(cliques)
        self.probe_tallies.resize(cliques)
        self.units.resize(cliques)
        self.queue.resize(cliques + 1)
        self.trail.resize(cliques + 2)
        self.needed.resize(cliques + 2)
        self.needed_before.resize(cliques + 2)
        self.branches.resize(vertices)
        self.residues.resize(vertices)
        self.memberships.resize(vertices)
        self.options.resize(vertices)
        self.killers.resize(vertices)
        self.standing.resize(words)
        self.uncovered.resize(words)
        self.joinable.resize(words)
        self.alive.resize(words)
        self.probe_alive.resize(words)
        self.harmless.resize(words)

    cdef uint64_t limit_gain(self, Graph graph, const Word* candidates, uint64_t enough) except? 0:
        """An upper bound on the gain. The reasoning stops once it is down to `enough`."""
        cdef int size
        self.start(graph, candidates)
        cdef uint64_t gain = self.cover_with_triangles()
        gain += self.cover_in_order(UINT64_MAX)
        memset(self.harmless.data(), 0, 8 * self.words)
        for size in range(2, LARGEST_PROBED + 1):
            self.next_probe = self.clique_count - 1
            while self.reasoning and gain > enough and self.find_core(size):
                gain -= self.pay_core(gain - enough)
        return gain

    cdef int find_branches(self, Graph graph, const Word* candidates, uint64_t room) except -1:
        """Name vertices without which the candidates gain at most `room`, and return how many."""
        cdef int index, vertex, count
        cdef int* branches = self.branches.data()
        self.start(graph, candidates)
        self.cover_in_order(room)
        count = list_common(self.uncovered.data(), self.uncovered.data(), self.words, branches)
        for index in range(count):
            vertex = branches[index]
            if not self.reasoning or not self.absorb(vertex):
                self.withdraw(vertex)
                branches[self.branch_count] = vertex
                self.branch_count += 1
        return self.branch_count

    cdef int start(self, Graph graph, const Word* candidates) except -1:
        cdef int index
        if self.graph is not graph:
            self.graph = graph
        self.words = graph.words
        self.clique_count = self.member_count = self.step_count = self.branch_count = 0
        self.cores.clear()
        for index in range(self.words):
            self.uncovered[index] = self.standing[index] = candidates[index]
        memcpy(self.residues.data(), graph.weights.data(), 8 * graph.size)
        memset(self.memberships.data(), NONE, 4 * graph.size)
        return self.reserve_members()

    cdef inline int reserve_members(self) except -1:
        """Leave room for one more clique, and for a seed for each vertex."""
        if self.members.size() < <size_t>(self.member_count + 2 * self.graph.size):
            self.members.resize(2 * (self.member_count + self.graph.size))
        return 0

    cdef uint64_t cover_in_order(self, uint64_t room) except? 0:
        """Cover weight with greedy cliques that weigh at most `room` together, and return that sum."""
        cdef int lowest = 0
        cdef uint64_t used = 0
        while used < room:
            while lowest < self.words and not self.uncovered[lowest]:
                lowest += 1
            if lowest == self.words:
                break
            used += self.add_clique(self.grow_in_order(lowest), room - used)
            self.reserve_members()
        self.work += self.member_count + 8
        return used

    cdef uint64_t cover_with_triangles(self) except? 0:
        """Cover weight with cliques of three or more, before pairs break up the few of a sparse graph."""
        cdef int vertex, stop
        cdef uint64_t used = 0
        for vertex in range(self.graph.size):
            while contains(self.uncovered.data(), vertex):
                stop = self.grow_looking_ahead(vertex)
                self.work += 4 * self.words
                if stop - self.member_count < 3:
                    break
                used += self.add_clique(stop, UINT64_MAX)
                self.reserve_members()
        return used

    cdef inline int grow_in_order(self, int lowest) noexcept:
        """List the first maximal clique of uncovered vertices as new members, and return where they end."""
        cdef int index, later, vertex, words = self.words, stop = self.member_count
        cdef Word bits
        cdef const Word* row
        cdef const Word* rows = self.graph.rows.data()
        cdef const Word* uncovered = self.uncovered.data()
        cdef Word* joinable = self.joinable.data()
        cdef Member* members = self.members.data()
        cdef Word low = uncovered[0], high = uncovered[1] if words == 2 else 0
        if words <= 2:
            # Most nodes are this small, and then the set stays in registers.
            while low:
                members[stop].vertex = vertex = lowest_bit(low)
                low &= rows[vertex * words]
                high &= rows[vertex * words + words - 1]
                stop += 1
            while high:
                members[stop].vertex = vertex = 64 + lowest_bit(high)
                high &= rows[2 * vertex + 1]
                stop += 1
            return stop
        for index in range(lowest, words):
            joinable[index] = uncovered[index]
        for index in range(lowest, words):
            bits = joinable[index]
            while bits:
                members[stop].vertex = vertex = 64 * index + lowest_bit(bits)
                row = rows + vertex * words
                bits &= row[index]
                for later in range(index + 1, words):
                    joinable[later] &= row[later]
                stop += 1
        return stop

    cdef inline int grow_looking_ahead(self, int vertex) noexcept:
        """Likewise from this vertex, preferring members that let the clique grow further."""
        cdef int index, count, words = self.words, stop = self.member_count
        cdef Word* joinable = self.joinable.data()
        cdef int* options = self.options.data()
        memcpy(joinable, self.uncovered.data(), 8 * words)
        while True:
            self.members[stop].vertex = vertex
            stop += 1
            for index in range(words):
                joinable[index] &= self.graph.row(vertex)[index]
            count = list_common(joinable, joinable, words, options)
            if count == 0:
                return stop
            vertex = options[0]
            for index in range(count - 1):
                if intersects(self.graph.row(options[index]), joinable, words):
                    vertex = options[index]
                    break

    cdef inline uint64_t add_clique(self, int stop, uint64_t weight) noexcept:
        """Make a clique of the new members, which weighs their least residue or `weight`."""
        cdef int place, vertex, first = self.member_count, clique = self.clique_count
        cdef uint32_t tally = 0
        cdef Word* uncovered = self.uncovered.data()
        cdef uint64_t* residues = self.residues.data()
        cdef int* memberships = self.memberships.data()
        cdef Member* members = self.members.data()
        if self.graph.is_weighted:
            for place in range(first, stop):
                weight = min(weight, residues[members[place].vertex])
        else:
            weight = 1
        for place in range(first, stop):
            vertex = members[place].vertex
            members[place].clique, members[place].next = clique, memberships[vertex]
            memberships[vertex] = place
            tally += token(vertex)
            residues[vertex] -= weight
            uncovered[vertex >> 6] ^= <Word>(residues[vertex] == 0) << (vertex & 63)
        self.cliques[clique] = Clique(first, stop, weight, weight, 0)
        self.fresh_tallies[clique] = tally
        self.clique_count, self.member_count = clique + 1, stop
        return weight

    cdef bint absorb(self, int vertex) except -1:
        """Pay for the vertex's residue with cores, or change nothing."""
        cdef int seed = self.clique_count, steps = self.step_count
        cdef size_t cores = self.cores.size()
        self.cliques[seed] = Clique(
            self.member_count, self.member_count + 1, self.residues[vertex], self.residues[vertex], 0
        )
        self.members[self.member_count] = Member(vertex, seed, NONE)
        self.fresh_tallies[seed] = token(vertex)
        self.clique_count += 1
        # Probing here costs more than it saves, as its cores use up the cliques that later vertices need.
        self.next_probe = NONE
        while self.find_core(0):
            self.pay_core(self.cliques[seed].unspent)
            if self.is_spent(seed):
                self.member_count += 1
                return True
        while self.cores.size() > cores:
            self.refund_core()
        self.clique_count, self.step_count = seed, steps
        return False

    cdef inline bint is_spent(self, int clique) noexcept:
        return self.cliques[clique].unspent == 0

    cdef inline void withdraw(self, int vertex) noexcept:
        cdef int place = self.memberships[vertex]
        remove(self.standing.data(), vertex)
        self.killers[vertex] = 0
        while place != NONE:
            self.fresh_tallies[self.members[place].clique] -= token(vertex)
            place = self.members[place].next

    cdef uint64_t pay_core(self, uint64_t weight) except 0:
        """Make a core of the latest steps. Its cliques pay their least unspent weight, or `weight`."""
        cdef int index, number, first = self.cores.back().stop if self.cores.size() else 0
        cdef Clique* clique
        for index in range(first, self.step_count):
            if self.steps[index].clique != NONE:
                weight = min(weight, self.cliques[self.steps[index].clique].unspent)
        self.payments += 1
        for index in range(first, self.step_count):
            number = self.steps[index].clique
            if number != NONE and self.cliques[number].last_paid != self.payments:
                clique = &self.cliques[number]
                clique.last_paid = self.payments
                clique.unspent -= weight
                self.fresh_tallies[number] |= SPENT if clique.unspent == 0 else 0
        self.cores.push_back(Core(first, self.step_count, weight))
        return weight

    cdef void refund_core(self) noexcept:
        cdef Core core = self.cores.back()
        cdef int index, number
        self.cores.pop_back()
        self.payments += 1
        for index in range(core.first, core.stop):
            number = self.steps[index].clique
            if number != NONE and self.cliques[number].last_paid != self.payments:
                self.cliques[number].last_paid = self.payments
                self.cliques[number].unspent += core.weight
                self.fresh_tallies[number] &= ~<uint32_t>SPENT

    cdef bint find_core(self, int probe_size) except -1:
        """Propagate the cliques of one vertex, the newest first, then probe those of up to `probe_size`."""
        cdef int index, conflict, count = 0
        cdef uint32_t* tallies = self.tallies.data()
        cdef const uint32_t* fresh_tallies = self.fresh_tallies.data()
        cdef int* units = self.units.data()
        for index in range(self.clique_count):
            tallies[index] = fresh_tallies[index]
            units[count] = index
            count += tallies[index] & COUNT <= 1
        for index in range(self.words):
            self.alive[index] = self.standing[index]
        self.work += self.clique_count // 4 + 4
        self.trail_size = 1
        for index in range(count - 1, -1, -1):
            if tallies[units[index]] & COUNT == 0:
                conflict = units[index]
            else:
                conflict = self.propagate(
                    Step(tallies[units[index]] >> 16, units[index]), tallies, self.alive.data()
                )
            if conflict != NONE:
                self.probe_steps.clear()
                self.mark_killers(conflict)
                return self.record_core(conflict)
        while self.next_probe >= 0:
            if 2 <= <int>(tallies[self.next_probe] & COUNT) <= probe_size and self.fails(self.next_probe):
                return self.record_core(self.next_probe)
            self.next_probe -= 1
        return False

    cdef inline int propagate(self, Step step, uint32_t* tallies, Word* alive) noexcept:
        """Take the step and all that it forces. Returns a clique with no vertex left, or NONE."""
        cdef int index, victim, place, clique, head = 0, tail = 0, words = self.words, size = self.trail_size
        cdef uint32_t tally
        cdef Word bits
        cdef const Word* row
        cdef const Word* rows = self.graph.rows.data()
        cdef const Member* members = self.members.data()
        cdef const int* memberships = self.memberships.data()
        cdef int* killers = self.killers.data()
        cdef int* queue = self.queue.data()
        while True:
            self.trail[size], self.needed[size] = step, False
            killers[step.vertex] = 0
            row = rows + step.vertex * words
            self.work += 6 + words
            for index in range(words):
                bits = alive[index] & row[index]
                alive[index] ^= bits
                while bits:
                    victim = 64 * index + lowest_bit(bits)
                    bits &= bits - 1
                    killers[victim] = size
                    place = memberships[victim]
                    while place != NONE:
                        clique, place = members[place].clique, members[place].next
                        tally = tallies[clique] - token(victim)
                        tallies[clique] = tally
                        if tally & COUNT == 0:
                            self.trail_size = size + 1
                            return clique
                        queue[tail] = clique
                        tail += tally & COUNT == 1
            size += 1
            if head == tail:
                self.trail_size = size
                return NONE
            step = Step(tallies[queue[head]] >> 16, queue[head])
            head += 1

    cdef bint fails(self, int clique) except -1:
        """Tell whether each vertex left in the clique propagates to a conflict, and keep the steps if so."""
        cdef int place, vertex, conflict, index, outer = self.trail_size
        cdef Clique* probed = &self.cliques[clique]
        for place in range(probed.first, probed.stop):
            vertex = self.members[place].vertex
            if contains(self.alive.data(), vertex) & contains(self.harmless.data(), vertex):
                return False
        memset(self.needed.data(), 0, outer)
        self.probe_steps.clear()
        for place in range(probed.stop - 1, probed.first - 1, -1):
            vertex = self.members[place].vertex
            if not contains(self.alive.data(), vertex):
                self.needed[self.killers[vertex]] = True
                continue
            memcpy(self.probe_tallies.data(), self.tallies.data(), 4 * self.clique_count)
            for index in range(self.words):
                self.probe_alive[index] = self.alive[index]
            conflict = self.propagate(Step(vertex, NONE), self.probe_tallies.data(), self.probe_alive.data())
            if conflict == NONE:
                # What a probe forces without a conflict cannot fail either.
                for index in range(outer, self.trail_size):
                    insert(self.harmless.data(), self.trail[index].vertex)
                self.trail_size = outer
                return False
            self.mark_killers(conflict)
            self.mark_causes(outer + 1)
            self.needed[outer] = True
            for index in range(outer, self.trail_size):
                if self.needed[index]:
                    self.probe_steps.push_back(self.trail[index])
            self.probe_steps.push_back(Step(NONE, conflict))
            self.trail_size = outer
        return True

    cdef inline void mark_killers(self, int clique) noexcept:
        cdef int place
        cdef uint8_t* needed = self.needed.data()
        cdef const int* killers = self.killers.data()
        cdef const Member* members = self.members.data()
        for place in range(self.cliques[clique].first, self.cliques[clique].stop):
            needed[killers[members[place].vertex]] = True

    cdef inline void mark_causes(self, int start) noexcept:
        """Mark all that the marked steps from `start` on depend on."""
        cdef int index
        for index in range(self.trail_size - 1, start - 1, -1):
            if self.needed[index]:
                self.mark_killers(self.trail[index].clique)

    cdef bint record_core(self, int conflict) except -1:
        """Append the steps that the conflict needs: those of the trail, then the probes."""
        cdef int index, count = self.step_count
        cdef size_t most = count + self.trail_size + self.probe_steps.size() + 1
        if self.steps.size() < most:
            self.steps.resize(2 * most)
        self.mark_causes(1)
        for index in range(1, self.trail_size):
            self.steps[count] = self.trail[index]
            count += self.needed[index]
        for index in range(<int>self.probe_steps.size()):
            self.steps[count] = self.probe_steps[index]
            count += 1
        self.steps[count] = Step(NONE, conflict)
        self.step_count = count + 1
        return True
