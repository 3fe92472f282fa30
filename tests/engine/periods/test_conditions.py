from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleetdss.engine.periods.adp import stopping
from fleetdss.engine.periods.adp.saved_values import SavedValues
from fleetdss.engine.periods.adp.values import Values
from fleetdss.engine.periods.horizon import Horizon
from fleetdss.engine.periods.planner import make_plan
from fleetdss.model.periods.plan import Training
from fleetdss.model.periods.problem import Past
from tests.support.problems import problem_of, random_problem


def business(ab=10, cb=10, margin=100, penalty=0, empty=40, trucks=40, rush_on=3, loads=(), places="ABC"):
    return problem_of(
        {
            "Locations": [[place] for place in places],
            "EmptyMoves": [["B", "A", "S", 1, empty], ["B", "C", "S", 1, empty]],
            "Lanes": [["AB", "A", "B", 1, 1, penalty], ["CB", "C", "B", 1]],
            "Rates": [["AB", "S", margin], ["CB", "S", 100]],
            "Fleet": [[f"V{number}", "S", "ABC"[number % 3]] for number in range(trucks)],
            "Forecast": [["AB", None, ab], ["CB", None, cb], ["CB", rush_on, cb + 50]],
            "Loads": list(loads),
        },
        horizon=8,
    )


def untrained(problem):
    horizon = Horizon(problem)
    return SavedValues.from_bytes(SavedValues.of(horizon, Values.zero(horizon), Training(0, "", ())).to_bytes())


@pytest.mark.parametrize(
    "change",
    [
        {"ab": 0},
        {"ab": 15, "cb": 5},
        {"ab": 8, "cb": 7.5},
        {"margin": 160},
        {"penalty": 60},
        {"empty": 60},
        {"trucks": 50},
        {"rush_on": 6},
        {"loads": [["L1", "AB", 40, 4]]},
    ],
    ids=str,
)
def test_a_large_change_outdates_the_values(change):
    assert untrained(business()).are_outdated(Horizon(business(**change)))


@pytest.mark.parametrize(
    "change",
    [
        {"ab": 11, "cb": 9},
        {"margin": 108},
        {"empty": 42},
        {"trucks": 38},
        {"places": "DCBA"},
        {"loads": [["L1", "AB", 3, 4]]},
        {"loads": [["Today", "AB", 40, 0]]},
    ],
    ids=str,
)
def test_an_ordinary_day_keeps_them(change):
    assert not untrained(business()).are_outdated(Horizon(business(**change)))


@pytest.mark.parametrize(("loads_a_day", "outdated"), [(15, False), (30, True)])
def test_a_fitted_forecast_must_swing_further(loads_a_day, outdated):
    typed = business(ab=loads_a_day)
    fitted = replace(typed, past=Past((), 0, typed.load_forecast, typed.load_forecast))
    saved = untrained(business())
    assert (saved.are_outdated(Horizon(typed)), saved.are_outdated(Horizon(fitted))) == (True, outdated)


@settings(max_examples=30)
@given(st.integers(0, 10**6), st.integers(0, 8), st.integers(0, 8))
def test_time_alone_never_outdates_them(seed, saved_on, used_on):
    problem = random_problem(seed, forecasts=True)
    then, now = (replace(problem, state=replace(problem.state, period=period)) for period in (saved_on, used_on))
    assert not untrained(then).are_outdated(Horizon(now))


def test_no_truck_goes_to_a_place_that_has_stopped_shipping(monkeypatch):
    monkeypatch.setattr(stopping, "moves_tried", lambda horizon: 10**6)  # trains as briefly as a large network
    before, changed = make_plan(business(trucks=24, margin=900)), business(trucks=24, margin=900, ab=0)
    after = make_plan(changed, before.saved_values)
    assert [
        any(order.destination == "A" for order in plan.orders if order.action == "empty") for plan in (before, after)
    ] == [True, False]
    assert after.orders == make_plan(changed).orders


def test_a_report_still_uses_outdated_values_as_they_are():
    before = make_plan(business(trucks=6))
    assert make_plan(business(trucks=6, ab=0), before.saved_values, retrain=False).training.reused
