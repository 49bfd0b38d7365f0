"""The one CDCL solver, with its proof logging. It knows no objective. `oracle.pyx` has the main loop."""
