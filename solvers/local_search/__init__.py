"""Finds good models by flipping variables, for MaxSAT and MinSAT. `member.py` has the main loop."""

from solvers.local_search.member import LocalSearch, improve, offer_the_vote

Search = LocalSearch

__all__ = ["LocalSearch", "Search", "improve", "offer_the_vote"]
