"""Model RB (Xu and Li, 2000): random CSPs with growing domains and an exactly known threshold.

Sizes are worked out in decimal arithmetic and rounded half up: a C library's `pow` and `log` may differ
in the last bit, which would give another machine another instance.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext
from functools import cached_property, partial
from math import comb, expm1, inf, isfinite, log, log1p, log2

from msformats.formula import MAX_VARIABLE
from msgen.csp import Constraint, Csp, Encoder
from msgen.instance import Instance
from msgen.limits import MAX_CLAUSES, require, require_between, require_seed
from msgen.randomness import Random

ARITHMETIC = Context(prec=50, rounding=ROUND_HALF_UP, Emin=-999, Emax=999, traps=[])
TUPLE_BITS = 63


@dataclass(frozen=True, kw_only=True)
class ModelRB:
    """RB(k, n, α, r, p): n variables of n^α values, and r·n·ln n constraints on k variables each.

    A constraint forbids the share p of its tuples, but never one of the `planted` assignment if the
    instance is `forced`. Variables and values count from 0.
    """

    n: int
    alpha: float
    r: float
    p: float
    k: int = 2
    forced: bool = False
    distinct_scopes: bool = False
    seed: int = 0

    def __post_init__(self) -> None:
        self._require_ranges()
        self._require_sizes()

    @cached_property
    def domain_size(self) -> int:
        with localcontext(ARITHMETIC):
            return _nearest(self.n ** _as_written(self.alpha))

    @cached_property
    def constraint_count(self) -> int:
        with localcontext(ARITHMETIC):
            return _nearest(_as_written(self.r) * self.n * Decimal(self.n).ln())

    @cached_property
    def forbidden_count(self) -> int:
        """How many tuples each constraint forbids."""
        with localcontext(ARITHMETIC):
            return _nearest(_as_written(self.p) * self._tuples)

    @property
    def critical_p(self) -> float:
        """The threshold in p for this α and r: large instances are satisfiable below it, and not above."""
        return -expm1(-self.alpha / self.r)

    @property
    def critical_r(self) -> float:
        """The threshold in r for this α and p."""
        if self.p in (0, 1):
            return inf if self.p == 0 else 0.0
        return -self.alpha / log1p(-self.p)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The conditions of the threshold theorems that these parameters miss."""
        conditions = {
            f"alpha > 1/k = {1 / self.k:.4g}": self.alpha > 1 / self.k,
            f"p <= (k-1)/k = {(self.k - 1) / self.k:.4g}": self.p <= (self.k - 1) / self.k,
        }
        return tuple(
            f"the threshold is proved only for {text}" for text, met in conditions.items() if not met
        )

    @cached_property
    def planted(self) -> tuple[int, ...] | None:
        """The solution of a forced instance."""
        if not self.forced:
            return None
        random = Random(self.seed).fork()
        return tuple(random.subset(self.domain_size, 1)[0] for _ in range(self.n))

    def constraints(self) -> Iterator[tuple[tuple[int, ...], frozenset[tuple[int, ...]]]]:
        """Each constraint's variables, and the tuples of their values that it forbids."""
        size = self.domain_size
        places = [size**power for power in reversed(range(self.k))]
        for scope, blocks in self._draw_constraints():
            numbers = (number for block in blocks() for number in block)
            yield tuple(scope), frozenset(tuple(number // at % size for at in places) for number in numbers)

    def encode(self, encoding: str = "direct", *, maxsat: bool = False) -> Instance:
        """The CSP as CNF, or with `maxsat` as WCNF whose optimum is the least number of violations."""
        return self._encoder(encoding).instance(self._comments(encoding, maxsat), maxsat=maxsat)

    def decode(self, model: str | Iterable[int], encoding: str = "direct") -> tuple[int, ...]:
        """The variables' values in a model of an encoding, given as signed literals or as a bit string."""
        return self._encoder(encoding).decode(model)

    @cached_property
    def _tuples(self) -> int:
        return int(self.domain_size**self.k)

    def _require_ranges(self) -> None:
        require_between("n", self.n, 2, MAX_VARIABLE)
        require_between("k", self.k, 2, self.n)
        require(
            isfinite(self.alpha) and self.alpha > 0, f"alpha must be above 0 and finite, not {self.alpha}"
        )
        require(isfinite(self.r) and self.r > 0, f"r must be above 0 and finite, not {self.r}")
        require(0 <= self.p <= 1, f"p must be from 0 to 1, not {self.p}")
        require_seed(self.seed)

    def _require_sizes(self) -> None:
        require(self.alpha * log(self.n) < log(MAX_VARIABLE), f"n^alpha is over {MAX_VARIABLE:,} values")
        require(self.r * self.n * log(self.n) < MAX_CLAUSES, f"r n ln n is over {MAX_CLAUSES:,} constraints")
        require(
            self.k * log2(self.domain_size) <= TUPLE_BITS,
            f"a constraint would have {self.domain_size}^{self.k} tuples, which is over 2^{TUPLE_BITS}",
        )
        require(
            not self.forced or self.forbidden_count < self._tuples,
            f"p = {self.p} forbids every tuple of a constraint, so no solution can be forced",
        )
        if self.distinct_scopes:
            # Beyond TUPLE_BITS the exact count is slow to work out, and far above any number of constraints.
            scopes = comb(self.n, min(self.k, self.n - self.k, TUPLE_BITS))
            require(
                self.constraint_count <= scopes,
                f"{self.constraint_count:,} constraints cannot have distinct scopes: there are {scopes:,}",
            )

    def _encoder(self, encoding: str) -> Encoder:
        sizes = self.n, self.domain_size, self.k, self.constraint_count, self.forbidden_count
        return Encoder(Csp(*sizes, self._draw_constraints), encoding)

    def _draw_constraints(self) -> Iterator[Constraint]:
        random = Random(self.seed)
        random.fork()  # The planted assignment's, drawn or not: forcing leaves the scopes as they are.
        taken: set[tuple[int, ...]] = set()
        for _ in range(self.constraint_count):
            while (scope := tuple(random.subset(self.n, self.k))) in taken:
                pass
            if self.distinct_scopes:
                taken.add(scope)
            yield Constraint(scope, partial(self._draw_forbidden, scope, random.word()))

    def _draw_forbidden(self, scope: tuple[int, ...], seed: int) -> Iterator[list[int]]:
        if self.planted is None:
            return Random(seed).subset_in_blocks(self._tuples, self.forbidden_count)
        spared = 0
        for variable in scope:
            spared = spared * self.domain_size + self.planted[variable]
        blocks = Random(seed).subset_in_blocks(self._tuples - 1, self.forbidden_count)
        return ([number + (number >= spared) for number in block] for block in blocks)

    def _comments(self, encoding: str, maxsat: bool) -> Iterator[str]:
        flags = {"--forced": self.forced, "--distinct-scopes": self.distinct_scopes, "--maxsat": maxsat}
        yield (
            f"ms-gen rb -n {self.n} -k {self.k} --alpha {float(self.alpha)} -r {float(self.r)} "
            f"-p {float(self.p)} --encoding {encoding} --seed {self.seed}"
        ) + "".join(f" {flag}" for flag, given in flags.items() if given)
        yield (
            f"{self.n} variables of {self.domain_size} values; {self.constraint_count} constraints, "
            f"each forbidding {self.forbidden_count} of {self._tuples} tuples"
        )
        yield f"threshold: p_cr = {self.critical_p:.4g} at this r; r_cr = {self.critical_r:.4g} at this p"
        yield from (f"warning: {warning}" for warning in self.warnings)


def _as_written(number: float) -> Decimal:
    """0.23 as that decimal, and not as the binary fraction nearest to it."""
    return Decimal(repr(float(number)))


def _nearest(number: Decimal) -> int:
    return int(number.to_integral_value())
