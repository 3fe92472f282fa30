"""When training under forecasts has done enough."""

from fleetdss.engine.periods.adp.passes import ROUND, draws_a_programme, moves_tried
from fleetdss.engine.periods.adp.values import Values
from fleetdss.engine.periods.horizon import Horizon
from fleetdss.model.arrays import Ints

_NEGLIGIBLE = 0.0005  # regret, as a share of the money at stake in a period
_WORK_ALLOWED = 25_000  # moves tried
# The largest budget in iterations, and the fewest that may count as settled.
_FROM_COLD = 160, 64
_FROM_SAVED_VALUES = 48, 32


class StoppingRule:
    """Training has settled when the orders that it gave halfway are as good, by today's values, as those it gives now.

    It also has a budget. That is small for a large network, where the errors of single slopes average out.
    """

    def __init__(self, horizon: Horizon, warm: bool) -> None:
        self._horizon = horizon
        self._orders: list[Ints] = []
        most, self._fewest = _FROM_SAVED_VALUES if warm else _FROM_COLD
        # A round finds one truck for a booking. A first plan can afford a second where its draws share the cores.
        twice = horizon.booked[1:].any() or (not warm and draws_a_programme(horizon) < ROUND)
        affordable = _WORK_ALLOWED // (moves_tried(horizon) * horizon.length)
        self.budget = min(max(affordable, 2 * ROUND if twice else ROUND), most)

    def has_settled(self, iterations: int, values: Values, today: Ints, at_stake: float) -> bool:
        self._orders.append(today)
        if iterations < self._fewest:
            return False
        halfway = self._orders[(len(self._orders) - 1) // 2]
        regret = values.worth_of_today(self._horizon, today) - values.worth_of_today(self._horizon, halfway)
        return regret <= _NEGLIGIBLE * at_stake
