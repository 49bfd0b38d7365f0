"""The plain checker: the format's rules as they are written, on the standard library alone."""
