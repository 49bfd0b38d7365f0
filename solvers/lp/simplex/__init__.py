"""A dual simplex for the small programs of a search tree. `dual.pyx` has the main loop."""
