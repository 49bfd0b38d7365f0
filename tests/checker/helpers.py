"""Every test of the checker runs the kernel and the reference, and requires the same result from both.

Where the verified checker is built, it must give the same verdict too.
"""

import io

import mschecker
from fuzz.verified import compare_verified


def stream(text):
    return io.BytesIO(text.encode() if isinstance(text, str) else text)


def check_both(instance, certificate, solution=None, **flags):
    kernel, reference = (
        mschecker.check(
            stream(instance),
            stream(certificate),
            solution=None if solution is None else stream(solution),
            reference=reference,
            **flags,
        )
        for reference in (False, True)
    )
    assert kernel == reference, f"{instance}\n{certificate}"
    files = (None if text is None else stream(text).getvalue() for text in (instance, certificate, solution))
    compare_verified(kernel, *files, flags.get("minsat", False))
    return kernel


def steps_of(instance, certificate, **flags):
    kernel, reference = [], []
    mschecker.check(stream(instance), stream(certificate), on_step=kernel.append, **flags)
    mschecker.check(stream(instance), stream(certificate), on_step=reference.append, reference=True, **flags)
    assert kernel == reference, f"{instance}\n{certificate}"
    return kernel


def wcnf(clauses):
    """From a short form: `h 1 2, 3 -1` is a hard clause and a soft one of weight 3."""
    return "".join(f"{clause} 0\n" for clause in clauses.split(",") if clause)


def extended(steps, closing="s UNKNOWN", problem="max"):
    """From a short form: steps without their `t`, and closing lines, both separated by commas."""
    lines = [
        f"p mscert 1 {problem}",
        *(f"t {step}" for step in steps.split(",") if step),
        *closing.split(","),
    ]
    return "\n".join(lines) + "\n"


def version_2(steps, closing="s UNKNOWN", problem="max"):
    return extended(steps, closing, problem).replace("p mscert 1", "p mscert 2")


def classic(steps, closing="s UNKNOWN"):
    return extended(steps, closing).partition("\n")[2]
