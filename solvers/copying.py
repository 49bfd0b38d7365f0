"""Steps that wait in a temporary file take time to join the certificate, and the time limit includes that."""

from solvers.budget import Budget

# To a file, or else to a pipe or a compressor.
FILE_BYTES_A_SECOND, STREAM_BYTES_A_SECOND = 400e6, 50e6
SPARE_SECONDS = 0.2


def leave_time_to_copy(budget: Budget, size: int, *, to_a_file: bool) -> None:
    """Stop the search if the time that is left is needed for so many bytes."""
    speed = FILE_BYTES_A_SECOND if to_a_file else STREAM_BYTES_A_SECOND
    if budget.seconds_left + SPARE_SECONDS < size / speed:
        budget.stop()
