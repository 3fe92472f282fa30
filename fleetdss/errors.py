"""What can go wrong, in the form that a user should meet it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, slots=True)
class Finding:
    """One problem in the input. The message gives the cause and then the fix."""

    message: str
    sheet: str | None = None
    cell: str | None = None
    severity: Literal["error", "warning"] = "error"

    def __str__(self) -> str:
        place = "!".join(part for part in (self.sheet, self.cell) if part)
        return f"{place}: {self.message}" if place else self.message


class FleetError(Exception):
    """A failure whose message is fit for a user. Commands exit with status 1."""


class InputError(FleetError):
    """The input or the call is wrong, and nothing was written. Commands exit with status 2."""

    def __init__(self, findings: str | Iterable[Finding]) -> None:
        self.findings = (Finding(findings),) if isinstance(findings, str) else tuple(findings)
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))


class SolverError(FleetError):
    """HiGHS gave no usable answer, or a plan failed its audit."""


class Cancelled(FleetError):
    """The user stopped the run. A progress callback raises it."""
