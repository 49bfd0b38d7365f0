"""A fault that is not the user's, in one line."""


def describe_fault(error: Exception) -> str:
    match error:
        case MemoryError():
            line = "out of memory"
        case OSError(filename=str() as path):
            line = f"{path}: cannot write: {error.strerror}"
        case OSError():
            line = str(error.strerror or error)
        case RuntimeError() | ImportError():
            line = str(error)
        case _:
            line = f"internal error: {error!r} (MSCERT_TRACEBACK=1 shows where)"
    return " ".join(line.split("\n"))
