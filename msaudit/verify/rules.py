"""`--strict`: the form that the MaxSAT Evaluation 2024 asks of an answer, which must be a complete one.

For OPB, the Pseudo-Boolean Competition's list of literals takes the place of the string of bits.
"""

from msaudit.verify.verdict import Fault, Verdict, wrong
from msformats.formula import Formula
from msformats.solution import Form, Solution
from msformats.solution.claim import OPTIMUM, SATISFIABLE, UNKNOWN, UNSATISFIABLE

LOOKED_FOR = "`s`, `o` or `v` line, nor z3's `sat` or `unsat`, nor toulbar2's `Optimum:` or `No solution`"
MAX_LINE_SHOWN = 200


def broken_rule(claim: Solution, formula: Formula) -> Verdict | None:
    if claim.form not in (None, Form.STANDARD):
        return wrong(Fault.MALFORMED, f"the output is in {claim.form}'s own form, with no s line")
    if claim.irregularity is not None:
        return wrong(Fault.MALFORMED, claim.irregularity)
    if claim.status in (None, UNKNOWN):
        return wrong(Fault.NO_OPTIMUM, why_no_answer(claim))
    if claim.status == UNSATISFIABLE:
        return wrong(Fault.MALFORMED, "s UNSATISFIABLE comes with a model") if claim.model else None
    is_decision = formula.is_opb and not len(formula)
    if claim.status == SATISFIABLE and not is_decision:
        return wrong(Fault.NO_OPTIMUM, f"s {SATISFIABLE}, where s {OPTIMUM} is wanted")
    if claim.cost is None and not is_decision:
        return wrong(Fault.MALFORMED, "no o line gives the cost")
    if formula.variables == 0:
        return None
    if claim.model is None:
        return wrong(Fault.MALFORMED, "no v line gives a model")
    if formula.is_opb and claim.listed != formula.variables:
        return wrong(Fault.MALFORMED, "the v lines must name every variable, as x1 or -x1")
    if not formula.is_opb and claim.listed is not None:
        return wrong(Fault.MALFORMED, "the v lines must give a 0 or 1 for each variable, and not literals")
    return None


def why_no_answer(claim: Solution) -> str:
    if claim.form is not None:
        return "no answer" if claim.status == UNKNOWN else "no answer: there is no s line"
    if not claim.last_line:
        return "no answer: the output is empty"
    shown = claim.last_line[:MAX_LINE_SHOWN] + "..." * (len(claim.last_line) > MAX_LINE_SHOWN)
    return f"no answer: found no {LOOKED_FOR}; the last line is {shown!r}"
