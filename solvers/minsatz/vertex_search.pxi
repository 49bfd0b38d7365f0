# Branch and bound for a component that is just a graph: cliques, independent sets and auctions.
#
# A node branches only on the vertices that the bound cannot fit under the best solution. Where they are
# many the subtree is large, so the candidates are first copied into a smaller graph in a fresh order.

cdef enum:
    LOOK_INTERVAL = 1 << 19
    BRANCHES_WORTH_REORDERING = 14
    MAX_REORDERED = 1024

LOOK_WORK = LOOK_INTERVAL


cdef class Search:
    """What both searches share. `look` is called now and then, and may lower the component's ceiling."""

    cdef Component component
    cdef Propagator propagator
    cdef Bound bound
    cdef Log log
    cdef object look
    cdef uint64_t next_look
    # For Knuth's estimate: follow one random branch, which stands for `multiplicity` nodes.
    cdef bint sampling
    cdef double multiplicity, sampled_work
    cdef uint64_t random

    def __init__(self, Component component, bint reasoning, Log log=None, look=None):
        self.component, self.propagator, self.log, self.look = component, component.propagator, log, look
        self.bound = Bound(component.graph.size, reasoning)
        self.next_look = self.propagator.budget.work + LOOK_INTERVAL

    cpdef bint run(self) except -1:
        """Show that nothing beats the ceiling, as it is by the end, and return True.

        If the budget ends first, the propagator is left with the facts proved outside all scopes.
        """
        raise NotImplementedError

    def estimate(self, int probes):
        """The work that `run` would take, by the mean of so many random paths."""
        cdef size_t start = self.propagator.trail.size()
        self.sampling, self.sampled_work = True, 0
        for _ in range(probes):
            self.multiplicity = 1
            if not self.run():
                return float("inf")
            self.propagator.backtrack(start)
        return self.sampled_work / probes

    cdef inline bint count_node(self) except -1:
        """Tell whether the budget has ended."""
        cdef uint64_t work = self.bound.work
        self.component.nodes += 1
        self.bound.work = 0
        self.sampled_work += self.multiplicity * (work + self.propagator.work)
        if self.propagator.budget.work >= self.next_look and self.look is not None:
            self.look()
            self.next_look = self.propagator.budget.work + LOOK_INTERVAL
        return self.propagator.spend(work)


@cython.final
cdef class Level:
    cdef Graph graph
    cdef vector[Word] candidates
    cdef vector[int] branches

    def __init__(self, int words):
        self.graph = Graph()
        self.candidates.resize(words)


@cython.final
cdef class VertexSearch(Search):
    """The component must have a solution already, so that its ceiling is at most its weight."""

    cdef list levels
    cdef vector[int] path

    cpdef bint run(self) except -1:
        cdef Graph graph = Graph()
        cdef Level root = Level(self.component.graph.words)
        cdef Graph given = self.component.graph
        self.bound.work += graph.induce(given, given.everything.data(), self.component.order(BY_PEELING))
        root.candidates = graph.everything
        self.levels = [root]
        self.path.clear()
        return self.explore(graph, root, 0)

    cdef bint explore(self, Graph graph, Level level, uint64_t gained) except -1:
        """Search the level's candidates. Returns False if the budget has ended."""
        cdef Component component = self.component
        cdef uint64_t room
        cdef int count
        if gained > component.total - component.ceiling:
            component.complete(self.path)
        room = component.total - component.ceiling - gained
        count = self.bound.find_branches(graph, level.candidates.data(), room)
        if count >= BRANCHES_WORTH_REORDERING and self.may_reorder(graph, level):
            self.bound.work += level.graph.induce(graph, level.candidates.data(), BY_PEELING)
            graph = level.graph
            memcpy(level.candidates.data(), graph.everything.data(), 8 * graph.words)
            count = self.bound.find_branches(graph, level.candidates.data(), room)
        if self.count_node():
            return False
        if count:
            level.branches.assign(self.bound.branches.data(), self.bound.branches.data() + count)
            return self.branch(graph, level, gained)
        if self.log is not None:
            self.log.bound(self.bound)
        return True

    cdef bint may_reorder(self, Graph graph, Level level) noexcept:
        cdef int size = count_common(level.candidates.data(), level.candidates.data(), graph.words)
        return self.path.size() and not self.component.keeps_order and size <= MAX_REORDERED

    cdef bint branch(self, Graph graph, Level level, uint64_t gained) except -1:
        cdef int index, word, vertex, count = level.branches.size()
        cdef int sample = draw(&self.random, count) if self.sampling else NONE
        cdef int64_t requirement = self.log.require_branch(self.bound) if self.log is not None else 0
        cdef Word* candidates = level.candidates.data()
        cdef bint is_root = self.path.empty()
        if len(self.levels) == <int>self.path.size() + 1:
            self.levels.append(Level(self.component.graph.words))
        cdef Level deeper = <Level>self.levels[self.path.size() + 1]
        self.multiplicity *= count
        for index in range(count - 1, -1, -1):
            vertex = level.branches[index]
            remove(candidates, vertex)
            if self.sampling and index != sample:
                continue
            if self.log is not None:
                self.log.gain(graph, vertex, candidates)
            for word in range(graph.words):
                deeper.candidates[word] = candidates[word] & ~graph.row(vertex)[word]
            self.path.push_back(self.component.literal(graph, vertex))
            if not self.explore(graph, deeper, gained + graph.weights[vertex]):
                if is_root:
                    self.give_up_after(graph, level, index)
                return False
            self.path.pop_back()
            if self.log is not None:
                self.log.lose(graph, vertex)
        if self.log is not None:
            self.log.write_single("unit", requirement)
        return True

    cdef void give_up_after(self, Graph graph, Level root, int unfinished) noexcept:
        cdef size_t index
        for index in range(unfinished + 1, root.branches.size()):
            self.propagator.assign(-self.component.literal(graph, root.branches[index]), NONE)
