"""The sheets that Plan writes."""

ORDERS = "Orders"
DASHBOARD = "Dashboard"
OUTLOOK = "Outlook"
VALUES = "Values"
SUMMARY = "Summary"
PRINT = "Print"
VISIBLE = (ORDERS, DASHBOARD, OUTLOOK, VALUES, SUMMARY, PRINT)

MEMORY = "_Memory"
LOOKUP = "_Lookup"
CHOICES = "_Choices"
CHART_DATA = "_Charts"


def find_sheet(sheet_names: list[str], name: str) -> str | None:
    """The sheet's name as the workbook spells it. A workbook's sheet names ignore letter case."""
    return next((found for found in sheet_names if found.casefold() == name.casefold()), None)
