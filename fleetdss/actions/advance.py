"""Next period: commits today's orders, and moves the case on by one period."""

from contextlib import suppress

from fleetdss.actions.outcome import Outcome
from fleetdss.errors import InputError
from fleetdss.hosts.host import Host
from fleetdss.model.orders import Tally
from fleetdss.operations.history import period_name
from fleetdss.operations.journal import read_journal
from fleetdss.operations.next_period import commit
from fleetdss.progress import Progress, silent
from fleetdss.results.layout import when
from fleetdss.results.memory import read_memory
from fleetdss.results.pins import read_pinned_case
from fleetdss.results.records import order_record, tally_record
from fleetdss.results.staleness import current_plan, out_of_date_edits
from fleetdss.results.text import counted, money, text_table
from fleetdss.tables.schema import LOADS


def run(host: Host, *, progress: Progress = silent) -> Outcome:
    progress(0, "Reading the case")
    if committed := _already_committed(host):
        raise InputError(f"The orders for {committed} are already committed. Run Plan for the new period first.")
    case = read_pinned_case(host)
    plan = current_plan(host, case)
    progress(0.5, "Committing the orders")
    commitment = commit(host, case, plan)
    calendar, tally = case.problem.calendar, Tally.of(plan.orders)
    today, tomorrow = period_name(calendar), calendar.label(1) if calendar.plan_date else "the new period"
    trips = sum(order.action in ("load", "empty") for order in plan.orders)
    waiting = sum(load.quantity for load in commitment.state.loads)
    headline = f"Committed {today}: {counted(trips, 'trip')}, {money(tally.profit)}. Now run Plan for {tomorrow}."
    figures = {
        "Loads on own trucks": tally.loads_own,
        "Loads hired out": tally.loads_hired,
        "Loads missed": tally.loads_missed,
        "Loads still to carry": waiting,
        "Empty moves": trips - tally.loads_own,
    }
    alert = f"These orders have been committed. Run Plan for {tomorrow}."
    return Outcome(
        headline=headline,
        report=f"{headline}\n\n{text_table([[name, f'{count:,.0f}'] for name, count in figures.items()])}",
        sheets=commitment.changes.sheets,
        edits=[*commitment.changes.edits, *out_of_date_edits(host, alert)],
        show=case.tables[LOADS.name].sheet,
        warnings=commitment.warnings,
        data={
            "profit": tally.profit,
            "orders": [order_record(order) for order in plan.orders],
            "summary": tally_record(tally),
            "plan_date": calendar.plan_date and str(when(calendar, 1)),
            "periods_done": calendar.periods_done + 1,
        },
    )


def _already_committed(host: Host) -> str | None:
    """The period's label, if the stored plan is the one that the last Next period committed."""
    with suppress(InputError):  # a damaged journal stops an undo, but not the next day's work
        journal, plan = read_journal(host), read_memory(host).plan
        if journal and plan and journal.summary.plan == plan.inputs:
            return journal.summary.period
    return None
