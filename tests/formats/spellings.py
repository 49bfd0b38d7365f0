"""The many ways to save one text, and to spell one instance."""

import bz2
import codecs
import gzip
import io
import lzma

from msformats.formula import HARD

ENCODINGS = {
    "utf-8": str.encode,
    "latin-1": lambda text: text.encode("latin-1"),
    "utf-8 marked": lambda text: text.encode("utf-8-sig"),
    "utf-16-le marked": lambda text: codecs.BOM_UTF16_LE + text.encode("utf-16-le"),
    "utf-16-be marked": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-32-le marked": lambda text: codecs.BOM_UTF32_LE + text.encode("utf-32-le"),
    "utf-32-be marked": lambda text: codecs.BOM_UTF32_BE + text.encode("utf-32-be"),
    "utf-16-le": lambda text: text.encode("utf-16-le"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
}
COMPRESSIONS = {
    "none": bytes,
    "gzip": lambda data: gzip.compress(data, mtime=0),
    "xz": lambda data: lzma.compress(data, preset=0),
    "bzip2": lambda data: bz2.compress(data, 1),
}
LINE_ENDS = ["\n", "\r\n", "\r"]


class Trickle(io.RawIOBase):
    """A stream that cannot seek and gives a few bytes at a time, so that blocks end everywhere."""

    def __init__(self, data, step):
        self.data, self.step = io.BytesIO(data), step

    def readable(self):
        return True

    def readinto(self, buffer):
        return self.data.readinto(memoryview(buffer)[: self.step])


def normal(clauses):
    return [(weight, tuple(sorted(set(literals), key=lambda x: (abs(x), x)))) for weight, literals in clauses]


def spelled(clauses, rng):
    """The clauses as text, with a random header, case, spacing, comments and notation."""
    top = rng.choice([None, None, 1 + sum(weight for weight, _ in clauses if weight != HARD)])
    lines = [rng.choice(["c été", "C", "c{", "", "comment 1 0"])]
    if top is not None or rng.random() < 0.3:
        header = f"p wcnf\t{rng.randint(0, 9)}  {rng.randint(0, 30)} {top or ''}"
        lines.append(rng.choice([header, header.upper()]))
    text = "\n".join(lines) + "\n"
    for weight, literals in clauses:
        if weight == HARD:
            first = rng.choice(["h", "H", top or "h"])
        else:
            first = rng.choice([weight, weight, f"{weight}.0", f"{weight}0e-1", f"{weight}E+0"])
        for word in [first, *literals, 0]:
            text += str(word) + rng.choice([" "] * 8 + ["\t", "  ", "\n", " \n  ", "\nc 1 0\n"])
    return rng.choice([text, text.rstrip()])


def saved(text, rng):
    encode, compress = rng.choice(list(ENCODINGS.values())), rng.choice(list(COMPRESSIONS.values()))
    return compress(encode(text.replace("\n", rng.choice(LINE_ENDS))))
