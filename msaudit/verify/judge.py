"""From a solver's claim to a verdict: the exit code, then the model and its cost, then the lower bound."""

from dataclasses import replace
from math import inf

from msaudit.verify.prover import Proved, Prover
from msaudit.verify.verdict import Fault, Outcome, Verdict, wrong
from msformats.solution import Solution
from solvers.parallel.process import describe_exit

OPTIMUM, SATISFIABLE, UNSATISFIABLE, UNKNOWN = "OPTIMUM FOUND", "SATISFIABLE", "UNSATISFIABLE", "UNKNOWN"
EXIT_CODES = {10: SATISFIABLE, 20: UNSATISFIABLE, 30: OPTIMUM}
OLDER_EXIT_FOR_UNKNOWN = 40
MAX_LITERALS_SHOWN = 20

SECONDS_FOR_BOUNDS = 10.0
"""With no answer and no time limit, the bounds are only a hint and get this long."""


def judge_exit(code: int, status: str | None) -> Verdict | None:
    """0 goes with any answer, since many solvers use no other code."""
    if code == 0 or (code == OLDER_EXIT_FOR_UNKNOWN and status == UNKNOWN):
        return None
    if code not in EXIT_CODES:
        return wrong(Fault.CRASH, f"the solver crashed: it {describe_exit(code)}")
    if status is not None and status != EXIT_CODES[code]:
        return wrong(
            Fault.EXIT_CODE, f"exit code {code} means {EXIT_CODES[code]}, but the s line is {status}"
        )
    return None


def judge_claim(claim: Solution, prover: Prover, time_limit: float | None) -> Verdict:
    if claim.status == UNSATISFIABLE:
        return _judge_unsatisfiable(claim, prover, time_limit)
    if claim.status not in (OPTIMUM, SATISFIABLE):
        return no_answer("no answer", claim, prover, time_limit)
    model = "" if claim.model is None and prover.formula.variables == 0 else claim.model
    if model is None:
        return _judge_without_model(claim, prover, time_limit)
    if len(model) < prover.formula.variables:
        return wrong(
            Fault.SHORT_MODEL, f"the model has {len(model)} values for {prover.formula.variables} variables"
        )
    cost, broken = prover.formula.evaluate(model, prover.minsat)
    if cost is None:
        assert broken is not None
        return wrong(Fault.BROKEN_CLAUSE, f"the model breaks hard clause {_show_clause(prover, broken)}")
    checked = prover.check_model(model, cost)
    if claim.cost is not None and claim.cost != cost:
        return _verdict(Outcome.WRONG, f"the model costs {cost}, not {claim.cost}", checked, Fault.COST)
    if claim.status == SATISFIABLE:
        return _verdict(Outcome.CONFIRMED, f"a model of cost {cost}, not claimed to be optimal", checked)
    proved = prover.prove(cost, model, time_limit)
    if proved.upper < cost:
        return _not_optimal(cost, proved)
    if proved.lower >= cost:
        return _verdict(Outcome.CONFIRMED, f"optimum {cost}", proved)
    return _verdict(Outcome.UNDECIDED, f"no proof in the time limit; {_bounds(proved)}", proved)


def no_answer(why: str, claim: Solution | None, prover: Prover, time_limit: float | None) -> Verdict:
    seconds = SECONDS_FOR_BOUNDS if time_limit is None else time_limit
    proved = prover.prove(None, _usable_model(claim, prover), seconds)
    return _verdict(Outcome.UNDECIDED, f"{why}; {_bounds(proved)}", proved)


def _judge_unsatisfiable(claim: Solution, prover: Prover, time_limit: float | None) -> Verdict:
    proved = prover.prove(inf, _usable_model(claim, prover), time_limit)
    if proved.model is not None:
        reason = f"called unsatisfiable, but a model of cost {proved.upper} exists"
        return replace(
            _verdict(Outcome.WRONG, reason, proved, Fault.SATISFIABLE), counterexample=proved.model
        )
    if proved.complete:
        return _verdict(Outcome.CONFIRMED, "unsatisfiable", proved)
    return _verdict(Outcome.UNDECIDED, f"no proof in the time limit; {_bounds(proved)}", proved)


def _judge_without_model(claim: Solution, prover: Prover, time_limit: float | None) -> Verdict:
    """Half an answer is never confirmed, but it can be refuted."""
    optimum = claim.cost if claim.status == OPTIMUM else None
    proved = prover.prove(optimum, None, SECONDS_FOR_BOUNDS if time_limit is None else time_limit)
    if proved.lower == inf:
        return _verdict(Outcome.WRONG, f"s {claim.status}, but {_bounds(proved)}", proved, Fault.COST)
    if claim.cost is not None and claim.cost < proved.lower:
        return _verdict(Outcome.WRONG, f"no model costs {claim.cost}; {_bounds(proved)}", proved, Fault.COST)
    if optimum is not None and proved.upper < optimum:
        return _not_optimal(optimum, proved)
    return _verdict(Outcome.UNDECIDED, f"no v line gives a model; {_bounds(proved)}", proved)


def _usable_model(claim: Solution | None, prover: Prover) -> str | None:
    if claim is None or claim.model is None or len(claim.model) < prover.formula.variables:
        return None
    return None if prover.formula.cost(claim.model, prover.minsat) is None else claim.model


def _not_optimal(cost: int, proved: Proved) -> Verdict:
    better = f"the optimum is {proved.upper}" if proved.complete else f"a model costs {proved.upper}"
    verdict = _verdict(
        Outcome.WRONG, f"cost {cost} is called optimal, but {better}", proved, Fault.NOT_OPTIMAL
    )
    return replace(verdict, counterexample=proved.model)


def _verdict(outcome: Outcome, reason: str, proved: Proved, fault: Fault | None = None) -> Verdict:
    return Verdict(outcome, reason, fault, proved.lower, proved.upper)


def _bounds(proved: Proved) -> str:
    if not proved.complete:
        return f"the optimum is between {proved.lower} and {proved.upper}"
    return "the hard clauses are unsatisfiable" if proved.model is None else f"the optimum is {proved.upper}"


def _show_clause(prover: Prover, index: int) -> str:
    literals = prover.formula.clause(index)
    rest = "..." if len(literals) > MAX_LITERALS_SHOWN else 0
    return f"{index + 1} ({' '.join(map(str, ['h', *literals[:MAX_LITERALS_SHOWN], rest]))})"
