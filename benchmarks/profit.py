"""`adp` against its rivals by periods, at default settings and on the same draws.

python -m benchmarks.profit [CASE ...] [--runs N] [--periods N]

A case is a workbook, a folder, or the name of a family of made-up networks. Without one, every family runs.
"""

import argparse
import time
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.markdown import markdown
from benchmarks.networks import SIZES, Size, make_problem
from fleetdss.hosts.files.opening import open_host
from fleetdss.inputs.periods.case import read_case
from fleetdss.model.arrays import Floats
from fleetdss.progress import Progress, silent
from fleetdss.studies.estimates import Estimate
from fleetdss.studies.periods.simulation import draw_actuals, simulate
from fleetdss.studies.simulation import Contender
from fleetdss.studies.workers import run_jobs

_LONG_AND_THIN = Size(10, 20, 3, 25, 1, 2000, km_a_period=300, longest_empty=10)
FAMILIES = {  # each run is on a network of its own: the size, the runs, and their periods
    "3-tight": (SIZES[3], 8, 30),
    "3-slack": (SIZES[3]._replace(trucks=60), 8, 30),
    "10-long-thin-tight": (_LONG_AND_THIN._replace(trucks=10), 6, 30),
    "10-long-thin-slack": (_LONG_AND_THIN._replace(trucks=40), 6, 30),
    "10-long-thick": (_LONG_AND_THIN._replace(trucks=150, loads=30), 4, 30),
    "20": (SIZES[20], 4, 15),
    "60": (SIZES[60], 3, 10),
    "120": (SIZES[120], 3, 10),
}
METHODS: tuple[Contender, ...] = ("adp", "rolling", "myopic", "perfect")


def one_run(case: str, number: int, periods: int, method: Contender, _: Progress) -> tuple[float, float]:
    """The profit, and the CPU seconds."""
    problem = make_problem(FAMILIES[case][0], number) if case in FAMILIES else read_case(open_host(Path(case))).problem
    actuals, started = draw_actuals(problem, periods, number), time.process_time()
    return simulate(problem, actuals, periods, method).profit, time.process_time() - started


def lead_over(ours: Floats, rivals: Floats) -> str:
    """As a share of the rival's profit, with its 95% interval."""
    gain, rival = Estimate.of_gain(ours.tolist(), rivals.tolist()), abs(rivals.mean())
    return f"{gain.mean / rival:+.1%} ({gain.low / rival:+.1%} to {gain.high / rival:+.1%})"


def row(case: str, runs: int | None, periods: int | None) -> list[object]:
    _, usual_runs, usual_periods = FAMILIES.get(case, (None, 4, 28))
    runs, periods = runs or usual_runs, periods or usual_periods
    jobs = [partial(one_run, case, number + 1, periods, method) for method in METHODS for number in range(runs)]
    profits, seconds = np.array(run_jobs(jobs, silent)).T.reshape(2, len(METHODS), runs)
    return [
        Path(case).name,
        f"{runs} x {periods}",
        *(f"{mean:,.0f}" for mean in profits.mean(axis=1)),
        lead_over(profits[0], profits[1]),
        f"{seconds[1].sum() / seconds[0].sum():.1f}x",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(FAMILIES), metavar="CASE", help=", ".join(FAMILIES))
    parser.add_argument("--runs", type=int)
    parser.add_argument("--periods", type=int)
    arguments = parser.parse_args()
    headings = ["case", "runs x periods", *(f"`{method}`" for method in METHODS)]
    headings += ["over `rolling` (95% interval)", "`rolling`'s time over `adp`'s"]
    print(
        markdown("Profit a run", headings, [row(case, arguments.runs, arguments.periods) for case in arguments.cases])
    )


if __name__ == "__main__":
    main()
