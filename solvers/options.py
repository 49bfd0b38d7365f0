"""The options that `ms-solve` and `ms-builder` have in common."""

import click

from mscommand.options import JOBS, SEED
from solvers.reading import PROBLEMS
from solvers.session import NEWEST_FORMAT

minsat_option = click.option(
    "--minsat", is_flag=True, help="Minimise the weight of the satisfied soft clauses."
)
problem_option = click.option(
    "--problem", type=click.Choice(PROBLEMS), help="INSTANCE is a DIMACS graph or a CATS auction."
)
jobs_option = click.option("--jobs", type=JOBS, default=1, metavar="N", help="Search on so many cores.")
seed_option = click.option("--seed", type=SEED, default=0, metavar="N", help="For the random choices.")
format_option = click.option(
    "--format",
    type=click.IntRange(1, 2),
    default=NEWEST_FORMAT,
    metavar="N",
    help="The certificate's version; the default is the newest.",
)
