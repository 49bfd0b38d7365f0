"""Ways to find faults in the checker and the parsers: random walks, a coverage-guided fuzzer, and mutants."""
