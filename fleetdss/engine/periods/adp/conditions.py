"""Tells when a business has changed too much for a day's training to catch up."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fleetdss.engine.periods.futures import Forecaster
from fleetdss.engine.periods.horizon import Horizon
from fleetdss.engine.ragged import max_by, sum_by
from fleetdss.model.arrays import Floats, Ints

_LARGE_SHARE = 0.1
_LARGE_SHARE_IF_FITTED = 0.5  # one odd day can move such a forecast by a quarter, and following it slowly earns more
_BEYOND_CHANCE = 2  # standard deviations


@dataclass(frozen=True, eq=False)
class Conditions:
    """What values are learned under. The money at stake is each expected load's best margin plus its penalty."""

    at_stake: Floats  # [period, leaving or arriving, location]
    a_load: float  # at stake, on average
    trucks: int
    empty_cost: float  # on average

    @classmethod
    def of(cls, horizon: Horizon) -> Self:
        problem, network = horizon.problem, horizon.problem.network
        loads = Forecaster(problem, horizon.length).means()[0] + horizon.by_lane(horizon.booked)
        margins = [
            max_by(stage.lane[stage.serves], stage.money[None, stage.serves], horizon.lanes) for stage in horizon.stages
        ]
        money = loads * np.maximum(np.concatenate(margins) + horizon.penalty, 0.0)
        ends = [sum_by(end, money, len(network.locations)) for end in (network.lane_origin, network.lane_destination)]
        costs = network.empty_cost.usual[np.isfinite(network.empty_cost.usual)]
        return cls(
            np.stack(ends, axis=1).round(2),
            float(money.sum() / max(loads.sum(), 1.0)),
            len(problem.state.trucks),
            float(np.abs(costs).sum() / max(len(costs), 1)),
        )

    def are_far_from(self, saved: Self, shift: int, locations: Ints, *, fitted: bool) -> bool:
        """`saved` starts `shift` periods sooner, and `locations` gives each location's place in it, or -1.

        Loads count from tomorrow on: training is made to cope with the luck of today's.
        """
        if _differ(self.trucks, saved.trucks) or _differ(self.empty_cost, saved.empty_cost):
            return True
        periods = np.arange(max(1, 1 - shift), min(len(self.at_stake), len(saved.at_stake) - shift))
        if not len(periods):
            return False
        now, then = self.at_stake[periods], saved.at_stake[periods + shift]
        in_total, by_location = (now.sum(axis=2), then.sum(axis=2)), (now, then[:, :, locations] * (locations >= 0))
        share = _LARGE_SHARE_IF_FITTED if fitted else _LARGE_SHARE
        return self._moved(*in_total, share) or self._moved(*by_location, share)

    def _moved(self, now: Floats, then: Floats, share: float) -> bool:
        """Running totals also show a rush of loads that has moved to another day."""
        change = np.abs(np.cumsum(now - then, axis=0)).max(axis=0)
        larger = np.maximum(now.sum(axis=0), then.sum(axis=0))
        by_chance = _BEYOND_CHANCE * np.sqrt(larger * self.a_load)
        return bool((change > np.maximum(share * larger, by_chance)).any())


def _differ(now: float, then: float) -> bool:
    return abs(now - then) > _LARGE_SHARE * max(now, then)
