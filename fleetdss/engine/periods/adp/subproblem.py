"""One period's subproblem: its money plus the value of what it leaves behind, for several draws at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fleetdss.engine.periods.adp.values import Values
from fleetdss.engine.periods.horizon import Horizon, Stock
from fleetdss.engine.periods.programmes.moves import Insisting, MoveRows, add_moves
from fleetdss.engine.ragged import max_by, sum_by
from fleetdss.engine.solver.highs import NO_ROW, Programme, Solution, is_whole
from fleetdss.model.arrays import Bools, Floats, Ints

_EMPTIES_TRIED_A_NODE = 6


@dataclass(frozen=True, eq=False)
class Prices:
    """What one more unit is worth in a solved subproblem."""

    trucks: Floats  # [draw, node]
    targets: Floats  # [draw, target]
    lanes: Floats  # [draw, lane]; NaN where no load waits
    offers: Floats  # [draw, node]


class Subproblem:
    """The draws are independent blocks of one linear programme, which spares small cases the cost of many calls.

    An `exact` subproblem leaves out only the empty moves that cannot beat staying, however many trucks stay.
    Otherwise it keeps just those that look best. Pinned moves, and those `to_try`, are kept whatever they earn.
    Nodes without a truck and targets out of reach have no row: their prices follow from the slopes and from the
    other prices.
    """

    def __init__(
        self,
        horizon: Horizon,
        values: Values,
        period: int,
        stock: Stock,
        *,
        exact: bool = False,
        to_try: Sequence[int] = (),
    ) -> None:
        self._horizon, self._stage, self._stock = horizon, horizon.stages[period], stock
        self._truck_curves, self._load_curves = values.trucks[period], values.loads[period]
        self._on_lane = horizon.by_lane(stock.loads)
        self._programme = programme = Programme(f"the subproblem of period {period}")
        forced = np.bincount(np.array(to_try, dtype=np.int64), minlength=len(self._stage))
        if period == 0:
            forced += horizon.insisted_on()
        usable, most, reach = self._usable_moves(exact, forced)
        # A target's row starts one truck back where it can, so that one truck fewer has a slope to give up.
        self._counted = np.minimum(stock.due, 1)
        self._rows = MoveRows(
            trucks=programme.add_rows_where(stock.trucks > 0, stock.trucks, stock.trucks),
            targets=programme.add_rows_where(reach > 0, self._counted, self._counted),
            lanes=programme.add_rows_where(self._on_lane > 0, self._on_lane, self._on_lane),
            offers=programme.add_rows_where(stock.offers > 0, 0, stock.offers),
        )
        draw, move = np.nonzero(usable)
        self._moves = add_moves(programme, horizon, period, self._rows, draw, move, most[draw, move] + 1)
        self._add_truck_slopes(reach)
        self._add_waiting_loads()
        self._solver = programme.load(self._likely_prices(values, period))
        self._solver.set_options(simplex_scale_strategy=0)  # every entry is 1 or -1

    def _likely_prices(self, values: Values, period: int) -> Floats:
        """The period before has learned what this one's trucks and loads tend to be worth.

        Today has none, so its own values stand in, raised by what a truck gains from arriving a period sooner.
        """
        horizon, stock, rows, nodes = self._horizon, self._stock, self._rows, self._horizon.nodes
        before, own = max(period - 1, 0), self._truck_curves.at(stock.due)
        learned = values.trucks[before].at(np.concatenate([stock.trucks, stock.due[:, :-nodes]], axis=1))
        if period:
            learned /= horizon.discount
        elif horizon.lags > 1:
            learned += (own[:, -2 * nodes : -nodes] - own[:, -nodes:]).mean()
        prices = np.full(self._programme.row_count + 1, np.nan)  # the last takes what has NO_ROW
        prices[np.concatenate([rows.trucks, rows.targets], axis=1)] = np.concatenate([learned, own[:, -nodes:]], axis=1)
        last_load = np.where(stock.loads > 0, values.loads[before].at(stock.loads - 1), np.inf)
        waiting = rows.lanes != NO_ROW
        prices[rows.lanes[waiting]] = -max_by(horizon.slot_lane, -last_load, horizon.lanes)[waiting]
        prices[rows.offers] = 0.0  # any price will do: offers are mostly taken up, so each starts with its best hire
        return prices[:-1]

    def _usable_moves(self, exact: bool, forced: Ints) -> tuple[Bools, Ints, Ints]:
        """Which [draw, move] to offer, the most of each, and how many trucks can reach each [draw, target]."""
        stage, stock, targets = self._stage, self._stock, self._horizon.targets
        most = stock.trucks[:, stage.node]
        most[:, stage.hires] = stock.offers[:, stage.node[stage.hires]]
        loads = self._on_lane[:, stage.lane[stage.serves]]
        most[:, stage.serves] = np.minimum(most[:, stage.serves], loads)
        usable = most > 0
        empty_node, empty_target = stage.node[stage.empties], stage.target[stage.empties]
        reach = sum_by(stage.target[stage.carries], most[:, stage.carries], targets).astype(np.int64)
        reach[:, : self._horizon.nodes] += stock.trucks
        reach += np.bincount(empty_target, forced[stage.empties], targets).astype(np.int64)
        staying = self._truck_curves.at(stock.due + reach + exact * self._truck_curves.lengths)[:, empty_node]
        break_even = staying - stage.money[stage.empties]
        advantage = (self._truck_curves.at(stock.due)[:, empty_target] - break_even) * usable[:, stage.empties]
        tried = advantage > 0 if exact else self._best_empties(advantage)
        usable[:, stage.empties] &= tried | (forced[stage.empties] > 0)
        by_empties = sum_by(empty_target, most[:, stage.empties] * tried, targets).astype(np.int64)
        lowest = -max_by(empty_target, np.where(tried, -break_even, -np.inf), targets)
        worthwhile = self._truck_curves.count_above(lowest)
        worthwhile = np.where(worthwhile == self._truck_curves.lengths, reach + by_empties, worthwhile - stock.due)
        return usable, most, np.clip(worthwhile, np.maximum(reach, by_empties > 0), reach + by_empties)

    def _best_empties(self, advantage: Floats) -> Bools:
        """Of the empty moves that beat staying, each node's best few: more where it has more trucks."""
        draw, empty = np.nonzero(advantage > 0)
        node = self._stage.node[self._stage.empties][empty]
        group = draw * self._horizon.nodes + node
        order = np.lexsort((-advantage[draw, empty], group))
        rank = np.arange(len(order)) - np.searchsorted(group[order], group[order])
        kept = order[rank < np.minimum(2 + self._stock.trucks[draw, node][order], _EMPTIES_TRIED_A_NODE)]
        tried = np.zeros(advantage.shape, dtype=bool)
        tried[draw[kept], empty[kept]] = True
        return tried

    def _add_truck_slopes(self, reach: Ints) -> None:
        reached = draw, target = np.nonzero(reach)
        counted = self._counted[reached]
        first, count = self._stock.due[reached] - counted, counted + reach[reached] + 1
        entry, slopes, widths = self._truck_curves.segments(target, first, count)
        self._programme.add_columns(slopes, widths, (self._rows.targets[draw[entry], target[entry]], 1.0))

    def _add_waiting_loads(self) -> None:
        horizon, loads = self._horizon, self._stock.loads
        draw, lane = np.nonzero(loads[:, horizon.first_slot])
        self._programme.add_columns(
            -horizon.penalty[lane], loads[draw, horizon.first_slot[lane]], (self._rows.lanes[draw, lane], 1.0)
        )
        draw, slot = np.nonzero(loads * (horizon.slot_left > 0))
        entry, slopes, widths = self._load_curves.segments(slot - 1, np.zeros_like(slot), loads[draw, slot])
        self._programme.add_columns(slopes, widths, (self._rows.lanes[draw, horizon.slot_lane[slot]][entry], 1.0))

    def solve(self) -> Ints:
        """The best whole [draw, move] counts. Call it last: it may leave an integer model."""
        solution = self._solve_with(0)
        if not is_whole(self._moves.read(solution.amounts)):
            self._solver.make_whole(self._moves.columns)
            solution = self._solver.solve()
        return np.rint(self._moves.read(solution.amounts)).astype(np.int64)

    def insisting(self, seconds: float) -> Insisting:
        return Insisting(self._solver, self._moves, self._moves.columns, seconds)

    def solve_with_more(self) -> tuple[Ints, Prices]:
        """Whole, feasible moves from the linear programme, and right gradients (π+)."""
        solution = self._solve_with(+1)
        prices = self._prices(solution, self._stock.due)
        self._price_absent_trucks(prices)
        return self._rounded(self._moves.read(solution.amounts)), prices

    def prices_with_fewer(self) -> Prices:
        """Left gradients (π-). They mean nothing where there is no truck."""
        return self._prices(self._solve_with(-1), self._stock.due - 1)

    def _solve_with(self, sign: int) -> Solution:
        """A sliver more or less of every truck picks the lowest or the highest of the optimal prices.

        With more trucks go fewer loads, which prices each lane at what giving up a load costs.
        """
        trucks = np.concatenate([self._stock.trucks, self._counted], axis=1)
        sliver = sign * 0.02 / (trucks.shape[1] + self._horizon.lanes)
        supply = np.concatenate([np.maximum(trucks + sliver, 0.0), self._on_lane - max(sliver, 0.0)], axis=1)
        rows = np.concatenate([self._rows.trucks, self._rows.targets, self._rows.lanes], axis=1)
        self._solver.fix_rows(rows[rows != NO_ROW], supply[rows != NO_ROW])
        return self._solver.solve()

    def _prices(self, solution: Solution, units: Ints) -> Prices:
        rows, prices = self._rows, np.append(solution.prices, 0.0)
        return Prices(
            trucks=prices[rows.trucks],
            targets=np.where(rows.targets == NO_ROW, self._truck_curves.at(units), prices[rows.targets]),
            lanes=np.where(rows.lanes == NO_ROW, np.nan, prices[rows.lanes]),
            offers=prices[rows.offers],
        )

    def _price_absent_trucks(self, prices: Prices) -> None:
        """The first truck at a node would make the best move at these prices."""
        stage, absent = self._stage, self._stock.trucks == 0
        worth = stage.gain[stage.drives] + prices.targets[:, stage.target[stage.drives]]
        worth[:, stage.carries] -= np.nan_to_num(prices.lanes, nan=np.inf)[:, stage.lane[stage.carries]]
        prices.trucks[absent] = max_by(stage.node[stage.drives], worth, self._horizon.nodes)[absent]

    def _rounded(self, amounts: Floats) -> Ints:
        """Types that compete for loads can leave fractions. Those trucks wait instead."""
        stage = self._stage
        moves = np.floor(amounts + 0.1).astype(np.int64)
        moves[:, stage.holds] = 0
        leaving = sum_by(stage.node[stage.drives], moves[:, stage.drives], self._horizon.nodes)
        moves[:, stage.holds] = self._stock.trucks - leaving
        return moves

    def load_gradients(self, more: Prices, fewer: Prices) -> tuple[Floats, Floats]:
        """Left and right gradients by [draw, slot]: a load is served at these prices or it waits, whichever pays."""
        horizon, loads = self._horizon, self._stock.loads
        serving = self._worth_of_serving(more), self._worth_of_serving(fewer)

        def waiting(units: Ints) -> Floats:
            kept = self._load_curves.slope(np.maximum(np.arange(horizon.slots) - 1, 0), units)
            return np.where(horizon.slot_left > 0, kept, -horizon.penalty[horizon.slot_lane])

        return (
            np.maximum(np.maximum(*serving)[:, horizon.slot_lane], waiting(loads - 1)),
            np.maximum(np.minimum(*serving)[:, horizon.slot_lane], waiting(loads)),
        )

    def _worth_of_serving(self, prices: Prices) -> Floats:
        stage, stock = self._stage, self._stock
        own, hired = stage.node[stage.carries], stage.node[stage.hires]
        moved = prices.targets[:, stage.target[stage.carries]] - prices.trucks[:, own]
        worth = stage.money[stage.serves] + np.concatenate(
            [
                np.where(stock.trucks[:, own] > 0, moved, -np.inf),
                np.where(stock.offers[:, hired] > 0, -prices.offers[:, hired], -np.inf),
            ],
            axis=1,
        )
        return max_by(stage.lane[stage.serves], worth, self._horizon.lanes)
