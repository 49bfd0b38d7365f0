from solvers.lp.simplex.tableau cimport Tableau


cdef bint refresh(Tableau tableau) except -1
cdef bint factor_anew(Tableau tableau) except -1
cdef int follow_reduced_costs(Tableau tableau) except -1
