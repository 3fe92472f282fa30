"""When training under forecasts has done enough."""

from fleetdss.engine.horizon import Horizon
from fleetdss.engine.values import Values
from fleetdss.model.arrays import Ints

_NEGLIGIBLE = 0.0005  # of the money at stake in a period
# The fewest iterations, the most, and the moves a period above which the most shrinks.
_FROM_COLD = 64, 200, 10_000
_FROM_SAVED_VALUES = 16, 32, 1_000


class StoppingRule:
    """Training has settled when the orders that it gave halfway are as good, by today's values, as those it gives now.

    A large network may never quite settle, but its errors average out over many trucks, so it gets a budget.
    """

    def __init__(self, horizon: Horizon, warm: bool) -> None:
        self._horizon = horizon
        self._orders: list[Ints] = []
        fewest, most, usual_moves = _FROM_SAVED_VALUES if warm else _FROM_COLD
        size = len(horizon.stages[0]) / usual_moves
        self.budget = max(round(most / max(size, 1) ** 0.6), 8)
        self._fewest = min(fewest, self.budget)

    def has_settled(self, iterations: int, values: Values, today: Ints, at_stake: float) -> bool:
        self._orders.append(today)
        if iterations < self._fewest:
            return False
        halfway = self._orders[(len(self._orders) - 1) // 2]
        regret = values.worth_of_today(self._horizon, today) - values.worth_of_today(self._horizon, halfway)
        return regret <= _NEGLIGIBLE * at_stake
