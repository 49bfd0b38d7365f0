"""Forms an inequality and makes the four moves, as in reference/inequality.py.

Each loop is compiled twice, since most sums fit in 64 bits. None checks for overflow: `sum` is measured
before it is formed, and every other inequality adds up fewer than 2^60 numbers below 2^64.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t
from libc.stdlib cimport calloc, free

from mschecker.kernel.inequality cimport Term

ctypedef fused Number:
    int64_t
    Wide


cdef inline size_t add_term(
    Number* coefficients, Literal* touched, size_t count, Literal literal, Number coefficient
) noexcept:
    """Returns the new count. Here and below, arithmetic stands for branches that would be mispredicted."""
    touched[count] = literal
    count += (coefficients[literal] | coefficients[literal ^ 1]) == 0
    coefficients[literal] += coefficient
    return count


cdef inline void add_each(Sum formed, const Literal* literals, size_t size, Number multiplier) noexcept:
    cdef Number* coefficients = <Number*>formed.coefficients
    cdef Literal* touched = formed.touched.data()
    cdef size_t place, count = formed.count
    if formed.dense:
        for place in range(size):
            coefficients[literals[place]] += multiplier
        return
    for place in range(size):
        count = add_term(coefficients, touched, count, literals[place], multiplier)
    formed.count = count


cdef inline void add_multiple(Sum formed, const Term* terms, size_t size, Number multiplier) noexcept:
    cdef Number* coefficients = <Number*>formed.coefficients
    cdef Literal* touched = formed.touched.data()
    cdef size_t place, count = formed.count
    cdef Number product
    if formed.dense:
        for place in range(size):
            coefficients[terms[place].literal] += multiplier * <Number>terms[place].coefficient
        return
    for place in range(size):
        product = multiplier * <Number>terms[place].coefficient
        count = add_term(coefficients, touched, count, terms[place].literal, product)
    formed.count = count


cdef inline void cancel(Sum formed, Inequality result, const uint8_t* is_true, Number degree) noexcept:
    """Cancel and apply the facts, clearing the coefficients on the way."""
    cdef Number* coefficients = <Number*>formed.coefficients
    cdef Number negative, positive, lesser, left, total = 0, largest = 0
    cdef Term* term = result.terms
    cdef const Literal* touched = formed.touched.data()
    cdef size_t place, literal, count = formed.count
    cdef bint dense = formed.dense
    for place in range(count):
        literal = 2 * place + 2 if dense else touched[place] & ~<size_t>1
        negative, positive = coefficients[literal], coefficients[literal + 1]
        coefficients[literal] = coefficients[literal + 1] = 0
        lesser = negative if negative < positive else positive
        left = negative + positive - 2 * lesser
        if is_true[literal] | is_true[literal + 1]:
            degree -= positive if is_true[literal + 1] else negative
            continue
        degree -= lesser
        term.coefficient, term.literal = left, literal + (negative < positive)
        term += left != 0
        total += left
        largest = left if left > largest else largest
    result.size, result.degree, result.total, result.largest = term - result.terms, degree, total, largest


cdef inline Number divided_up(Number number, Number divisor) noexcept:
    """The number is positive. Short division is several times faster."""
    if number <= divisor:
        return 1
    if (number | divisor) >> 32 == 0:
        return <Number>(<uint32_t>(number - 1) // <uint32_t>divisor) + 1
    return (number - 1) // divisor + 1


cdef inline void divide_and_saturate(Inequality result, Number divisor) noexcept:
    cdef Number degree = <Number>result.degree, coefficient, total = 0, largest = 0
    cdef Term* terms = result.terms
    cdef size_t place
    degree = divided_up(degree, divisor)
    for place in range(result.size):
        coefficient = <Number>terms[place].coefficient
        if divisor != 1:
            coefficient = divided_up(coefficient, divisor)
        coefficient = coefficient if coefficient < degree else degree
        terms[place].coefficient = coefficient
        total += coefficient
        largest = coefficient if coefficient > largest else largest
    result.degree, result.total, result.largest = degree, total, largest


@cython.final
cdef class Sum:
    """Multipliers are positive."""

    def __dealloc__(self):
        free(self.coefficients)

    cdef int begin(self, uint64_t variables, size_t terms, bint narrow) except -1:
        """At most so many terms will be added."""
        self.narrow, self.dense, self.degree = narrow, terms >= variables, 0
        self.count = variables if self.dense else 0
        if not self.dense and self.touched.size() < terms:
            self.touched.resize(terms)
        if variables > self.covered:
            variables = max(variables, self.covered + self.covered // 4)
            free(self.coefficients)
            self.coefficients, self.covered = calloc(variables + 1, 2 * sizeof(Wide)), 0
            if self.coefficients == NULL:
                raise MemoryError
            self.covered = variables
        return 0

    cdef int add_literals(self, const Literal* literals, size_t size, Wide multiplier) except -1:
        if self.narrow:
            add_each[int64_t](self, literals, size, <int64_t>multiplier)
        else:
            add_each[Wide](self, literals, size, multiplier)
        return 0

    cdef int add_inequality(self, Inequality inequality, Wide multiplier) except -1:
        if self.narrow:
            add_multiple[int64_t](self, inequality.terms, inequality.size, <int64_t>multiplier)
        else:
            add_multiple[Wide](self, inequality.terms, inequality.size, multiplier)
        self.degree += multiplier * inequality.degree
        return 0

    cdef Inequality stored(self, const uint8_t* is_true, size_t fact_count, Wide divisor):
        cdef Inequality result = Inequality.__new__(Inequality)
        result.older_facts = fact_count
        result.reallocate(self.count)
        if self.narrow:
            cancel[int64_t](self, result, is_true, <int64_t>self.degree)
        else:
            cancel[Wide](self, result, is_true, self.degree)
        if result.degree <= 0:
            result.size, result.degree, result.total, result.largest = 0, 0, 0, 0
        elif divisor != 1 or result.largest > result.degree:
            if self.narrow and divisor >> NARROW_BITS == 0:
                divide_and_saturate[int64_t](result, <int64_t>divisor)
            else:
                divide_and_saturate[Wide](result, divisor)
        if 2 * result.size + 16 < self.count:
            result.reallocate(result.size)
        return result
