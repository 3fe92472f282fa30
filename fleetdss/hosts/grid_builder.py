"""Gathers scattered cells into a Grid, within the limits."""

from fleetdss.hosts import limits
from fleetdss.hosts.cells import BadCell, Cell, Grid

NEVER_CALCULATED = BadCell(
    "holds a formula with no stored value. Open the workbook in Excel or LibreOffice, let it calculate and save it."
)


def error_cell(shown: str) -> BadCell:
    return BadCell(f"shows the error {shown}. Correct its formula or type a value.")


class GridBuilder:
    def __init__(self, name: str) -> None:
        self.name = name
        self.formulas: set[tuple[int, int]] = set()
        self._rows: dict[int, list[Cell]] = {}
        self._filled = 0
        self._spanned = 0

    def put(self, row: int, column: int, cell: Cell) -> None:
        cells = self._rows.get(row)
        if cells is None:
            cells = self._rows[row] = []
            self._check()
        self._filled += 1
        gap = column - len(cells)
        if gap < 0:
            cells[column] = cell
            return
        if gap:
            cells.extend([None] * gap)
        cells.append(cell)
        self._spanned += gap + 1

    def merge(self, first_row: int, first_column: int, last_row: int, last_column: int) -> None:
        """Repeats the value down the first column, and blanks what the merge hides from the user."""
        top = self._rows.get(first_row, [])
        value = top[first_column] if first_column < len(top) else None
        for row in range(first_row, min(last_row + 1, limits.SHEET_ROWS)):
            cells = self._rows.get(row, [])
            for column in range(first_column, min(last_column + 1, len(cells))):
                cells[column] = None
            if value is not None:
                self.put(row, first_column, value)

    def grid(self) -> Grid:
        self._check()
        rows = [self._rows.get(row, []) for row in range(max(self._rows, default=-1) + 1)]
        return Grid(self.name, rows, frozenset(self.formulas))

    def _check(self) -> None:
        limits.check_counts(self.name, rows=len(self._rows), cells=self._filled, spanned=self._spanned)
