"""Whole-process time and peak memory of a dispatcher's jobs on a workbook, beside the two rivals.

python -m benchmarks.speed [--sizes 20 60 120] [--repeats N] [--times-only]
"""

import argparse
import shutil
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.markdown import markdown
from benchmarks.measure import Measured, fleetdss, measure
from benchmarks.networks import SIZES, make_sheets
from benchmarks.plain_adp import plain_policy
from fleetdss.engine.periods.methods.by_name import POLICIES
from fleetdss.hosts.files.opening import create, open_host
from fleetdss.hosts.sheet import CellEdit, Sheet
from fleetdss.inputs.last_plan.memory import read_memory
from fleetdss.inputs.periods.case import read_case
from fleetdss.model.periods.problem import Problem
from fleetdss.studies.periods.simulation import draw_actuals, simulate

PLAIN_UP_TO = 60  # locations; at 120 plain ADP takes hours
PLAIN_SIMULATED_UP_TO = 20
PERIODS_SIMULATED = {3: 50, 20: 30, 60: 10, 120: 15}
FIRST, PLAIN, NEXT_DAY, AGAIN = (
    "First plan",
    "Plain ADP, training alone",
    "Next day's plan",
    "Re-plan after an override",
)
BARE_ROLLING, ROLLING = "`rolling`, today's orders alone", "`rolling`, the whole plan"
RATIOS = {  # of the first job's time to the second's
    PLAIN: (PLAIN, FIRST, "the first plan"),
    BARE_ROLLING: (BARE_ROLLING, NEXT_DAY, "the next day's plan"),
    ROLLING: (ROLLING, NEXT_DAY, "the next day's plan"),
    AGAIN: (FIRST, AGAIN, "faster than the first plan"),
}
ROLLING_ORDERS_ONLY = """
import pathlib, sys
from fleetdss.engine.periods.deciding import decide
from fleetdss.engine.periods.policy import Context
from fleetdss.hosts.files.opening import open_host
from fleetdss.inputs.periods.case import read_case
decide(read_case(open_host(pathlib.Path(sys.argv[1])), method="rolling").problem, Context())
"""


def earned(problem: Problem, method: str, first_values: bytes | None = None) -> str:
    """In a simulated run on a future that every method shares."""
    periods = PERIODS_SIMULATED[len(problem.network.locations)]
    actuals = draw_actuals(problem, periods, seed=1)
    return f"{simulate(problem, actuals, periods, method, saved_values=first_values).profit:,.0f}"


def book_the_next_day(book: Path, yesterday: Problem) -> None:
    network, host = yesterday.network, open_host(book)
    actuals = draw_actuals(yesterday, 2, seed=1)
    new_rows = {
        "Loads": [[load.name, network.lanes[load.lane].name, load.quantity, 0] for load in actuals.loads],
        "ThirdParty": [
            [network.locations[location].name, network.vehicle_types[kind], 0, int(count)]
            for (location, kind), count in np.ndenumerate(actuals.offers[1])
        ],
    }
    edits = [
        CellEdit(sheet, row, column, value)
        for sheet, rows in new_rows.items()
        for row, values in enumerate(rows, start=len(host.read(sheet).rows))
        for column, value in enumerate(values)
    ]
    host.write([], edits)


def hold_a_loaded_truck(book: Path) -> None:
    host = open_host(book)
    truck = next(order.vehicle for order in read_memory(host).plan.orders if order.action == "load")
    host.write([Sheet("Overrides", [["vehicle", "action"], [truck, "hold"]], role="input")])


def run_the_jobs(locations: int, simulated: bool) -> tuple[dict[str, Measured], dict[str, str]]:
    """Each job once, in a dispatcher's order. Also gives the profits, if `simulated`."""
    runs, profits = {}, {}
    with tempfile.TemporaryDirectory() as folder:
        book, rival_book, values_file = (Path(folder, name) for name in ("adp.xlsx", "rolling.xlsx", "plain.values"))
        create(book, make_sheets(SIZES[locations]))
        problem = read_case(open_host(book)).problem
        runs[FIRST] = fleetdss("plan", book)
        if locations <= PLAIN_UP_TO:
            runs[PLAIN] = measure("-m", "benchmarks.plain_adp", book, values_file)
        if simulated:
            profits[FIRST] = earned(problem, "adp", read_memory(open_host(book)).saved_values)
            profits[BARE_ROLLING] = earned(problem, "rolling")
            if locations <= PLAIN_SIMULATED_UP_TO:
                profits[PLAIN] = earned(problem, "plain", values_file.read_bytes())
        fleetdss("advance", book)
        book_the_next_day(book, problem)
        shutil.copy(book, rival_book)
        runs[NEXT_DAY] = fleetdss("plan", book)
        runs[BARE_ROLLING] = measure("-c", ROLLING_ORDERS_ONLY, rival_book)
        runs[ROLLING] = fleetdss("plan", rival_book, "--method", "rolling")
        hold_a_loaded_truck(book)
        runs[AGAIN] = fleetdss("plan", book)
    return runs, profits


def ratio(job: str, repeats: list[dict[str, Measured]]) -> str:
    """Taken within each repeat, since a machine's speed drifts."""
    if job not in RATIOS:
        return ""
    slow, quick, words = RATIOS[job]
    ratios = [runs[slow].seconds / runs[quick].seconds for runs in repeats]
    return f"{np.median(ratios):.1f}x {words} ({min(ratios):.1f} to {max(ratios):.1f})"


def table(locations: int, count: int, simulated: bool) -> str:
    first, profits = run_the_jobs(locations, simulated)
    repeats = [first, *(run_the_jobs(locations, simulated=False)[0] for _ in range(count - 1))]
    rows = [
        [
            job,
            f"{np.median([runs[job].seconds for runs in repeats]):.1f} s",
            f"{np.median([runs[job].cpu_seconds for runs in repeats]):.1f} s",
            f"{max(runs[job].megabytes for runs in repeats):,.0f} MB",
            ratio(job, repeats),
            profits.get(job, ""),
        ]
        for job in first
    ]
    size = SIZES[locations]
    title = f"{locations} locations, {size.trucks:,} trucks, {size.lanes:,} lanes: medians of {count}"
    profit = f"profit in {PERIODS_SIMULATED[locations]} periods"
    return markdown(title, ["job", "time", "CPU time", "peak memory", "ratio (range)", profit], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", choices=SIZES, default=[20, 60, 120])
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--times-only", action="store_true", help="skip the simulations that give the profits")
    arguments = parser.parse_args()
    POLICIES["plain"] = plain_policy
    for locations in arguments.sizes:
        print(table(locations, arguments.repeats, not arguments.times_only), flush=True)


if __name__ == "__main__":
    main()
