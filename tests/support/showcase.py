"""Sheets that use every feature a host can be asked to draw."""

from datetime import date, datetime, timedelta
from typing import get_args

from fleetdss.hosts.sheet import Area, Button, Chart, ColumnLayout, Look, Prompt, Series, Sheet, Source, Styled

REPORT = "Day's report"
DAYS = 6


def column(index: int) -> Source:
    return Source(REPORT, Area(3, index, 2 + DAYS, index))


def showcase() -> list[Sheet]:
    header = [Styled(name, "result_header") for name in ("Day", "Place", "Trucks", "Margin", "Share", "Spread", "Note")]
    places = ("São Paulo", "007", "=Santos", "A&B <c>", "Rosario!A1", "東京")
    body = [
        [date(2026, 3, 2) + timedelta(day), places[day], 3 + day * day % 5, 900.5 * (day - 1), day / 7, 200.0, "fine"]
        for day in range(DAYS)
    ]
    formats = ("date", "text", "integer", "money", "percent", "decimal", "general")
    margin = Series("Margin", column(1), column(3), errors=column(5))
    by_day = (Series("Trucks", column(0), column(2), markers=True), Series("Share", column(0), column(4)))
    dots = Series("Places", column(2), column(3), line=False, labels=column(1))
    report = Sheet(
        REPORT,
        [[Styled("Report", "title")], [Styled("Back to the start", "link", link=("Start", "A1"))], header, *body],
        [ColumnLayout(16, number_format) for number_format in formats],
        freeze=(3, 1),
        filter_area=Area(2, 0, 2 + DAYS, 6),
        heat_maps=[Area(3, 4, 2 + DAYS, 4)],
        prompts=[
            Prompt(Area(3, 6, 2 + DAYS, 6), "Pick one", ("fine", 'a "late" one'), strict=True),
            Prompt(Area(3, 1, 2 + DAYS, 1), choices=Source("Lists", Area(0, 0, 2, 0))),
            Prompt(Area(2, 0, 2, 0), "A long hint. " * 40),
        ],
        charts=[
            Chart("column", "Margin", (margin,), 10, 0, 400, 220, "Place", "Money"),
            Chart("bar", "Margin", (margin,), 10, 4, 400, 220, "Place", "Money"),
            Chart("line", "By day", by_day, 22, 0, 400, 220, y_range=(0, 10)),
            Chart("scatter", "Map", (dots,), 22, 4, 400, 220, show_axes=False),
        ],
        print_area=Area(0, 0, 33, 7),
    )
    start = Sheet(
        "Start",
        [[Styled(look, look), Styled(1234.5, look), datetime(2026, 3, 2, 8, 30), True] for look in get_args(Look)],
        [ColumnLayout(24), ColumnLayout(14, "money"), ColumnLayout(18), ColumnLayout(hidden=True)],
        role="guide",
        buttons=[Button("Plan", "Plan", 1, 5)],
        row_heights={0: 30, 20: 8},
        page_breaks=[11],
        landscape=False,
        gridlines=False,
    )
    return [start, report, Sheet("Lists", [["a"], ["b"], ["c"]], role="hidden")]
