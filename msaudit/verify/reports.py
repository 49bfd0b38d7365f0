"""The verdicts of a batch as JSON, as JUnit XML and as a table."""

import json
from collections import Counter
from collections.abc import Sequence
from math import inf

from msaudit.verify.verdict import Outcome, Verdict, printable
from msformats.solution import without_colours

STDERR_LINES = 15


def as_json(verdicts: Sequence[Verdict]) -> bytes:
    outcomes = Counter(verdict.outcome for verdict in verdicts)
    report = {
        "summary": {outcome.lower(): outcomes[outcome] for outcome in Outcome},
        "instances": [
            {
                "name": verdict.name,
                "verdict": verdict.outcome,
                "reason": verdict.reason,
                "fault": verdict.fault,
                "lower": _bound(verdict.lower),
                "upper": _bound(verdict.upper),
                "counterexample": verdict.counterexample,
                "shrunk": verdict.shrunk,
                "output": verdict.output,
                "stderr": verdict.stderr,
                "exit_code": verdict.exit_code,
                "own_fault": verdict.own_fault,
                "seconds": round(verdict.seconds, 3),
            }
            for verdict in verdicts
        ],
    }
    return json.dumps(report, indent=2).encode() + b"\n"


def _bound(bound: int | float) -> int | float | None:
    return None if abs(bound) == inf else bound


def as_junit(verdicts: Sequence[Verdict]) -> bytes:
    """A wrong answer is a failure, one that could not be judged an error, and an undecided one is skipped."""
    from xml.etree import ElementTree

    tags = [_junit_tag(verdict) for verdict in verdicts]
    totals = {
        "name": "ms-verify",
        "tests": str(len(verdicts)),
        "failures": str(tags.count("failure")),
        "errors": str(tags.count("error")),
        "skipped": str(tags.count("skipped")),
        "time": f"{sum(verdict.seconds for verdict in verdicts):.3f}",
    }
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals)
    for verdict, tag in zip(verdicts, tags, strict=True):
        test = ElementTree.SubElement(
            suite,
            "testcase",
            classname="ms-verify",
            name=printable(verdict.name),
            time=f"{verdict.seconds:.3f}",
        )
        if tag is not None:
            detail = ElementTree.SubElement(test, tag, message=printable(verdict.reason))
            detail.text = "\n".join(lines_about(verdict))
            if verdict.fault is not None:
                detail.set("type", verdict.fault)
        if verdict.output:
            ElementTree.SubElement(test, "system-out").text = printable(verdict.output, keep="\n\t")
        if verdict.stderr:
            ElementTree.SubElement(test, "system-err").text = printable(verdict.stderr, keep="\n\t")
    ElementTree.indent(root)
    xml: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return xml + b"\n"


def _junit_tag(verdict: Verdict) -> str | None:
    if verdict.is_error:
        return "error"
    return {Outcome.WRONG: "failure", Outcome.UNDECIDED: "skipped"}.get(verdict.outcome)


def lines_about(verdict: Verdict) -> list[str]:
    shrunk = [] if verdict.shrunk is None else [printable(f"shrunk to {verdict.shrunk}")]
    stderr = without_colours(verdict.stderr).splitlines()[-STDERR_LINES:]
    return [str(verdict), *shrunk, *(printable(f"    stderr: {line}") for line in stderr)]


def as_table(verdicts: Sequence[Verdict]) -> str:
    """No row starts with a verdict in capitals, so that `grep -c ^WRONG` stays right on a joint log."""
    rows = [("verdict", "instances", "seconds")]

    def add(label: str, group: Sequence[Verdict]) -> None:
        rows.append((label, str(len(group)), f"{sum(verdict.seconds for verdict in group):.1f}"))

    for outcome in Outcome:
        group = [verdict for verdict in verdicts if verdict.outcome == outcome]
        add(outcome.lower(), group)
        for fault in sorted({verdict.fault for verdict in group if verdict.fault is not None}):
            add(f"  {fault}", [verdict for verdict in group if verdict.fault == fault])
    width = max(len(label) for label, _, _ in rows)
    return "\n".join(f"{label:<{width}}  {count:>9}  {seconds:>8}" for label, count, seconds in rows)
