"""All the sheets that show a plan."""

from fleetdss.errors import Finding, InputError
from fleetdss.hosts.host import Host
from fleetdss.hosts.sheet import Sheet
from fleetdss.model.plan import Plan
from fleetdss.reports.quote_lookup import quote_lookup_sheet
from fleetdss.results import names
from fleetdss.results.dashboard import dashboard_sheets
from fleetdss.results.lookup_sheet import lookup_sheet
from fleetdss.results.orders_sheet import orders_sheets
from fleetdss.results.outlook_sheet import outlook_sheet
from fleetdss.results.print_sheet import print_sheet
from fleetdss.results.summary_sheet import summary_sheet
from fleetdss.results.values_sheet import values_sheet
from fleetdss.tables.case import Case
from fleetdss.tables.schema import FLEET

_TITLES = {
    names.ORDERS: "Orders for ",
    names.DASHBOARD: "Dashboard for ",
    names.OUTLOOK: "Outlook after ",
    names.VALUES: "Values of trucks",
    names.SUMMARY: "Summary of the plan",
    names.PRINT: "Orders for ",
}


def plan_sheets(case: Case, plan: Plan) -> list[Sheet]:
    problem = case.problem
    bases = {record["vehicle"]: record["base"] for record in case.tables[FLEET.name]}
    sheets = [
        *orders_sheets(problem, plan),
        *dashboard_sheets(problem, plan),
        outlook_sheet(problem, plan),
        values_sheet(problem, plan),
        summary_sheet(problem, plan, case.warnings),
        print_sheet(problem, plan, bases),
        lookup_sheet(problem, plan),
        quote_lookup_sheet(problem, plan),
    ]
    return sorted(sheets, key=lambda sheet: sheet.role == "hidden")


def check_names_are_free(host: Host) -> None:
    """Before a workbook's first plan, a sheet with one of Plan's names may be the user's own work."""
    present = host.sheet_names()
    if names.find_sheet(present, names.MEMORY):
        return
    findings = []
    for name, title in _TITLES.items():
        if found := names.find_sheet(present, name):
            rows = host.read(found).rows
            if any(cell is not None for row in rows for cell in row) and not str(next(iter(rows[0]), "")).startswith(
                title
            ):
                message = "Plan writes a sheet of this name, and would replace yours. Rename yours, and plan again."
                findings.append(Finding(message, found, "A1"))
    if findings:
        raise InputError(findings)
