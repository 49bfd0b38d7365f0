"""`ms-gen`: writes an instance of a family, or a graph or an auction as a formula."""

import shlex
from typing import Any

import click

import msgen
from mscommand.frame import Group, command
from mscommand.terminal import progress, say
from msformats.errors import InputError
from msformats.output import refuse_overwriting, replacing
from msformats.text import name_of
from msgen.csp import ENCODINGS

seed_option = click.option("--seed", default=0, show_default=True, metavar="N", help="Picks the instance.")
weight_option = click.option(
    "--max-weight", default=1, show_default=True, metavar="W", help="Draw weights from 1 to W."
)
output_option = click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")


@command("ms-gen", cls=Group, no_args_is_help=False, example="ms-gen ksat -k 3 -n 60 -m 600 -o random.wcnf")
def main(quiet: bool) -> None:
    """Write an instance, with the command that made it in a comment."""


@command(example="ms-gen ksat -k 3 -n 60 -m 600 --max-weight 10 --seed 1")
@click.option("-k", type=int, required=True, metavar="K", help="Literals in a clause.")
@click.option("-n", "variables", type=int, required=True, metavar="VARIABLES")
@click.option("-m", "clauses", type=int, required=True, metavar="CLAUSES")
@weight_option
@seed_option
@output_option
def ksat(output: str | None, quiet: bool, **parameters: int) -> None:
    """Random weighted k-SAT."""
    write(msgen.ksat(**parameters), output)


@command(example="ms-gen maxcut -n 100 -m 500 --seed 1")
@click.option("-n", "nodes", type=int, required=True, metavar="NODES")
@click.option("-m", "edges", type=int, required=True, metavar="EDGES")
@weight_option
@seed_option
@output_option
def maxcut(output: str | None, quiet: bool, **parameters: int) -> None:
    """MaxCut on a random graph.

    The cost is the weight of the edges left uncut.
    """
    write(msgen.maxcut(**parameters), output)


@command(example="ms-gen rb -n 20 --alpha 0.8 -r 3 -p 0.23 --forced --encoding log")
@click.option("-n", type=int, required=True, metavar="N", help="Variables of the CSP.")
@click.option("-k", default=2, show_default=True, metavar="K", help="Variables in a constraint.")
@click.option("--alpha", type=float, required=True, metavar="A", help="A variable has N^A values.")
@click.option("-r", type=float, required=True, metavar="R", help="There are R N ln N constraints.")
@click.option("-p", type=float, required=True, metavar="P", help="The share of tuples that each forbids.")
@click.option("--forced", is_flag=True, help="Plant a solution.")
@click.option("--distinct-scopes", is_flag=True, help="No two constraints have the same variables.")
@click.option("--encoding", type=click.Choice(ENCODINGS), default="direct", show_default=True)
@click.option("--maxsat", is_flag=True, help="Write WCNF that counts the violated constraints.")
@click.option("--decode", metavar="FILE", help="Print the CSP's values in this output of a solver instead.")
@seed_option
@output_option
def rb(
    encoding: str, maxsat: bool, decode: str | None, output: str | None, quiet: bool, **parameters: Any
) -> None:
    """A random CSP of Model RB, as clauses.

    The hardest instances have P near 1 - exp(-A/R).
    """
    csp = msgen.ModelRB(**parameters)
    instance = csp.encode(encoding, maxsat=maxsat)
    if decode is not None:
        write_values(csp, encoding, decode, output)
        return
    for warning in csp.warnings:
        say(f"ms-gen: warning: {warning}")
    write(instance, output)


@command(example="ms-gen textbook 0 25 400 8")
@click.argument("start", type=int, metavar="I")
@click.argument("variables", type=int, metavar="N")
@click.argument("clauses", type=int, metavar="M")
@click.argument("k", type=int)
@output_option
def textbook(output: str | None, quiet: bool, **parameters: int) -> None:
    """The textbook's formula phi(I, N, M, K).

    It has N variables and M clauses of K/2 literals on average, from term I of its sequence on.
    """
    write(msgen.textbook(**parameters), output)


@command(example="ms-gen encode graph.clq --problem clique --minsat")
@click.argument("file")
@click.option(
    "--problem", type=click.Choice(["clique", "independent-set", "maxcut", "auction"]), required=True
)
@click.option("--minsat", is_flag=True, help="Encode it as MinSAT.")
@output_option
def encode(file: str, problem: str, minsat: bool, output: str | None, quiet: bool) -> None:
    """A DIMACS graph or a CATS auction as a formula.

    It is the formula that ms-solve --problem certifies.
    """
    from msformats import problems
    from msformats.wcnf import write_instance

    refuse_overwriting(output, file)
    encoding = problems.encode(file, problem, minsat=minsat)
    for warning in encoding.warnings:
        say(warning)
    words = ["ms-gen", "encode", file, "--problem", problem, *(["--minsat"] if minsat else [])]
    with replacing(output) as sink:
        write_instance(encoding.formula, sink, comments=[shlex.join(words)])


def write(instance: msgen.Instance, output: str | None) -> None:
    # Without -o the clauses may be going to the terminal, where a progress line would cut into them.
    with replacing(output) as sink, progress(lambda: f"writing {output}", enabled=output not in (None, "-")):
        instance.write(sink)


def write_values(csp: msgen.ModelRB, encoding: str, solver_output: str, output: str | None) -> None:
    from msformats.solution import read_solution

    refuse_overwriting(output, solver_output)
    model = read_solution(solver_output).model
    if model is None:
        raise InputError(name_of(solver_output), None, "there is no model (v line) to decode")
    try:
        values = csp.decode(model, encoding)
    except ValueError as error:
        raise InputError(name_of(solver_output), None, f"{error}; is it of another instance?") from None
    with replacing(output) as sink:
        sink.write(" ".join(map(str, values)).encode() + b"\n")


for subcommand in (ksat, maxcut, rb, textbook, encode):
    main.add_command(subcommand)
