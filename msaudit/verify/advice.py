"""When every run fails alike, the cause is more likely in how the solver is called than in the solver."""

from collections.abc import Sequence

from msaudit.verify.cases import Case, Settings
from msaudit.verify.verdict import Fault, Outcome, Verdict
from msaudit.verify.writing import header_of

SHELL_OPERATORS = ("|", "||", "&&", "<", ">", "2>&1")
REFUSALS = (Fault.CRASH, Fault.MALFORMED, Fault.NO_OPTIMUM, None)
"""How a solver may answer a file that it cannot read. None is no answer."""


def advice_on(cases: Sequence[Case], verdicts: Sequence[Verdict], settings: Settings) -> str | None:
    judged = [(case, verdict) for case, verdict in zip(cases, verdicts, strict=True) if not verdict.is_error]
    if settings.command is None or not judged or not all(_is_refusal(verdict) for _, verdict in judged):
        return None
    if len({(verdict.fault, verdict.exit_code) for _, verdict in judged}) > 1:
        return None
    if operator := next((word for word in settings.command if word in SHELL_OPERATORS), None):
        return f"every run failed alike, and the solver got {operator} as an argument: use sh -c '...'"
    if not settings.old_format and not any(_has_no_use_for_header(case) for case, _ in judged):
        return "every run failed alike: if the solver reads only `p wcnf`, add --old-format"
    return None


def _is_refusal(verdict: Verdict) -> bool:
    return (
        verdict.outcome != Outcome.CONFIRMED and verdict.fault in REFUSALS and verdict.exit_code is not None
    )


def _has_no_use_for_header(case: Case) -> bool:
    return case.suffix == ".opb" or header_of(case.instance, case.name) not in (None, "cnf")
