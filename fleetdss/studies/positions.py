"""What it costs the network to move a truck, from a plan's values."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fleetdss.model.arrays import Floats, Ints
from fleetdss.model.plan import Projection
from fleetdss.model.problem import Problem


@dataclass(frozen=True, eq=False)
class Positions:
    """Both arrays are [period, location, type], and their last period stands for all later ones.

    `take` is the cost of taking a truck away for one more load: NaN where none can be had, and past the horizon.
    `leave` is the worth of one more truck arriving.
    """

    take: Floats
    leave: Floats

    @classmethod
    def of(cls, problem: Problem, projection: Projection) -> Self:
        horizon, leave = problem.settings.horizon, _with_later_arrivals(projection.one_more_truck, problem)
        take = np.full(leave.shape, np.nan)
        take[:horizon] = projection.one_fewer_truck[:horizon]
        _fetch_from_elsewhere(take[:horizon], problem)
        return cls(take, leave)

    def trip_cost(self, period: int, origin: int | Ints, destination: int | Ints, periods: int | Ints) -> Floats:
        """[..., type]: what a loaded trip must earn to leave the network no worse off."""
        last = len(self.leave) - 1
        cost: Floats = (
            self.take[min(period, last), origin] - self.leave[np.minimum(period + periods, last), destination]
        )
        return cost


def _with_later_arrivals(worth: Floats, problem: Problem) -> Floats:
    """Without forecasts the world ends at the horizon. With them, each period on the road goes on costing the same."""
    if not problem.has_forecasts:
        return np.concatenate([worth, np.zeros_like(worth[:1])])
    last_arrival = problem.settings.horizon - 1 + int(problem.network.lane_periods.usual.max(initial=1))
    later = np.arange(1, max(last_arrival + 1 - len(worth), 1) + 1)[:, None, None]
    per_period = np.maximum((worth[0] - worth[-1]).mean(axis=0), 0) / max(len(worth) - 1, 1)
    return np.concatenate([worth, worth[-1] - later * per_period])


def _fetch_from_elsewhere(take: Floats, problem: Problem) -> None:
    """A truck can also be kept back from the period before, or sent empty from another place."""
    for period in range(len(take) - 1):
        terms = problem.network.terms(period)
        take[period + 1] = np.fmin(take[period + 1], take[period])
        cost = take[period][:, None, :] + terms.empty_cost
        arrival = period + terms.empty_periods
        origin, destination, kind = np.nonzero(np.isfinite(cost) & (arrival < len(take)))
        moves = (origin, destination, kind)
        np.fmin.at(take, (arrival[moves].astype(np.int64), destination, kind), cost[moves])
