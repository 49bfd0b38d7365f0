"""The frame of a certificate: its header, its closing lines, and what they prove."""

from __future__ import annotations

import re
from math import inf

from mschecker.faults import EXPECTED, Fault, fault, require, shown
from mschecker.numerals import integer
from mschecker.text import Text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from mschecker.interface import Instance, Replay, Weight

    Watch = Callable[[int, bytes, Replay | None], None]

OPTIMUM, SATISFIABLE, UNSATISFIABLE, UNKNOWN = b"optimum found", b"satisfiable", b"unsatisfiable", b"unknown"
CLAIMS = (OPTIMUM, SATISFIABLE, UNSATISFIABLE, UNKNOWN)
HEADERS = [[b"p", b"mscert", version, problem] for version in (b"1", b"2") for problem in (b"max", b"min")]
DIGEST_COMMENT = rb"\s*c\s+instance\s+([0-9a-f]{16})\s+([0-9a-f]{16})\s*"
A_CLAIM = "OPTIMUM FOUND, SATISFIABLE, UNSATISFIABLE or UNKNOWN"


class Verdict:
    def __init__(
        self,
        status: str,
        lower: Weight = 0,
        upper: Weight = inf,
        model: bytes | None = None,
        reason: str = "",
    ) -> None:
        self.status, self.lower, self.upper, self.model, self.reason = status, lower, upper, model, reason


class CertificateReader:
    def __init__(self, text: Text, instance: Instance, minsat: bool, watch: Watch | None) -> None:
        self.text, self.instance, self.minsat, self.watch = text, instance, minsat, watch
        self.replay: Replay | None = None
        self.version = 0  # Of the header. The classic dialect has none.
        self.stepped = False
        self.digests: list[bytes] = []  # Of the instance, as a comment before the first step has them.
        self.last_line = 0
        self.closing: dict[bytes, tuple[int, list[bytes]]] = {}  # The line and the words of s, o and v.

    def read(self) -> Verdict:
        text = self.text
        try:
            while text.has_more():
                if self.replay is not None and self.stepped and not self.closing and self.watch is None:
                    self.take_steps(self.replay)
                if text.has_more():
                    self.take_line(text.take_line())
            if self.replay is None:
                raise Fault("the certificate is empty")
            verdict = self.conclude(self.replay)
        except Fault as error:
            return Verdict("rejected", reason=f"{text.name}:{max(text.line, 1)}: {error}{self.diagnosis()}")
        verdict.lower, verdict.upper = self.instance.objective.bounds(verdict.lower, verdict.upper)
        return verdict

    def diagnosis(self) -> str:
        from mschecker.digest import mismatch

        cause = self.digests and mismatch(self.digests, self.instance)
        return f"; {cause}" if cause else ""

    def take_steps(self, replay: Replay) -> None:
        try:
            replay.take_steps(self.text)
        except Fault as error:
            end = self.text.position - 1
            raise with_rule(error, self.text.block[self.text.block.rfind(b"\n", 0, end) + 1 : end]) from None

    def take_line(self, line: bytes) -> None:
        kind = (line.split(None, 1) or [b""])[0].lower()
        if not self.stepped and (comment := re.fullmatch(DIGEST_COMMENT, line.lower())):
            self.digests = list(comment.groups())
        if kind == b"c" and self.watch:
            self.watch(self.text.line, line, self.replay)
        if kind in (b"", b"c"):
            return
        require(
            kind in (b"p", b"t", b"s", b"o", b"v"), EXPECTED, "a line that starts with t, s, o, v or c", kind
        )
        require(kind != b"p" or self.replay is None, "a header after the start: are two files joined?")
        if self.replay is None:
            self.replay = self.begin(line.lower().split() if kind == b"p" else None)
        if kind == b"t":
            require(not self.closing, "a step after the closing lines: are two files joined?")
            self.stepped = True
            try:
                self.replay.step(line)
            except Fault as error:
                raise with_rule(error, line) from None
        elif kind != b"p":
            require(kind not in self.closing, "a second {} line", kind)
            self.closing[kind] = self.text.line, line.lower().split()[1:]
        if self.watch and kind in (b"p", b"t"):
            self.watch(self.text.line, line, self.replay)

    def begin(self, header: list[bytes] | None) -> Replay:
        if header is None:
            require(not self.minsat, "--minsat needs the header `p mscert 1 min` or `p mscert 2 min`")
        else:
            require(b"cnf" not in b"".join(header[1:2]), "this is an instance: the certificate comes second")
            require(header in HEADERS, "the header must be `p mscert`, then 1 or 2, then max or min")
            problem = "MaxSAT, but --minsat was given" if self.minsat else "MinSAT: check it with --minsat"
            require((header[3] == b"min") == self.minsat, "the certificate is for {}", problem)
            self.version = int(header[2])
        linear = self.version == 2 or not self.instance.inequalities
        require(linear, "an instance with inequalities needs the header `p mscert 2`")
        replay = self.instance.replay(self.version, self.minsat)
        replay.journal = [] if self.watch else None
        return replay

    def closing_words(self, kind: bytes) -> list[bytes]:
        """Also makes that line the one to blame for the next fault."""
        self.text.line, words = self.closing.get(kind, (self.last_line, []))
        require(kind in self.closing, "the {} line is missing: is the certificate cut off?", kind)
        return words

    def conclude(self, replay: Replay) -> Verdict:
        replay.drop_scopes()
        self.last_line = self.text.line
        if not self.version:
            self.closing.setdefault(b"s", (self.text.line, [OPTIMUM]))
        claim = b" ".join(self.closing_words(b"s"))
        require(claim in CLAIMS, EXPECTED, A_CLAIM, claim)
        proved = min(replay.lower, replay.upper)
        if claim in (UNSATISFIABLE, UNKNOWN):
            no_model = replay.best == inf and len(self.closing) == 1
            require(no_model, "s: {} is claimed, but a model or a cost was given", claim)
            if claim == UNKNOWN:
                return Verdict("bounds", proved)
            require(replay.lower == inf, "s: no empty hard clause was derived: LB is only {}", replay.lower)
            require(replay.upper == inf, "s: only costs below the cutoff {} are refuted", replay.upper)
            return Verdict("unsatisfiable", inf)
        model, cost = self.final_model(replay.best)
        if claim == SATISFIABLE:
            return Verdict("bounds", min(proved, cost), cost, model)
        self.closing_words(b"s")
        value, proved_value = map(self.instance.objective.value, (cost, proved))
        bound = "LB" if proved == replay.lower else "the cutoff"
        require(proved >= cost, "s: the optimum {} is claimed, but {} is only {}", value, bound, proved_value)
        return Verdict("optimum", cost, cost, model)

    def final_model(self, best: Weight) -> tuple[bytes, int]:
        model = b"".join(self.closing_words(b"v"))
        try:
            cost = self.instance.cost(model, self.minsat)
        except Fault as error:
            raise Fault(f"v: {error}") from None
        stated = b" ".join(self.closing_words(b"o"))
        value, best_value = map(self.instance.objective.value, (cost, best))
        require(integer(stated) == value, "o: the model costs {}, but the line has {}", value, stated)
        require(cost <= best, "o: the model costs {}, but an earlier one cost {}", value, best_value)
        return model[: self.instance.variables], cost


def with_rule(error: Fault, line: bytes) -> Fault:
    words = line.replace(b"<", b" ").split(None, 2)
    return fault("{}: {}", shown(words[1]).strip("'") if len(words) > 1 else "t", error)
