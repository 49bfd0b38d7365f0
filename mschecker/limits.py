"""The sizes past which both checkers refuse a file."""

MAX_VARIABLE = 100_000_000
MAX_DEFINED_VARIABLE = 2**30
MAX_CLAUSES = 500_000_000
MAX_INSTANCE_WEIGHT = 2**63 - 1
MAX_COEFFICIENT = 2**63 - 1  # In size, and likewise a degree.
MAX_SUM = 2**64 - 2  # No model costs more, so sums may saturate here.
MAX_WIDE = 2**126 - 1  # For `sum`: a factor, and the degree plus all the coefficients.
MAX_NUMBER_LENGTH = 64
MAX_LINE_BYTES = 2**28
MAX_STEP_LITERALS = 50_000_000  # Max-resolution's products grow with the square of its premises.
