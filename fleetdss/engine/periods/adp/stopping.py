"""When training under forecasts has done enough."""

from fleetdss.engine.periods.adp.passes import draws_a_programme, moves_tried
from fleetdss.engine.periods.adp.values import Values
from fleetdss.engine.periods.horizon import Horizon
from fleetdss.model.arrays import Ints

_NEGLIGIBLE = 0.0005  # regret, as a share of the money at stake in a period
# The work allowed in moves tried, the range of the budget in iterations, and the fewest that may count as settled.
_FROM_COLD = 55_000, (8, 192), 64
_FROM_SAVED_VALUES = 45_000, (8, 48), 32


class StoppingRule:
    """Training has settled when the orders that it gave halfway are as good, by today's values, as those it gives now.

    It also has a budget. That is small for a large network, where the errors of single slopes average out.
    """

    def __init__(self, horizon: Horizon, warm: bool) -> None:
        self._horizon = horizon
        self._orders: list[Ints] = []
        work, (least, most), self._fewest = _FROM_SAVED_VALUES if warm else _FROM_COLD
        if not warm and draws_a_programme(horizon) == 1:  # its draws share the cores, so a further round costs less
            least += 4
        self.budget = min(max(work // (moves_tried(horizon) * horizon.length), least), most)

    def has_settled(self, iterations: int, values: Values, today: Ints, at_stake: float) -> bool:
        self._orders.append(today)
        if iterations < self._fewest:
            return False
        halfway = self._orders[(len(self._orders) - 1) // 2]
        regret = values.worth_of_today(self._horizon, today) - values.worth_of_today(self._horizon, halfway)
        return regret <= _NEGLIGIBLE * at_stake
