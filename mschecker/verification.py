"""One whole check, as both the command and the Python function run it."""

from __future__ import annotations

from mschecker.certificate import CertificateReader, Verdict
from mschecker.faults import InputError
from mschecker.text import Text
from mschecker.wcnf import InstanceReader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from mschecker.certificate import Watch
    from mschecker.interface import Instance, Warn
    from mschecker.text import OnBlock, Source


def read_instance(
    source: Source, reference: bool, warn: Warn = lambda _: None, on_block: OnBlock | None = None
) -> Instance:
    instance: Instance
    if reference:
        from mschecker.reference.instance import PlainInstance

        instance = PlainInstance()
    else:
        from mschecker.kernel.instance import CompiledInstance

        instance = CompiledInstance()
    InstanceReader(Text(source, on_block), instance).read(warn)
    return instance


def verify(
    instance: Source,
    certificate: Source,
    solution: Source | None,
    *,
    minsat: bool,
    reference: bool,
    warn: Warn = lambda _: None,
    watch: Watch | None = None,
    on_block: OnBlock | None = None,
) -> Verdict:
    if [instance, certificate, solution].count("-") > 1:
        raise InputError("<stdin>", None, "only one file can be standard input")
    clauses = read_instance(instance, reference, warn, on_block)
    claim = None
    if solution is not None:
        from mschecker.solution import Claim

        claim = Claim(Text(solution))
    verdict = CertificateReader(Text(certificate, on_block), clauses, minsat, watch).read()
    if claim is None or verdict.status == "rejected":
        return verdict
    return claim.held_against(verdict, clauses, minsat)
