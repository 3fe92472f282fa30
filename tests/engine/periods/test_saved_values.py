from dataclasses import replace

import numpy as np
import pytest

from fleetdss.engine.periods.adp import stopping
from fleetdss.engine.periods.adp.saved_values import SavedValues
from fleetdss.engine.periods.adp.steady_state import steady_ending
from fleetdss.engine.periods.horizon import Horizon
from fleetdss.engine.periods.planner import make_plan
from fleetdss.engine.periods.policy import mean_future
from fleetdss.engine.periods.programmes.whole_horizon import WholeHorizon
from fleetdss.model.orders import Pin
from tests.support.problems import problem_of

TABLES = {
    "EmptyMoves": [["B", "A", "S", 1, 20], ["C", "A", "S", 2, 35], ["A", "B", "S", 1, 20]],
    "Lanes": [["AB", "A", "B", 1, 2, 10], ["AC", "A", "C", 2, 1, 5], ["BA", "B", "A", 1, 2, 0]],
    "Rates": [["AB", "S", 50], ["AC", "S", 90], ["BA", "S", 30]],
    "Fleet": [[f"V{number}", "S", "AB"[number % 2]] for number in range(6)],
    "Loads": [["L1", "AB", 2], ["L2", "AC"]],
    "Forecast": [["AB", None, 2], ["AC", None, 1], ["BA", None, 0.5]],
}


@pytest.fixture(scope="module")
def first():
    return make_plan(problem_of(TABLES))


def without_training(share, doing):
    assert "iteration" not in doing


def test_training_stops_by_itself_and_says_why(first):
    assert first.training.iterations > 0
    assert "iterations" in first.training.stop_reason
    assert not first.training.warm_started


def test_planning_again_with_nothing_changed_repeats_the_plan_without_training(first):
    again = make_plan(problem_of(TABLES | {"Fleet": TABLES["Fleet"][::-1]}), first.saved_values, without_training)
    assert set(again.orders) == set(first.orders)
    assert (again.tally, again.saved_values) == (first.tally, first.saved_values)
    assert again.training == replace(first.training, reused=True)


def test_a_pin_needs_no_training(first):
    plan = make_plan(replace(problem_of(TABLES), pins=(Pin("hold", "V0"),)), first.saved_values, without_training)
    assert plan.overrides.cost >= 0


def test_tomorrow_starts_from_the_values_shifted_by_a_period(first):
    today = problem_of(TABLES)
    tomorrow = replace(today, calendar=replace(today.calendar, periods_done=1))
    saved = SavedValues.from_bytes(first.saved_values)
    assert saved.fitted_to(Horizon(tomorrow)).trucks[0].slopes.tolist() == saved.values.trucks[1].slopes.tolist()
    assert make_plan(tomorrow, first.saved_values).training.warm_started


@pytest.mark.parametrize(
    "change",
    [
        {"Locations": [["D"], ["C"], ["B"], ["A"]]},
        {"VehicleTypes": [["new"], ["S"]]},
        {"Lanes": [["CB", "C", "B", 4, 5], *TABLES["Lanes"]]},
        {
            "Locations": [["B"], ["A"]],
            **{name: [row for row in rows if not {"C", "AC"} & set(row)] for name, rows in TABLES.items()},
        },
    ],
    ids=["location added", "type added", "lane added", "location and lane removed"],
)
def test_values_follow_their_names_through_a_change_to_the_network(first, change):
    problem = problem_of(TABLES | change)
    saved, horizon = SavedValues.from_bytes(first.saved_values), Horizon(problem)
    at_b = problem.network.location_index["B"] * horizon.types + problem.network.vehicle_types.index("S")
    units = np.arange(8)
    assert (saved.fitted_to(horizon).trucks[0].slope(at_b, units) == saved.values.trucks[0].slope(1, units)).all()
    lost_its_best_lane = "C" not in problem.network.location_index
    assert make_plan(problem, first.saved_values).training.warm_started != lost_its_best_lane


def test_values_from_long_ago_are_not_used(first):
    today = problem_of(TABLES)
    later = replace(today, calendar=replace(today.calendar, periods_done=30))
    assert not make_plan(later, first.saved_values).training.warm_started


def test_damaged_values_are_learned_again_with_a_note(first):
    plan = make_plan(problem_of(TABLES), first.saved_values[:200])
    assert plan.orders == first.orders
    assert "could not be read" in plan.notes[0]


def test_starting_prices_do_not_collapse_at_the_end_of_the_horizon():
    tables = {
        "EmptyMoves": [["A", "B", "S", 1, 40], ["B", "A", "S", 1, 40]],
        "Lanes": [["AB", "A", "B", 1]],
        "Rates": [["AB", "S", 100]],
        "Fleet": [[f"V{number}", "S", "A"] for number in range(12)],
        "Forecast": [["AB", None, 3]],
    }
    horizon = Horizon(problem_of(tables, horizon=6))
    future = mean_future(horizon)
    prices = WholeHorizon(horizon, *future, ending=steady_ending(horizon, *future)).relax().truck_prices
    at_a, at_b = prices[horizon.length - 1, :2]
    assert at_a - at_b == pytest.approx(40, abs=0.01)


@pytest.mark.parametrize(("days_ahead", "truckloads"), [(3, 1), (5, 1), (3, 2), (5, 2)])
def test_saved_values_do_not_hide_a_booking_or_its_cancellation(days_ahead, truckloads, monkeypatch):
    monkeypatch.setattr(stopping, "moves_tried", lambda horizon: 10**6)  # trains as briefly as a large network
    tables = {
        "EmptyMoves": [["A", "B", "S", days_ahead, 50]],
        "Lanes": [["AC", "A", "C", 1], ["BC", "B", "C", 1]],
        "Rates": [["AC", "S", 10], ["BC", "S", 500]],
        "Fleet": [[f"V{number}", "S", "A"] for number in range(5)],
        "Forecast": [["AC", None, 0.1]],
    }
    sent, saved = [], None
    for loads in ([], [["L1", "BC", truckloads, days_ahead]], []):
        plan = make_plan(problem_of(tables | {"Loads": loads}), saved)
        sent.append((sum(order.action == "empty" for order in plan.orders), plan.training.warm_started))
        saved = plan.saved_values
    assert sent == [(0, False), (truckloads, True), (0, False)]
