"""How far a button's run has come, and whether the user wants it stopped."""

import time
from collections.abc import Callable

from fleetdss.errors import Cancelled

_QUIET_SECONDS = 0.25  # between two calls of `on_change`


class Status:
    """A `Progress`. `stop` may be called from another thread, or from a signal handler."""

    def __init__(self, on_change: Callable[["Status"], None] = lambda status: None) -> None:
        self.percent = 0
        self._doing = "Starting"
        self._on_change = on_change
        self._started = time.monotonic()
        self._quiet_until = 0.0
        self._stopped = False

    def __call__(self, share: float, doing: str) -> None:
        if self._stopped:
            raise Cancelled
        self.percent, self._doing = min(int(100 * share), 100), doing
        if time.monotonic() >= self._quiet_until:
            self._on_change(self)
            self._quiet_until = time.monotonic() + _QUIET_SECONDS

    def stop(self) -> None:
        self._stopped = True

    def text(self, how_to_stop: str) -> str:
        return f"fleetdss: {self._doing} ({self.percent}%, {time.monotonic() - self._started:.0f} s). {how_to_stop}."
