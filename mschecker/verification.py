"""One whole check, as both the command and the Python function run it."""

from __future__ import annotations

import re
from contextlib import ExitStack
from math import inf

from mschecker.certificate import CertificateReader, Verdict
from mschecker.faults import InputError
from mschecker.objective import Objective
from mschecker.text import Text, name_of
from mschecker.wcnf import WcnfReader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from mschecker.certificate import Watch
    from mschecker.interface import Instance, Warn
    from mschecker.text import OnBlock, Source


# A comment, an objective or a first term. No WCNF file starts with any of them.
OPB_OPENING = rb"(?i)\s*(?:\*|min:|max:|soft:|[+-]?[0-9]+\s*~?x[0-9])"


def read_instance(
    source: Source,
    reference: bool,
    warn: Warn = lambda _: None,
    on_block: OnBlock | None = None,
    suspect: Warn | None = None,
) -> Instance:
    """`warn` hears where the file belies its header, and `suspect` where it may be another format."""
    instance: Instance
    if reference:
        from mschecker.reference.instance import PlainInstance

        instance = PlainInstance()
    else:
        from mschecker.kernel.scanning import ScanningInstance

        instance = ScanningInstance()
    instance.objective = Objective()
    text = Text(source, on_block)
    text.look_ahead()
    if re.match(OPB_OPENING, text.opening):
        from mschecker.opb import OpbReader

        OpbReader(text, instance).read(warn)
        return instance
    reader = WcnfReader(text, instance)
    reader.read(warn)
    if suspect is not None:
        reader.warn_of_misreadings(suspect)
    return instance


def verify(
    instance: Source,
    certificate: Source,
    solution: Source | None,
    *,
    minsat: bool,
    reference: bool,
    verified: bool = False,
    warn: Warn | None = None,
    watch: Watch | None = None,
    on_block: OnBlock | None = None,
) -> tuple[Verdict, Instance]:
    if [instance, certificate, solution].count("-") > 1:
        raise InputError("<stdin>", None, "only one file can be standard input")
    with ExitStack() as stack:
        program, on_instance_block = None, on_block
        if verified:
            from mschecker.verified import VerifiedChecker

            program = stack.enter_context(VerifiedChecker(minsat, on_block))
            on_instance_block = program.take_instance_block
        clauses = read_instance(instance, reference, warn or (lambda _: None), on_instance_block, warn)
        if minsat and clauses.objective.is_opb:
            cause = "--minsat is not for OPB, which states its own objective"
            raise InputError(name_of(instance), None, cause)
        claim = None
        if solution is not None:
            from mschecker.solution import Claim

            claim = Claim(Text(solution))
        text = Text(certificate, on_block)
        if program is None:
            verdict = CertificateReader(text, clauses, minsat, watch).read()
        else:
            verdict = program.read(text, clauses.objective.value(inf))
    if claim is not None and verdict.status != "rejected":
        verdict = claim.held_against(verdict, clauses, minsat)
    if verdict.status == "rejected" and clauses.objective.is_opb:
        verdict.lower = -inf
    return verdict, clauses
