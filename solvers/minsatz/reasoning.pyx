"""MaxSAT reasoning: finds cores, which are sets of cliques that cannot each have a gained vertex.

This is the second half of the paper's bound. A clique is a soft clause, "one of my vertices is gained", and
unit propagation and probing find inconsistent sets of them. Each lowers the bound by its least weight.
Cores never share weight, so that each is one step of the proof.
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from solvers.minsatz.bits cimport NONE, Word, contains, insert, lowest_bit, remove
from solvers.minsatz.partition cimport Clique, Member, Partition

cdef enum:
    # A clique's tally has the count of its standing members in the low half and their sum in the high
    # half, so the last one standing is read off without a search.
    COUNT = 0xFFFF
    SPENT = 0x4000


cdef inline uint32_t token(int vertex) noexcept:
    return <uint32_t>vertex << 16 | 1


@cython.final
cdef class Reasoning:
    def __init__(self, Partition partition):
        cdef size_t cliques = partition.cliques.size(), words = partition.standing.size()
        self.partition = partition
        self.accounts.resize(cliques)
        self.fresh_tallies.resize(cliques)
        self.tallies.resize(cliques)
        self.probe_tallies.resize(cliques)
        self.units.resize(cliques)
        self.queue.resize(cliques + 1)
        self.trail.resize(cliques + 2)
        self.needed.resize(cliques + 2)
        self.first_memberships.resize(64 * words)
        self.killers.resize(64 * words)
        self.alive.resize(words)
        self.probe_alive.resize(words)
        self.harmless.resize(words)
        self.victim_words.resize(words)
        self.victim_offsets.resize(words)

    cdef int start(self) except -1:
        """Take up the partition as it now is."""
        cdef int place, clique, vertex
        cdef const Member* members = self.partition.members.data()
        cdef int* first_memberships = self.first_memberships.data()
        cdef uint32_t* tallies = self.fresh_tallies.data()
        self.cores.clear()
        self.step_count = 0
        if self.memberships.size() < self.partition.members.size():
            self.memberships.resize(self.partition.members.size())
        cdef Membership* memberships = self.memberships.data()
        memset(first_memberships, NONE, 4 * self.partition.graph.size)
        memset(self.harmless.data(), 0, 8 * self.partition.graph.words)
        for clique in range(self.partition.clique_count):
            tallies[clique], self.accounts[clique].unspent = 0, self.partition.cliques[clique].weight
        for place in range(self.partition.member_count):
            vertex, clique = members[place].vertex, members[place].clique
            memberships[place].clique, memberships[place].next = clique, first_memberships[vertex]
            first_memberships[vertex] = place
            tallies[clique] += token(vertex)
        return 0

    cdef uint64_t save(self, uint64_t wanted, int probe_size, uint64_t most_work) except? 0:
        """Find cores that weigh up to `wanted` together, and return their weight."""
        cdef uint64_t saved = 0
        self.next_probe = self.partition.clique_count - 1
        while saved < wanted and self.work < most_work and self.find_core(probe_size):
            saved += self.pay_core(wanted - saved)
        return saved

    cdef bint absorb(self, int vertex) except -1:
        """Make the vertex's residue a clique of its own and pay for it with cores, or change nothing."""
        cdef Partition partition = self.partition
        cdef int seed = partition.clique_count, place = partition.member_count, steps = self.step_count
        cdef size_t cores = self.cores.size()
        cdef uint64_t residue = 1
        if partition.graph.is_weighted:
            residue = partition.residues[vertex]
        partition.members[place].vertex = vertex
        partition.close_clique(place + 1, residue)
        self.fresh_tallies[seed], self.accounts[seed].unspent = token(vertex), residue
        # Probing here costs more than it saves, as its cores use up the cliques that later vertices need.
        self.next_probe = NONE
        while self.find_core(0):
            self.pay_core(self.accounts[seed].unspent)
            if self.accounts[seed].unspent == 0:
                return True
        while self.cores.size() > cores:
            self.refund_core()
        partition.clique_count, partition.member_count, self.step_count = seed, place, steps
        partition.weight -= residue
        return False

    cdef void withdraw(self, int vertex) noexcept:
        """Go on as if the vertex were lost."""
        cdef int place = self.first_memberships[vertex]
        remove(self.partition.standing.data(), vertex)
        self.killers[vertex] = 0
        while place != NONE:
            self.fresh_tallies[self.memberships[place].clique] -= token(vertex)
            place = self.memberships[place].next

    cdef uint64_t pay_core(self, uint64_t weight) except 0:
        """Make a core of the latest steps. Its cliques pay their least unspent weight, or `weight`."""
        cdef int index, clique, first = self.cores.back().stop if self.cores.size() else 0
        cdef Account* accounts = self.accounts.data()
        for index in range(first, self.step_count):
            if self.steps[index].clique != NONE:
                weight = min(weight, accounts[self.steps[index].clique].unspent)
        self.payments += 1
        for index in range(first, self.step_count):
            clique = self.steps[index].clique
            if clique != NONE and accounts[clique].last_payment != self.payments:
                accounts[clique].last_payment = self.payments
                accounts[clique].unspent -= weight
                self.fresh_tallies[clique] |= SPENT if accounts[clique].unspent == 0 else 0
        self.cores.push_back(Core(first, self.step_count, weight))
        return weight

    cdef void refund_core(self) noexcept:
        cdef Core core = self.cores.back()
        cdef int index, clique
        self.cores.pop_back()
        self.payments += 1
        for index in range(core.first, core.stop):
            clique = self.steps[index].clique
            if clique != NONE and self.accounts[clique].last_payment != self.payments:
                self.accounts[clique].last_payment = self.payments
                self.accounts[clique].unspent += core.weight
                self.fresh_tallies[clique] &= ~<uint32_t>SPENT

    cdef bint find_core(self, int probe_size) except -1:
        """Propagate the cliques of one vertex, the newest first, then probe those of up to `probe_size`."""
        cdef int index, conflict, count = 0, cliques = self.partition.clique_count
        cdef uint32_t* tallies = self.tallies.data()
        cdef const uint32_t* fresh_tallies = self.fresh_tallies.data()
        cdef int* units = self.units.data()
        cdef Word* alive = self.alive.data()
        for index in range(cliques):
            tallies[index] = fresh_tallies[index]
            units[count] = index
            count += tallies[index] & COUNT <= 1
        for index in range(self.partition.graph.words):
            alive[index] = self.partition.standing[index]
        self.work += cliques // 4 + 4
        self.trail_size = 1
        for index in range(count - 1, -1, -1):
            if tallies[units[index]] & COUNT == 0:
                conflict = units[index]
            else:
                conflict = self.propagate(tallies[units[index]] >> 16, units[index], tallies, alive)
            if conflict != NONE:
                self.probe_steps.clear()
                mark_killers(self, conflict)
                return self.record_core(conflict)
        while self.next_probe >= 0:
            if 2 <= <int>(tallies[self.next_probe] & COUNT) <= probe_size and self.fails(self.next_probe):
                return self.record_core(self.next_probe)
            self.next_probe -= 1
        return False

    cdef int propagate(self, int vertex, int clique, uint32_t* tallies, Word* alive) noexcept:
        """Gain the vertex and all that it forces. Returns a clique with no vertex left, or NONE."""
        cdef int index, count, victim, place, head = 0, tail = 0
        cdef int words = self.partition.graph.words, size = self.trail_size
        cdef uint32_t tally
        cdef Word bits
        cdef const Word* rows = self.partition.graph.rows.data()
        cdef const Membership* memberships = self.memberships.data()
        cdef const int* first_memberships = self.first_memberships.data()
        cdef Word* victim_words = self.victim_words.data()
        cdef int* offsets = self.victim_offsets.data()
        cdef int* killers = self.killers.data()
        cdef int* queue = self.queue.data()
        while True:
            self.trail[size].vertex, self.trail[size].clique, self.needed[size] = vertex, clique, False
            killers[vertex] = count = 0
            self.work += 6 + words
            # One loop over all victims: the processor would mispredict the end of a loop for each word.
            for index in range(words):
                bits = alive[index] & rows[vertex * words + index]
                alive[index] ^= bits
                victim_words[count], offsets[count] = bits, 64 * index
                count += bits != 0
            index = 0
            while index < count:
                bits = victim_words[index]
                victim = offsets[index] + lowest_bit(bits)
                victim_words[index] = bits = bits & (bits - 1)
                index += bits == 0
                killers[victim] = size
                place = first_memberships[victim]
                while place != NONE:
                    clique, place = memberships[place].clique, memberships[place].next
                    tallies[clique] = tally = tallies[clique] - token(victim)
                    if tally & COUNT == 0:
                        self.trail_size = size + 1
                        return clique
                    queue[tail] = clique
                    tail += tally & COUNT == 1
            size += 1
            if head == tail:
                self.trail_size = size
                return NONE
            clique = queue[head]
            vertex = tallies[clique] >> 16
            head += 1

    cdef bint fails(self, int clique) except -1:
        """Tell whether each vertex left in the clique propagates to a conflict, and keep the steps if so."""
        cdef int place, vertex, conflict, index, outer = self.trail_size
        cdef const Clique* probed = &self.partition.cliques[clique]
        cdef const Member* members = self.partition.members.data()
        for place in range(probed.first, probed.stop):
            vertex = members[place].vertex
            if contains(self.alive.data(), vertex) & contains(self.harmless.data(), vertex):
                return False
        memset(self.needed.data(), 0, outer)
        self.probe_steps.clear()
        for place in range(probed.stop - 1, probed.first - 1, -1):
            vertex = members[place].vertex
            if not contains(self.alive.data(), vertex):
                self.needed[self.killers[vertex]] = True
                continue
            memcpy(self.probe_tallies.data(), self.tallies.data(), 4 * self.partition.clique_count)
            memcpy(self.probe_alive.data(), self.alive.data(), 8 * self.partition.graph.words)
            self.work += self.partition.clique_count // 64
            conflict = self.propagate(vertex, NONE, self.probe_tallies.data(), self.probe_alive.data())
            if conflict == NONE:
                # What a probe forces without a conflict cannot fail either.
                for index in range(outer, self.trail_size):
                    insert(self.harmless.data(), self.trail[index].vertex)
                self.trail_size = outer
                return False
            mark_killers(self, conflict)
            self.mark_causes(outer + 1)
            self.needed[outer] = True
            for index in range(outer, self.trail_size):
                if self.needed[index]:
                    self.probe_steps.push_back(self.trail[index])
            self.probe_steps.push_back(Step(NONE, conflict))
            self.trail_size = outer
        return True

    cdef void mark_causes(self, int start) noexcept:
        """Mark all that the marked steps from `start` on depend on."""
        cdef int index
        for index in range(self.trail_size - 1, start - 1, -1):
            if self.needed[index]:
                mark_killers(self, self.trail[index].clique)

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


cdef inline void mark_killers(Reasoning self, int clique) noexcept:
    cdef int place
    cdef uint8_t* needed = self.needed.data()
    cdef const int* killers = self.killers.data()
    cdef const Member* members = self.partition.members.data()
    for place in range(self.partition.cliques[clique].first, self.partition.cliques[clique].stop):
        needed[killers[members[place].vertex]] = True
