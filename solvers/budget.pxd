cimport cython
from libc.stdint cimport uint64_t


@cython.final
cdef class Budget:
    cdef readonly uint64_t work
    cdef readonly bint stopped
    cdef public object on_poll
    cdef uint64_t work_limit
    cdef uint64_t next_poll
    cdef double deadline

    cpdef bint poll(self) except -1

    cdef inline bint charge(self, uint64_t work) except -1:
        """`spend` for compiled loops."""
        self.work += work
        return self.work >= self.next_poll and self.poll()
