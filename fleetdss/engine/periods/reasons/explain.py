"""Says why each of today's orders was given, and what the next-best choice would be."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from fleetdss.engine.periods.deciding import Day
from fleetdss.engine.periods.orders.dispatch import queue_place
from fleetdss.engine.periods.reasons.trying import Trying
from fleetdss.engine.periods.stage import NONE
from fleetdss.engine.ragged import max_by, sum_by
from fleetdss.model.orders import Explanation, Order, Pin
from fleetdss.model.periods.problem import Problem
from fleetdss.model.periods.state import Load

_PINNED = "Your override."
_CENT = 0.005
_EVEN_CHANCE = 0.5


def explain(day: Day, trying: Trying) -> list[Order]:
    """The reason of a postponed load still lacks its opening words. See `with_prospects`."""
    explainer = _Explainer(day, trying)
    return [replace(order, explanation=explainer.explain(order)) for order in day.orders]


def with_prospects(problem: Problem, periods: int, orders: Sequence[Order], cover: Mapping[str, float]) -> list[Order]:
    """Adds what a look ahead of so many periods found for each postponed load. `cover` is as in `Projection`."""
    loads, served = {load.name: load for load in problem.state.open_loads()}, Counter[str | None]()
    for order in orders:
        served[order.load] += order.quantity * (order.action in ("load", "third_party"))

    def prospects(load: Load) -> str:
        chance = (cover[load.name] * load.quantity - served[load.name]) / (load.quantity - served[load.name])
        until = problem.calendar.label(load.latest)
        if chance >= _EVEN_CHANCE:
            return f"It can wait until {until}"
        if load.latest - problem.state.period >= periods:
            return f"It is open until {until}, past the horizon, and may be left that long. Today"
        if chance < _CENT:
            return f"It is open until {until}, but will be missed as things stand. Today"
        return f"It is open until {until}, with only a {chance:.0%} chance of cover. Today"

    def completed(order: Order) -> Order:
        if order.action != "postpone" or order.pinned or not (why := order.explanation):
            return order
        return replace(order, explanation=replace(why, reason=f"{prospects(loads[order.load or ''])}: {why.reason}"))

    return list(map(completed, orders))


def _money(amount: float) -> str:
    return f"{amount:,.0f}" if abs(amount) >= 100 else f"{amount:,.2f}".removesuffix(".00")


class _Explainer:
    """The values pick each next-best choice, and `trying` it gives its loss.

    Failing that, under forecasts the loss is that of changing one order alone. Without them no loss is shown.
    """

    def __init__(self, day: Day, trying: Trying) -> None:
        horizon, values, moves, orders = day.horizon, day.decision.values, day.decision.moves[0], day.orders
        self._moves, self._trying = moves, trying
        self._horizon, self._stage = horizon, (stage := horizon.stages[0])
        self._network, self._state = horizon.problem.network, horizon.problem.state
        self._loads = {load.name: load for load in self._state.open_loads()}
        self._trucks = {truck.name: truck for truck in self._state.free_trucks()}
        self._load_curves = values.loads[0]
        self._after = after = horizon.aftermath(0, horizon.today, moves[None])
        self._last_truck = values.trucks[0].at(after.due[0] - 1)
        self._next_truck = values.trucks[0].at(after.due[0])
        hired = sum_by(stage.node[stage.hires], moves[None, stage.hires], horizon.nodes)
        spare = (horizon.today.offers - hired)[:, stage.node[stage.hires]] > 0
        offered = np.where(spare, stage.money[stage.hires], -np.inf)
        self._spare_hire = max_by(stage.lane[stage.hires], offered, horizon.lanes)[0]
        # What an own truck could still take on each lane, and what that load brings without it.
        self._open: dict[int, Load] = {}
        self._without_truck = np.full(horizon.lanes + 1, np.inf)
        self._without_truck[NONE] = 0.0
        for order in orders:
            if order.load and not order.vehicle and not order.pinned:
                load = self._loads[order.load]
                brings = order.amount / order.quantity if order.action == "third_party" else self._left(load, last=True)
                self._open[load.lane] = min(self._open.get(load.lane, load), load, key=queue_place)
                self._without_truck[load.lane] = min(self._without_truck[load.lane], brings)
        self._alternative = cache(self._best_alternative)
        pins: dict[int, Pin] = {}
        for order in orders:
            if order.vehicle and not order.pinned and (other := self._alternative(self._node_of(order))):
                pins.setdefault(other[1], self._as_override(order.vehicle, other[1])[0])
        self._tried = trying.costs_of_moves(pins)

    def _node_of(self, order: Order) -> int:
        truck = self._trucks[order.vehicle or ""]
        return truck.location * self._horizon.types + truck.vehicle_type

    def _left(self, load: Load, *, last: bool = False) -> float:
        """What a truckload brings if it is not served today: one more such, or the `last` of those left."""
        if load.latest == self._state.period:
            return -self._network.lanes[load.lane].penalty
        slot = np.array([self._horizon.slot_of(load, 1)])
        return float(self._load_curves.slope(slot, self._after.waiting[0, slot] - last)[0])

    def _best_alternative(self, node: int) -> tuple[float, int] | None:
        """Among the moves that no truck of the node makes: any other would only make two trucks swap."""
        stage = self._stage
        moves = np.flatnonzero((stage.node[stage.drives] == node) & (self._moves[stage.drives] == 0))
        worth = stage.money[moves] + self._next_truck[stage.target[moves]] - self._without_truck[stage.lane[moves]]
        if not np.isfinite(worth).any():
            return None
        return float(worth.max()), int(moves[worth.argmax()])

    def _as_override(self, truck: str | None, move: int) -> tuple[Pin, str]:
        stage = self._stage
        destination = self._network.locations[stage.destination[move]].name
        if stage.action_of(move) == "load":
            load = self._open[int(stage.lane[move])].name
            return Pin("load", truck, load), f"Carry {load} to {destination}"
        if stage.action_of(move) == "hold":
            return Pin("hold", truck), "Hold"
        return Pin("empty", truck, destination=destination), f"Empty to {destination}"

    def _loss(self, tried: float | None, alone: float) -> float | None:
        if tried is not None:
            return round(tried, 2) + 0.0
        return max(round(alone, 2), 0.0) if self._horizon.problem.has_forecasts else None

    def _loss_of(self, order: Order, pin: Pin, alone: float) -> float | None:
        return self._loss(None if order.pinned else self._trying.cost_of(pin), alone)

    def explain(self, order: Order) -> Explanation:
        if order.vehicle:
            why = self._truck(order)
        elif order.action == "third_party":
            why = self._hire(order, self._loads[order.load or ""])
        else:
            why = self._unserved(order, self._loads[order.load or ""])
        if order.pinned:
            why = Explanation(_PINNED, why.future_value)
        if caution := self._clash_of_hours(order):
            return replace(why, reason=f"{caution} {why.reason}", caution=caution)
        return why

    def _clash_of_hours(self, order: Order) -> str | None:
        if order.action != "load":
            return None
        free_at, pickup_by = self._trucks[order.vehicle or ""].free_at, self._loads[order.load or ""].pickup_by
        calendar = self._horizon.problem.calendar
        if free_at and pickup_by and free_at > pickup_by and calendar.period_of(pickup_by) == self._state.period:
            return f"Check the hours: the truck is free at {free_at:%H:%M}, after the pickup at {pickup_by:%H:%M}."
        return None

    def _truck(self, order: Order) -> Explanation:
        network, stage, node = self._network, self._stage, self._node_of(order)
        load = self._loads.get(order.load or "")
        destination = network.location_index[order.destination or order.origin or ""]
        move = stage.find_drive(node, destination, load.lane if load else NONE) or 0
        arriving = float(self._last_truck[stage.target[move]])
        future = 0.0 if order.action == "hold" else round(arriving - float(self._next_truck[node]), 2)
        worth = order.amount + arriving - (max(self._left(load), self._spare_hire[load.lane]) if load else 0.0)
        reason, other = self._truck_reason(order, load, future, node), self._alternative(node)
        if other is None or order.pinned:
            return Explanation(reason, future)
        words = self._as_override(order.vehicle, other[1])[1]
        return Explanation(reason, future, words, self._loss(self._tried[other[1]], float(worth) - other[0]))

    def _truck_reason(self, order: Order, load: Load | None, future: float, node: int) -> str:
        if order.action == "empty":
            if future + order.amount < _CENT:
                return f"The rest of the plan needs a truck at {order.destination}."
            return f"Worth {_money(future)} more at {order.destination}; getting there costs {_money(-order.amount)}."
        if load is None:
            stage = self._stage
            if self._network.is_day_off(self._state.period):
                return "Today is a day off."
            here = stage.carries.start + np.flatnonzero(stage.node[stage.carries] == node)
            margins = [float(stage.money[move]) for move in here.tolist() if stage.lane[move] in self._open]
            if margins and max(margins) < 0:
                return f"The best load that is left here would lose {_money(-max(margins))}."
            if margins:
                return "Worth more waiting here than on any load that is left."
            place = node // self._horizon.types
            waiting = any(self._network.lanes[lane].origin == place for lane in self._open)
            loads = "It may carry none of the loads left here today" if waiting else "No load is left here for it"
            return f"{loads}, and no empty move {'pays' if node in stage.node[stage.empties] else 'is possible'}."
        penalty = self._network.lanes[load.lane].penalty if load.latest == self._state.period else 0.0
        now = f"Earns {_money(order.amount)}" if order.amount >= 0 else f"Loses {_money(-order.amount)}"
        if penalty:
            now += f" and avoids a penalty of {_money(penalty)}"
        if future > _CENT:
            return f"{now}; the truck is better placed at {order.destination}."
        if future < -_CENT and order.amount + penalty + future > -_CENT:
            return f"{now}, which covers the {_money(-future)} that it gives up later."
        return f"{now}, which beats leaving the load."

    def _own_trucks_for(self, load: Load) -> str:
        """Why no own truck takes the load, as a clause."""
        stage = self._stage
        moves = stage.carries.start + np.flatnonzero(stage.lane[stage.carries] == load.lane)
        nodes = stage.node[moves]
        if not len(nodes):
            return "no own truck may carry it today"
        if not self._horizon.today.trucks[0, nodes].any():
            origin = self._network.locations[self._network.lanes[load.lane].origin].name
            return f"no own truck that may carry it is free at {origin}"
        margin = float(stage.money[moves][self._horizon.today.trucks[0, nodes] > 0].max())
        if margin < 0:
            return f"an own truck would lose {_money(-margin)} on it"
        return "the own trucks here are worth more on other work or waiting"

    def _why_barred(self, load: Load) -> str:
        network, today = self._network, self._state.period
        origin = network.lanes[load.lane].origin
        if network.is_day_off(today):
            return "today is a day off"
        if network.closed_locations.at(today)[origin]:
            return f"{network.locations[origin].name} is closed today"
        if network.closed_lanes.at(today)[load.lane]:
            return "its lane is closed today"
        return "no truck may carry it today"

    def _hire(self, order: Order, load: Load) -> Explanation:
        each = order.amount / order.quantity
        last_chance = load.latest == self._state.period
        penalty = self._network.lanes[load.lane].penalty
        money = f"earns {_money(each)}" if each >= 0 else f"costs {_money(-each)}"
        saves = f" and avoids a penalty of {_money(penalty)}" if last_chance and penalty else ""
        reason = f"Hiring {money} a load{saves}; {self._own_trucks_for(load)}."
        pin = Pin("drop" if last_chance else "postpone", load=load.name)
        loss = self._loss_of(order, pin, (each - self._left(load)) * order.quantity)
        return Explanation(reason, None, "Drop" if last_chance else "Postpone", loss)

    def _unserved(self, order: Order, load: Load) -> Explanation:
        stage = self._stage
        hire = float(self._spare_hire[load.lane])
        if not (stage.lane[stage.serves] == load.lane).any():
            cause = self._why_barred(load)
        elif np.isfinite(hire):
            cause = f"{self._own_trucks_for(load)}, and hiring does not pay"
        else:
            cause = f"{self._own_trucks_for(load)}, and no truck is left for hire"
        left = self._left(load, last=True)
        if order.action == "drop":
            reason, future = f"Its window ends today: {cause}.", None
        else:
            reason, future = f"{cause}.", round(left * order.quantity, 2)
        if np.isfinite(hire):
            loss = self._loss_of(order, Pin("third_party", load=load.name), (left - hire) * order.quantity)
            return Explanation(reason, future, "Hire out", loss)
        return Explanation(reason, future)
