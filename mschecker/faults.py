"""What can be wrong with a file, worded once for both checkers."""

from mschecker.limits import MAX_DEFINED_VARIABLE, MAX_STEP_LITERALS, MAX_VARIABLE


class InputError(Exception):
    """A file cannot be read. Its text is `FILE:LINE: cause`."""

    def __init__(self, name: str, line: int | None, cause: str) -> None:
        super().__init__(name, line, cause)
        self.name, self.line, self.cause = name, line, cause

    def __str__(self) -> str:
        return f"{self.name}:{self.line}: {self.cause}" if self.line else f"{self.name}: {self.cause}"


class Fault(Exception):
    """What is wrong with the line being read. The reader adds where that is."""


def require(condition: object, message: str, *details: object) -> None:
    if not condition:
        raise fault(message, *details)


def fault(message: str, *details: object) -> Fault:
    return Fault(message.format(*map(shown, details)))


def shown(detail: object) -> str:
    """Words of a file and clauses, made short and harmless for a terminal."""
    if isinstance(detail, bytes):
        word = detail.lower() if len(detail) <= 24 else detail[:21].lower() + b"..."
        return repr(word)[1:] if word else "the end of the line"
    if isinstance(detail, tuple | list):
        return "(" + " ".join(map(str, detail[:12])) + (" ...)" if len(detail) > 12 else ")")
    return str(detail)


def with_colours_named(error: Fault, line: bytes) -> str:
    """In an instance's faulty line, they are the likeliest cause."""
    return COLOUR_CODES if b"\x1b" in line else str(error)


COLOUR_CODES = "the line has a terminal's colour codes: write the file again with colours switched off"
VARIABLE_TOO_HIGH = f"variable {{}} is over the limit of {MAX_VARIABLE:,}"

EXPECTED = "expected {}, found {}"
A_WEIGHT = "a weight from 1 to 2^64 - 2"
AN_ID = "a clause id"
A_LITERAL = "a literal"
A_VARIABLE = "a variable"
A_COUNTER = "the first variable of a counter"
AN_INDEX = "a number of leaves"
A_MULTIPLIER = "a multiplier from 1 to 2^126 - 1"
A_DIVISOR = "a divisor from 1 to 2^126 - 1"
A_CUTOFF = "a cutoff from 0 to 2^64 - 2"
LINE_END = "the end of the line"
EXTENDED_RULE = "a rule of the extended dialect"
CLASSIC_RULE = "msres or split, since the certificate has no `p mscert` header"

UNKNOWN_VARIABLE = "literal {} is not of the instance and not defined: the variables end at {}"
NOT_NEXT_ID = "the step says {}, but the next id is {}"
NOT_NEXT_VARIABLE = "the step defines {}, but the next unused variable is {}"
NOT_LIVE = "clause {} is not live: it was never added, was deleted, or went with its scope"
NOT_SOFT = "clause {} is hard, and must be soft"
NOT_HEAVY = "clause {} is soft and not heavy: LB {} + its weight {} is below UB {}"
OVERSPENT = "clause {} must pay {}, but has {} left"
NOT_UNIT = "hint {} is not unit: literals {} and {} are both unassigned"
NO_CONFLICT = "the hints reach no conflict"
PROBE_HOLDS = "the probe of {} reaches no conflict"
NO_PIVOT = "literal {} is not in clause {}"
BOTH_HARD = "both premises are hard: use lemma"
TOO_MANY_LITERALS = f"its products would be over the limit of {MAX_STEP_LITERALS:,} literals"
SAME_CLAUSE = "clause {} cannot be folded into itself"
NOT_SUBSET = "open literal {} of clause {} is not in clause {}"
NOT_FALSE = "clause {} still has the open literal {}"
NO_CLAUSES = "it needs at least one clause"
NOT_ONE_OPEN = "clause {} has {} open literals, and must have one"
NO_EXCLUSION = "literals {} and {} may both hold: no live hard clause is their two negations"
IN_SCOPE = "variables cannot be defined while a scope is open"
TOO_MANY_VARIABLES = f"the variables would be over the limit of {MAX_DEFINED_VARIABLE:,}"
BAD_COUNT = "i and j must be at most {} and {}, the sizes of the counter's sides, and not both 0"
LEAF_COUNT = "the counter has {} leaves, but {} clauses are listed"
NOT_LEAF = "clause {} is not the unit clause ({}) of the leaf in its place"
NO_SCOPE = "no scope is open"
NOT_REFUTED = "the scope is not refuted: LB {} is below UB {}"
OUTER_CLAUSE = "clause {} was made outside the innermost open scope"

NEEDS_VERSION_2 = "{} needs version 2 in the header"
BEFORE_FIRST_ID = "{} points before the first id: the next id is {}"
NOT_A_CLAUSE = "{} is an inequality, and must be a clause"
NOT_HARD = "clause {} is soft, and must be hard"
SUM_TOO_LARGE = "its degree plus all its coefficients are 2^126 or more"
LISTED_TWICE = "clause {} is listed twice"
NO_UPPER_BOUND = "UB is infinite: a model or a cutoff must come first"

NO_CLASH = "the premises have no pivot: no literal of the first has its negation in the second"
BAD_PIVOT = "the pivot {} does not occur with opposite signs in the two premises"
NOT_HARD_IN_POOL = "the premise {} is written as hard, but there is no such hard clause"
NOT_IN_POOL = "the premise {} needs weight {}, but has {} left"

NOT_BITS = "a model is a string of 0 and 1"
SHORT_MODEL = "the model has {} values, but the instance has {} variables"
BROKEN_INEQUALITY = "the model breaks inequality {} of the instance"
BROKEN_CLAUSE = "the model breaks hard clause {} of the instance"
