"""Four MaxSAT solvers in plain Python, written to be read. Each is a module with a `run(task)`.

Read them in this order: `random_assignment`, `derandomised`, `backtracking`, `branch_and_bound`.
The last three set variables in an `assignment.PartialAssignment`. The last two leave their
certificates to `search.Search`.
"""
