"""The sheet that lists what is wrong with the input."""

from collections.abc import Sequence

from fleetdss.errors import Finding
from fleetdss.hosts.cells import Value
from fleetdss.hosts.sheet import Area, ColumnLayout, Sheet, Styled

PROBLEMS = "Problems"
_HEADER_ROW = 3
_MESSAGE_WIDTH = 120  # characters
_LINE_HEIGHT = 15  # points


def tally(findings: Sequence[Finding]) -> str:
    """Such as "2 errors and 1 warning"."""
    errors = sum(finding.severity == "error" for finding in findings)
    counts = {"error": errors, "warning": len(findings) - errors}
    parts = [f"{count:,} {noun}{'s' * (count != 1)}" for noun, count in counts.items() if count]
    return " and ".join(parts) or "No problems found"


def problems_sheet(findings: Sequence[Finding]) -> Sheet:
    """Each problem links to its cell."""
    title: list[Value | Styled] = [Styled(tally(findings), "title")]
    columns = [ColumnLayout(10), ColumnLayout(18), ColumnLayout(9), ColumnLayout(_MESSAGE_WIDTH)]
    if not findings:
        return Sheet(PROBLEMS, [title, [Styled("The input is ready to plan.", "note")]], columns, gridlines=False)
    note = "Click a cell's address to go there. An error stops Plan; a warning does not."
    header = [Styled(heading, "result_header") for heading in ("Kind", "Sheet", "Cell", "What is wrong, and the fix")]
    return Sheet(
        PROBLEMS,
        [title, [Styled(note, "note")], [], header, *map(_row, findings)],
        columns,
        freeze=(_HEADER_ROW + 1, 0),
        filter_area=Area(_HEADER_ROW, 0, _HEADER_ROW + len(findings), len(header) - 1),
        row_heights={
            row: _LINE_HEIGHT * (len(finding.message) // _MESSAGE_WIDTH + 1) + 3
            for row, finding in enumerate(findings, _HEADER_ROW + 1)
        },
    )


def _row(finding: Finding) -> list[Value | Styled]:
    sheet, cell = finding.sheet, finding.cell
    return [
        Styled(finding.severity.capitalize(), "bad" if finding.severity == "error" else "warning"),
        sheet,
        Styled(cell, "link", link=(sheet, cell)) if sheet and cell else None,
        Styled(finding.message[:1].upper() + finding.message[1:], "wrapped"),
    ]
