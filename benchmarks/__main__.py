"""`python -m benchmarks SUITE`."""

import click

from benchmarks.suites import (
    evaluation,
    incremental,
    jobs,
    maxres,
    maxsatz,
    minsatz,
    optimisation,
    scale,
    startup,
    survey,
    verified,
)

SUITES = [
    evaluation.evaluation,
    survey.survey,
    survey.anytime,
    optimisation.structured,
    optimisation.opb,
    incremental.incremental,
    startup.startup,
    maxres.maxres,
    maxsatz.maxsatz,
    maxsatz.variants,
    minsatz.graphs,
    minsatz.auctions,
    minsatz.min3sat,
    jobs.jobs,
    scale.scale,
    verified.verified,
    scale.memory,
]


@click.group(commands=SUITES, context_settings={"help_option_names": ["-h", "--help"], "show_default": True})
def main() -> None:
    """Race the commands against their peers.

    A suite prints Markdown, and keeps it with a CSV of every run under results/. Started again, it resumes.
    It exits with 1 if a run failed, a certificate was rejected or two optima differ.
    """


if __name__ == "__main__":
    main()
