"""A problem compiled to counts: the periods ahead, and the step from one to the next."""

import copy
from dataclasses import dataclass
from typing import Self

import numpy as np

from fleetdss.engine.periods.stage import build_stage
from fleetdss.engine.ragged import sum_by, unroll
from fleetdss.model.arrays import Floats, Ints
from fleetdss.model.periods.problem import Problem
from fleetdss.model.periods.state import Load

_MOST_PERIODS_ADDED = 14
_DISCOUNT_A_DAY = 0.98


@dataclass(frozen=True, eq=False)
class Stock:
    """What a period starts with, in each of several draws of the future."""

    trucks: Ints  # [draw, node]: free now
    due: Ints  # [draw, target]: on their way
    loads: Ints  # [draw, slot]
    offers: Ints  # [draw, node]

    def __len__(self) -> int:
        return len(self.trucks)

    def repeated(self, draws: int) -> "Stock":
        return Stock(*(np.repeat(part, draws, axis=0) for part in (self.trucks, self.due, self.loads, self.offers)))


@dataclass(frozen=True, eq=False)
class Aftermath:
    """What a period's moves leave behind. The value functions price `due` and `waiting`."""

    due: Ints  # [draw, target]
    waiting: Ints  # [draw, slot]: by the slot that they will have in the next period
    missed: Ints  # [draw, lane]
    served: Ints  # [draw, slot]


@dataclass(frozen=True, eq=False)
class Overrides:
    """The planner's pins on today's moves, as counts."""

    least: Ints  # [move]
    least_hired: Ints  # [lane]
    loads: Ints  # [slot]: today's loads, with those pinned to a truck put first in line
    postponed: Ints  # [slot], as in `Aftermath.waiting`
    dropped: Ints  # [lane]


class Horizon:
    """Periods count from the state's own. A slot holds a lane's loads that have the same periods left."""

    def __init__(self, problem: Problem, length: int | None = None) -> None:
        network = problem.network
        self.problem = problem
        self.types = len(network.vehicle_types)
        self.nodes = len(network.locations) * self.types
        self.lanes = len(network.lanes)
        self.length = length or self._look_ahead()
        self.lags = min(self._longest_trip(self.length), self.length)
        self.targets = self.lags * self.nodes
        now = problem.state.period
        occupied = np.array([truck.location for truck in problem.state.free_trucks()], dtype=np.int64)
        self.stages = [
            build_stage(
                network, now + period, 1 - period / self.length, self.lags, occupied[:0] if period else occupied
            )
            for period in range(self.length)
        ]
        self.overrides: Overrides | None = None
        self.keep: Ints | None = None
        """[move]: moves of today that stay as they are, unless a change gains something."""
        self.discount = _DISCOUNT_A_DAY ** (problem.calendar.period_hours / 24) if problem.has_forecasts else 1.0
        """What `adp` counts the next period's money as, against this one's."""
        self.penalty: Floats = network.lane_penalty
        self._count_trucks()
        self._count_loads()

    def _longest_trip(self, periods: int) -> int:
        network, now = self.problem.network, self.problem.state.period
        return max(
            int(lengths.max(initial=1))
            for terms in map(network.terms, range(now, now + periods))
            for lengths in (terms.lane_periods, terms.empty_periods[np.isfinite(terms.empty_cost)])
        )

    def _look_ahead(self) -> int:
        """With forecasts, far enough to see a truck out and back, however short the horizon."""
        horizon = self.problem.settings.horizon
        if not self.problem.has_forecasts:
            return horizon
        needed = max(2 * self._longest_trip(horizon), int(self.problem.network.lane_window.max(initial=1)) + 1, 4)
        return max(horizon, min(needed, horizon + _MOST_PERIODS_ADDED))

    def _count_trucks(self) -> None:
        state = self.problem.state
        self.freed: Ints = np.zeros((self.length + self.lags + 1, self.nodes), dtype=np.int64)
        """[period, node]: trucks that become free without any order of ours."""
        for truck in state.trucks:
            if (period := max(truck.available - state.period, 0)) < len(self.freed):
                self.freed[period, truck.location * self.types + truck.vehicle_type] += 1

    def _count_loads(self) -> None:
        state, network = self.problem.state, self.problem.network
        rows = [
            (load.lane, max(load.earliest - state.period, 0), load.latest - state.period, load.quantity)
            for load in state.loads
            if load.earliest < state.period + self.length and load.latest >= state.period
        ]
        lane, first, last, quantity = np.array(rows, dtype=np.int64).reshape(-1, 4).T
        left = np.minimum(last, self.length) - first
        window = np.minimum(network.lane_window, self.length + 1)
        self.slots_by_lane: Ints = window.copy()
        np.maximum.at(self.slots_by_lane, lane, left + 1)
        self.first_slot: Ints = np.cumsum(self.slots_by_lane) - self.slots_by_lane
        self.slot_lane, self.slot_left = unroll(self.slots_by_lane)
        self.slots = len(self.slot_lane)
        self.fresh_slot: Ints = self.first_slot + window - 1
        self.booked: Ints = np.zeros((self.length, self.slots), dtype=np.int64)
        """[period, slot]: booked loads whose window opens."""
        np.add.at(self.booked, (first, self.first_slot[lane] + left), quantity)

    def overridden(self, overrides: Overrides, free_moves: Ints) -> Self:
        horizon = copy.copy(self)
        horizon.overrides, horizon.keep = overrides, free_moves
        horizon.booked = np.concatenate([overrides.loads[None], self.booked[1:]])
        return horizon

    def insisted_on(self) -> Ints:
        """[move]: how many of each of today's moves are pinned, or may stay as they are."""
        nothing = np.zeros(len(self.stages[0]), dtype=np.int64)
        return (self.overrides.least if self.overrides else nothing) + (nothing if self.keep is None else self.keep)

    def slot_of(self, load: Load, period: int) -> int:
        """Where a booked load stands in a period of its window."""
        return int(self.first_slot[load.lane]) + min(load.latest - self.problem.state.period, self.length) - period

    @property
    def today(self) -> Stock:
        return Stock(
            trucks=self.freed[:1],
            due=self.freed[1 : self.lags + 1].reshape(1, -1),
            loads=self.booked[:1],
            offers=self.problem.state.offers_now().reshape(1, -1),
        )

    def by_lane(self, loads: Ints) -> Ints:
        return sum_by(self.slot_lane, loads, self.lanes).astype(np.int64)

    def aftermath(self, period: int, stock: Stock, moves: Ints) -> Aftermath:
        """Carries out [draw, move] counts. On each lane, the loads with the least time left go first."""
        stage = self.stages[period]
        sent = sum_by(stage.target[stage.drives], moves[:, stage.drives], self.targets)
        served = sum_by(stage.lane[stage.serves], moves[:, stage.serves], self.lanes).astype(np.int64)
        running = np.cumsum(stock.loads, axis=1)
        in_earlier_lanes = (running - stock.loads)[:, self.first_slot]
        unserved = np.clip(running - (in_earlier_lanes + served)[:, self.slot_lane], 0, stock.loads)
        missed = unserved[:, self.first_slot]
        waiting = np.roll(unserved * (self.slot_left > 0), -1, axis=1)
        if period == 0 and self.overrides:
            waiting, missed = waiting + self.overrides.postponed, missed + self.overrides.dropped
        return Aftermath(stock.due + sent.astype(np.int64), waiting, missed, stock.loads - unserved)

    def opening(self, period: int, before: Aftermath, new_loads: Ints, offers: Ints) -> Stock:
        """The stock of a period, from what the one before left and the [draw, lane] loads that turn up."""
        loads = before.waiting + self.booked[period]
        loads[:, self.fresh_slot] += new_loads
        last_due = np.broadcast_to(self.freed[period + self.lags], (len(loads), self.nodes))
        due = np.concatenate([before.due[:, self.nodes :], last_due], axis=1)
        return Stock(before.due[:, : self.nodes], due, loads, offers)
