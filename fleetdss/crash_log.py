"""Keeps the traceback of an unexpected failure in a file, away from the user."""

import tempfile
import traceback


def describe_crash(error: BaseException) -> str:
    """Logs the error, and returns a message that names the log."""
    message = f"fleetdss failed unexpectedly ({type(error).__name__}: {error})."
    try:
        with tempfile.NamedTemporaryFile("w", encoding="utf-8", prefix="fleetdss-", suffix=".log", delete=False) as log:
            traceback.print_exception(error, file=log)
    except (OSError, UnicodeError):
        return message
    return f"{message} The details are in {log.name}"
