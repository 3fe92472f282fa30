"""How a long run reports on itself."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Takes the share done (0 to 1) and a few words on the work. Raise `Cancelled` in it to stop the run."""


def silent(share: float, doing: str) -> None:
    """Reports to nobody."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """Lets one step of a run report 0 to 1 within its own stretch of the whole."""
    return lambda share, doing: progress(start + (end - start) * share, doing)
