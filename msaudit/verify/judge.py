"""From a solver's claim to a verdict: the model and its cost, then the rules, then the lower bound.

Costs are compared as the formula counts them, and shown in the file's own terms.
"""

from dataclasses import dataclass, replace
from math import inf

from msaudit.verify.prover import Proved, Prover, cost_of_value
from msaudit.verify.rules import broken_rule, why_no_answer
from msaudit.verify.verdict import Fault, Outcome, Verdict, wrong
from msformats.formula import Formula
from msformats.solution import Form, Solution
from msformats.solution.claim import OPTIMUM, SATISFIABLE, UNSATISFIABLE

MAX_LITERALS_SHOWN = 20
NO_MODEL = {
    Form.Z3: "no model is given (z3 prints it with -model)",
    Form.TOULBAR2: "no model is given (toulbar2 prints it with -s, and for OPB with -s=3)",
}

SECONDS_FOR_BOUNDS = 10.0
"""With no answer and no time limit, the bounds are only a hint and get this long."""


@dataclass(frozen=True)
class Judge:
    prover: Prover
    time_limit: float | None
    strict: bool

    @property
    def formula(self) -> Formula:
        return self.prover.formula

    def answer(self, claim: Solution) -> Verdict:
        if verdict := self.false_model(claim):
            return verdict
        if self.strict and (verdict := broken_rule(claim, self.formula)):
            return verdict
        if claim.status == UNSATISFIABLE:
            return self._unsatisfiable(claim)
        if claim.status not in (OPTIMUM, SATISFIABLE):
            return self.no_answer(why_no_answer(claim), claim)
        model = "" if claim.model is None and self.formula.variables == 0 else claim.model
        return self._without_model(claim) if model is None else self._with_model(claim, model)

    def false_model(self, claim: Solution) -> Verdict | None:
        """What is wrong with the model, whatever the status. Without one, the output may have been cut."""
        model, variables = claim.model, self.formula.variables
        is_answer = claim.status in (OPTIMUM, SATISFIABLE)
        if is_answer and variables == 0:
            model = ""
        if model is None or (not is_answer and (claim.may_be_cut or not model)):
            return None
        if len(model) < variables:
            return wrong(Fault.SHORT_MODEL, f"the model has {len(model)} values for {variables} variables")
        cost, broken = self.formula.evaluate(model, self.prover.minsat)
        if cost is None:
            assert broken is not None
            return wrong(Fault.BROKEN_CLAUSE, f"the model breaks {_show_constraint(self.formula, broken)}")
        is_of_model = is_answer or (claim.cost_line or inf) < (claim.model_line or 0)
        if is_of_model and claim.cost not in (None, value := self.formula.value(cost)):
            checked = self.prover.check_model(model, cost)
            return self._verdict(f"the model costs {value}, not {claim.cost}", checked, Fault.COST)
        return None

    def no_answer(self, why: str, claim: Solution | None) -> Verdict:
        return self._undecided(why, self.prover.prove(None, self._usable_model(claim), self._hint_seconds))

    @property
    def _hint_seconds(self) -> float:
        return SECONDS_FOR_BOUNDS if self.time_limit is None else self.time_limit

    def _with_model(self, claim: Solution, model: str) -> Verdict:
        cost = self.formula.cost(model, self.prover.minsat)
        assert cost is not None
        checked, value = self.prover.check_model(model, cost), self.formula.value(cost)
        if claim.status == SATISFIABLE and self.formula.is_opb and not len(self.formula):
            return self._verdict("satisfiable", checked)
        if claim.status == SATISFIABLE:
            return self._verdict(f"a model of cost {value}, not claimed to be optimal", checked)
        proved = self.prover.prove(cost, model, self.time_limit)
        if proved.upper < cost:
            return self._not_optimal(cost, proved)
        if proved.lower >= cost:
            return self._verdict(f"optimum {value}", proved)
        return self._undecided("no proof in the time limit", proved)

    def _unsatisfiable(self, claim: Solution) -> Verdict:
        proved = self.prover.prove(inf, self._usable_model(claim), self.time_limit)
        if proved.model is not None:
            reason = f"called unsatisfiable, but a model of cost {self.formula.value(proved.upper)} exists"
            return replace(self._verdict(reason, proved, Fault.SATISFIABLE), counterexample=proved.model)
        if proved.complete:
            return self._verdict("unsatisfiable", proved)
        return self._undecided("no proof in the time limit", proved)

    def _without_model(self, claim: Solution) -> Verdict:
        """Half an answer is never confirmed, but it can be refuted."""
        cost = None if claim.cost is None else cost_of_value(self.formula, claim.cost)
        optimum = cost if claim.status == OPTIMUM else None
        proved = self.prover.prove(optimum, None, self._hint_seconds)
        if proved.lower == inf:
            return self._verdict(f"s {claim.status}, but {self._bounds(proved)}", proved, Fault.COST)
        if cost is not None and cost < proved.lower:
            return self._verdict(f"no model costs {claim.cost}; {self._bounds(proved)}", proved, Fault.COST)
        if optimum is not None and proved.upper < optimum:
            return self._not_optimal(optimum, proved)
        return self._undecided(NO_MODEL.get(claim.form or Form.STANDARD, "no v line gives a model"), proved)

    def _usable_model(self, claim: Solution | None) -> str | None:
        if claim is None or claim.model is None or len(claim.model) < self.formula.variables:
            return None
        return None if self.formula.cost(claim.model, self.prover.minsat) is None else claim.model

    def _not_optimal(self, cost: int | float, proved: Proved) -> Verdict:
        better = "the optimum is" if proved.complete else "a model costs"
        value = self.formula.value
        reason = f"cost {value(cost)} is called optimal, but {better} {value(proved.upper)}"
        return replace(self._verdict(reason, proved, Fault.NOT_OPTIMAL), counterexample=proved.model)

    def _undecided(self, why: str, proved: Proved) -> Verdict:
        return Verdict(Outcome.UNDECIDED, f"{why}; {self._bounds(proved)}", None, *self._values(proved))

    def _verdict(self, reason: str, proved: Proved, fault: Fault | None = None) -> Verdict:
        return Verdict(Outcome.WRONG if fault else Outcome.CONFIRMED, reason, fault, *self._values(proved))

    def _values(self, proved: Proved) -> tuple[int | float, int | float]:
        lower, upper = sorted(map(self.formula.value, (proved.lower, proved.upper)))
        return lower, upper

    def _bounds(self, proved: Proved) -> str:
        lower, upper = self._values(proved)
        if not proved.complete:
            return f"the optimum is between {lower} and {upper}"
        return "the hard clauses are unsatisfiable" if proved.model is None else f"the optimum is {upper}"


def _show_constraint(formula: Formula, index: int) -> str:
    if index < len(formula):
        literals = formula.clause(index)
        rest = "..." if len(literals) > MAX_LITERALS_SHOWN else 0
        return f"hard clause {index + 1} ({' '.join(map(str, ['h', *literals[:MAX_LITERALS_SHOWN], rest]))})"
    terms, degree = formula.inequality(index - len(formula))
    words = [f"+{factor} {'~' * (literal < 0)}x{abs(literal)}" for factor, literal in terms]
    words[MAX_LITERALS_SHOWN:] = ["..."] * (len(words) > MAX_LITERALS_SHOWN)
    return f"a constraint, which says {' '.join(words) or 0} >= {degree}"
