"""Check: lists every problem in a case, without planning."""

from fleetdss.actions.outcome import Outcome
from fleetdss.errors import Finding, InputError
from fleetdss.hosts.host import Host
from fleetdss.progress import Progress, silent
from fleetdss.results.pins import read_pinned_case
from fleetdss.results.text import counted
from fleetdss.tables.case import Case
from fleetdss.tables.problems import PROBLEMS, problems_sheet, tally
from fleetdss.tables.reading import TableReader
from fleetdss.tables.schema import PLANNING_TABLES, TABLES


def run(host: Host, *, progress: Progress = silent) -> Outcome:
    """Raises `InputError` with every finding if any is an error. Warnings go on the Problems sheet."""
    progress(0.0, "Checking the input")
    try:
        case = read_pinned_case(host)
    except InputError as error:
        raise InputError(_errors_first([*error.findings, *_in_other_tables(TableReader(host))])) from None
    findings = _errors_first([*case.warnings, *_in_other_tables(case.reader)])
    if any(finding.severity == "error" for finding in findings):
        raise InputError(findings)
    counts = _counts(case)
    contents = ", ".join(counted(count, noun) for noun, count in counts.items())
    return Outcome(
        headline=f"{tally(findings)}. Ready to plan: {contents}.",
        sheets=[problems_sheet(findings)],
        show=PROBLEMS,
        warnings=findings,
        data={"errors": [], **{f"{noun}s": count for noun, count in counts.items()}},
    )


def _in_other_tables(reader: TableReader) -> list[Finding]:
    """Those that Plan does not read."""
    sheets = {reader.read(table).sheet for table in TABLES if table not in PLANNING_TABLES}
    return [finding for finding in reader.findings if finding.sheet in sheets]


def _errors_first(findings: list[Finding]) -> list[Finding]:
    return sorted(dict.fromkeys(findings), key=lambda finding: finding.severity != "error")


def _counts(case: Case) -> dict[str, int]:
    network, state = case.problem.network, case.problem.state
    return {
        "location": len(network.locations),
        "lane": sum(not lane.one_off for lane in network.lanes),
        "truck": len(state.trucks),
        "truckload": sum(load.quantity for load in state.loads),
    }
