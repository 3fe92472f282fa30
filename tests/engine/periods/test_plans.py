from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.networks import SIZES, make_problem
from fleetdss.engine.periods.adp.subproblem import Subproblem
from fleetdss.engine.periods.deciding import decide
from fleetdss.engine.periods.orders.audit import audit
from fleetdss.engine.periods.planner import make_plan
from fleetdss.engine.periods.policy import Context
from fleetdss.engine.solver import threads
from fleetdss.engine.solver.highs import Programme
from fleetdss.errors import Cancelled, SolverError
from tests.support.exact import exact_optimum
from tests.support.problems import problem_of, random_problem, refereed_profit, seeds, with_settings

ONE_LANE = {"Lanes": [["AB", "A", "B", 1, 3, 0]], "Rates": [["AB", "S", 50, 10]], "Fleet": [["V1", "S", "A"]]}


@given(seeds, st.sampled_from(["auto", "zero"]))
def test_without_forecasts_rolling_is_exact_and_adp_lies_between_it_and_myopic(seed, start):
    problem = with_settings(random_problem(seed), start=start, iterations=5 if start == "zero" else None)
    profit = {}
    for method in ("rolling", "adp", "myopic"):
        plan = make_plan(with_settings(problem, method=method))
        profit[method] = refereed_profit(problem, plan.orders + plan.outlook, problem.settings.horizon)
        assert plan.profit == pytest.approx(profit[method])
    assert profit["rolling"] == pytest.approx(exact_optimum(problem))
    assert profit["myopic"] - 1e-6 <= profit["adp"] <= profit["rolling"] + 1e-6


@settings(max_examples=25)
@given(seeds, st.sampled_from(["adp", "rolling", "rolling-sample", "myopic"]))
def test_with_forecasts_orders_are_feasible_and_explained_and_values_are_concave(seed, method):
    problem = with_settings(random_problem(seed, forecasts=True), method=method, iterations=4)
    plan = make_plan(problem)
    assert refereed_profit(problem, plan.orders, 1) == pytest.approx(sum(order.amount for order in plan.orders))
    assert all(order.explanation.reason and (order.explanation.next_best_loss or 0) >= 0 for order in plan.orders)
    assert (np.diff(plan.projection.worth) <= 1e-6).all()
    assert all(-1e-9 <= chance <= 1 + 1e-9 for chance in plan.projection.cover.values())


@pytest.mark.parametrize("method", ["adp", "rolling", "myopic"])
def test_between_equal_plans_it_earns_now_and_does_not_drive_for_nothing(method):
    tables = ONE_LANE | {"Loads": [["L1", "AB"]], "EmptyMoves": [["B", "C", "S", 1, 0]]}
    plan = make_plan(problem_of(tables, method=method))
    assert [order.action for order in plan.orders] == ["load"]
    assert {order.action for order in plan.outlook} == {"hold"}


def test_a_load_whose_window_runs_past_the_horizon_costs_nothing_if_left():
    tables = ONE_LANE | {"Lanes": [["AB", "A", "B", 1, 1, 99]], "Fleet": [["V1", "S", "C"]]}
    assert make_plan(problem_of(tables | {"Loads": [["L1", "AB", 1, 0, 3]]}, horizon=3)).profit == 0
    assert make_plan(problem_of(tables | {"Loads": [["L1", "AB", 1, 0, 2]]}, horizon=3)).profit == -99


def test_a_short_horizon_does_not_send_a_truck_to_a_dead_end():
    tables = {
        "Lanes": [["AB", "A", "B", 1], ["BA", "B", "A", 1], ["AC", "A", "C", 1]],
        "Rates": [["AB", "S", 50], ["BA", "S", 50], ["AC", "S", 120]],
        "Fleet": [["V1", "S", "A"]],
        "Loads": [["to B", "AB"], ["to C", "AC"]],
        "Forecast": [["AB", None, 3], ["BA", None, 3]],
    }
    assert make_plan(problem_of(tables, horizon=1)).orders[0].load == "to B"


def test_a_short_horizon_does_not_put_a_costly_load_off_for_free():
    tables = ONE_LANE | {
        "Lanes": [["AB", "A", "B", 1, 2, 100]],
        "Rates": [["AB", "S", None, -10]],
        "Loads": [["L1", "AB"]],
        "Forecast": [["AB", None, 1]],
        "ThirdParty": [["A", "S", 0, 1]],
    }
    assert "third_party" in {order.action for order in make_plan(problem_of(tables, horizon=1)).orders}


def test_reasons_name_the_money_the_future_and_the_next_best():
    tables = {
        "Lanes": [["AB", "A", "B", 1, 1, 5], ["AC", "A", "C", 1, 1, 0], ["BA", "B", "A", 1], ["CA", "C", "A", 1, 1, 7]],
        "Rates": [["AB", "S", 30], ["AC", "S", 40], ["BA", "S", 100], ["CA", "S", 1]],
        "Fleet": [["V1", "S", "A"]],
        "Loads": [["L1", "AB"], ["L2", "AC"], ["L3", "BA", 1, 1], ["L4", "CA"]],
    }
    carry, unwanted, stranded = (order.explanation for order in make_plan(problem_of(tables, horizon=2)).orders)
    assert carry.reason == "Earns 30 and avoids a penalty of 5; the truck is better placed at B."
    assert (carry.future_value, carry.next_best, carry.next_best_loss) == (100, "Carry L2 to C", 95)
    assert "worth more on other work" in unwanted.reason
    assert "no own truck that may carry it is free at C" in stranded.reason


@settings(max_examples=25)
@given(seeds)
def test_the_empty_moves_left_out_of_todays_programme_would_gain_nothing(seed):
    _, day = decide(random_problem(seed, forecasts=True, iterations=4), Context())
    horizon, values = day.horizon, day.decision.values
    every_move = range(len(horizon.stages[0]))
    (best,) = Subproblem(horizon, values, 0, horizon.today, exact=True, to_try=every_move).solve()
    worth = values.worth_of_today(horizon, day.decision.moves[0])
    assert worth == pytest.approx(values.worth_of_today(horizon, best), abs=0.005)


def test_the_plan_depends_on_the_seed_and_not_on_the_cores(monkeypatch):
    problem = make_problem(SIZES[20]._replace(locations=12, lanes=60), iterations=8, horizon=4)
    monkeypatch.setattr(threads, "_threads", 3)
    on_several = make_plan(problem)
    monkeypatch.setattr(threads, "_threads", 1)
    on_one = make_plan(problem)
    assert (on_one.orders, on_one.tally, on_one.saved_values) == (
        on_several.orders,
        on_several.tally,
        on_several.saved_values,
    )
    assert make_plan(with_settings(problem, seed=1)).saved_values != on_one.saved_values


@pytest.mark.parametrize("forecasts", [False, True])
@pytest.mark.parametrize("method", ["adp", "rolling"])
def test_with_no_time_at_all_there_is_still_a_feasible_plan_that_says_so(method, forecasts):
    problem = with_settings(make_problem(SIZES[3]), method=method, time_limit=1e-9, iterations=10**6)
    if not forecasts:
        nothing = {
            name: getattr(problem, name).changed(lambda *_: None) for name in ("load_forecast", "offer_forecast")
        }
        problem = replace(problem, **nothing)
    plan = make_plan(problem)
    assert refereed_profit(problem, plan.orders, 1) == pytest.approx(sum(order.amount for order in plan.orders))
    assert "time limit" in (plan.training.stop_reason if method == "adp" else plan.notes[0])


def test_a_progress_callback_can_cancel_training():
    def cancel(share, doing):
        if "iteration" in doing:
            raise Cancelled("stopped")

    with pytest.raises(Cancelled):
        make_plan(make_problem(SIZES[3]), progress=cancel)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda order: [],
        lambda order: [order, order],
        lambda order: [replace(order, amount=51.0)],
        lambda order: [replace(order, arrival=5)],
        lambda order: [replace(order, origin="C")],
        lambda order: [replace(order, action="third_party", vehicle=None, amount=10.0)],
    ],
)
def test_the_audit_stops_a_spoilt_plan(spoil):
    problem = problem_of(ONE_LANE | {"Loads": [["L1", "AB"]]})
    (order,) = make_plan(problem).orders
    with pytest.raises(SolverError, match="audit"):
        audit(problem.network, problem.state, spoil(order))


def test_a_solver_status_is_never_ignored():
    programme = Programme("the test programme")
    programme.add_columns(np.ones(1), 1.0, (programme.add_rows([2.0], [2.0]), 1.0))
    with pytest.raises(SolverError, match=r"test programme.*Infeasible"):
        programme.load().solve()
