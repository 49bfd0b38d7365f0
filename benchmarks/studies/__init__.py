"""The papers' experiments, reproduced: `python -m benchmarks.studies`, discussed in docs/studies.md.

Cost is counted in conflicts, never in seconds, so the tables do not depend on how fast or busy the
machine is.
"""
