"""What the searches on the CDCL solver share: the soft clauses as terms, and ways to bound their cost."""
