"""`adp` against `rolling` when each morning may bring news that yesterday's values have not met.

python -m benchmarks.news [FAMILY ...] [--runs N] [--periods N]
"""

import argparse
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.markdown import markdown
from benchmarks.networks import make_problem
from benchmarks.profit import FAMILIES, lead_over
from fleetdss.engine.periods.futures import Forecaster
from fleetdss.model.arrays import Floats
from fleetdss.model.orders import Tally
from fleetdss.model.periods.problem import Method, Problem
from fleetdss.model.periods.state import Actuals
from fleetdss.model.periods.timetable import Timetable
from fleetdss.progress import Progress, silent
from fleetdss.studies.periods.simulation import World, draw_actuals, operate
from fleetdss.studies.workers import run_jobs

DAY_OF_THE_CHANGE = 4
SHARE_BOOKED, DAYS_AHEAD = 0.7, 3
METHODS: tuple[Method, ...] = ("adp", "rolling")


class WorldWithNews(World):
    """The analyst keeps the forecast right, but only as far as is known that morning."""

    def __init__(self, actuals: Actuals, forecast_on: Callable[[int], Timetable]) -> None:
        super().__init__(actuals, 0)
        self._forecast_on = forecast_on

    def morning(self, problem: Problem) -> Problem:
        return super().morning(replace(problem, load_forecast=self._forecast_on(problem.state.period)))


def scaled(problem: Problem, factor: Floats | float) -> Problem:
    by_lane = np.broadcast_to(factor, len(problem.network.lanes)).tolist()
    forecast = problem.load_forecast.changed(lambda index, loads: loads and loads.scaled(by_lane[index[0]]))
    return replace(problem, load_forecast=forecast)


def sudden_change(problem: Problem, periods: int, seed: int, factor: Floats | float) -> World:
    changed = scaled(problem, factor)
    before, after = draw_actuals(problem, periods, seed), draw_actuals(changed, periods, seed)
    loads = [load for load in before.loads if load.earliest < DAY_OF_THE_CHANGE]
    loads += [replace(load, name=f"{load.name} after") for load in after.loads if load.earliest >= DAY_OF_THE_CHANGE]
    return WorldWithNews(
        replace(before, loads=tuple(loads)),
        lambda today: (problem if today < DAY_OF_THE_CHANGE else changed).load_forecast,
    )


def busiest_place_lost(problem: Problem, periods: int, seed: int) -> World:
    origins = problem.network.lane_origin
    busiest = np.bincount(origins, Forecaster(problem, 2).means()[0][1]).argmax()
    return sudden_change(problem, periods, seed, np.where(origins == busiest, 0.0, 1.0))


def booked_ahead(problem: Problem, periods: int, seed: int) -> World:
    unbooked = scaled(problem, 1 - SHARE_BOOKED)
    actuals = draw_actuals(unbooked, periods, seed)
    booked = tuple(
        replace(load, name=f"{load.name} booked", booked=load.earliest - DAYS_AHEAD)
        for load in draw_actuals(scaled(problem, SHARE_BOOKED), periods + DAYS_AHEAD, seed + 1000).loads
    )

    def forecast_on(today: int) -> Timetable:
        forecast = problem.load_forecast
        for period in range(today, today + DAYS_AHEAD + 1):
            forecast = forecast.with_period(period, unbooked.load_forecast.usual)
        return forecast

    return WorldWithNews(replace(actuals, loads=actuals.loads + booked), forecast_on)


NEWS: dict[str, Callable[[Problem, int, int], World]] = {
    "Every lane loses a third of its loads": partial(sudden_change, factor=2 / 3),
    "The busiest place stops shipping": busiest_place_lost,
    f"{SHARE_BOOKED:.0%} of loads are booked {DAYS_AHEAD} days ahead": booked_ahead,
}


def profit(news: str, family: str, number: int, periods: int, method: Method, _: Progress) -> float:
    problem = make_problem(FAMILIES[family][0], number)
    days = operate(problem, NEWS[news](problem, periods, number), periods, method)
    return Tally.of([order for day in days for order in day.orders]).profit


def row(news: str, family: str, runs: int, periods: int) -> list[object]:
    jobs = [partial(profit, news, family, run + 1, periods, method) for method in METHODS for run in range(runs)]
    ours, rivals = np.reshape(run_jobs(jobs, silent), (len(METHODS), runs))
    return [
        news,
        family,
        f"{runs} x {periods}",
        f"{ours.mean():,.0f}",
        f"{rivals.mean():,.0f}",
        lead_over(ours, rivals),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=["3-tight", "20"], metavar="FAMILY", help=", ".join(FAMILIES))
    parser.add_argument("--runs", type=int, default=6)
    parser.add_argument("--periods", type=int, default=15)
    arguments = parser.parse_args()
    headings = ["news", "case", "runs x periods", "`adp`", "`rolling`", "over `rolling` (95% interval)"]
    rows = [row(news, family, arguments.runs, arguments.periods) for news in NEWS for family in arguments.families]
    print(markdown("Profit a run", headings, rows))


if __name__ == "__main__":
    main()
