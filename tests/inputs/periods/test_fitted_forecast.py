from datetime import date, timedelta

import pytest

from fleetdss.actions import advance
from fleetdss.actions.studies import simulate
from fleetdss.errors import InputError
from fleetdss.hosts.memory import MemoryHost
from fleetdss.inputs.periods.actuals import read_actuals
from fleetdss.inputs.periods.case import read_case
from fleetdss.studies.periods import simulation
from tests.support.cases import DATED, error_of, grid, problem_of, small_case, warnings_of
from tests.support.dispatch import click_plan, texts

TODAY = date(2027, 3, 2)
FITTED = f"{DATED} / forecast|fitted / method|myopic"
GUESS = "lane|mean|first_guess / AB|2|yes"


def day(number):
    return TODAY + timedelta(days=number)


def history(*daily):
    """Loads on the lane AB, up to yesterday."""
    rows = [[day(n - len(daily)), "drop", f"H{n}", "AB", count] for n, count in enumerate(daily)]
    return [["start", "action", "load", "lane", "quantity"], *rows]


def mean(problem, period=1):
    return problem.load_forecast.at(period)[0].mean


def test_a_typed_forecast_ignores_history():
    assert mean(problem_of(Settings=DATED, Forecast=GUESS, History=history(*[9] * 14))) == 2


def test_history_takes_over_from_the_first_guess_and_other_rows_come_on_top():
    assert mean(problem_of(Settings=FITTED, Forecast=GUESS)) == 2
    followed = mean(problem_of(Settings=FITTED, Forecast=GUESS, History=history(*[9] * 14)))
    assert 8 < followed < 9
    on_top = problem_of(Settings=FITTED, Forecast=f"{GUESS} / AB|3|", History=history(*[9] * 14))
    assert mean(on_top) == pytest.approx(followed + 3)


def test_loads_booked_ahead_come_off_their_day():
    problem = problem_of(Settings=FITTED, History=history(*[5] * 14), Loads="load|lane|quantity|earliest / L1|AB|3|2")
    assert [mean(problem, period) for period in (1, 2, 3)] == pytest.approx([5, 2, 5], abs=0.01)


def test_the_share_that_is_usually_booked_by_now_comes_off():
    closed = [[f"H{n}", "AB", 0, day(n - 14), day(n - 14 - 2 * (n % 2))] for n in range(14)]
    loads = [["load", "lane", "quantity", "earliest", "booked"], *closed]
    problem = problem_of(Settings=FITTED, History=history(*[4] * 14), Loads=loads)
    assert [mean(problem, period) for period in (1, 2, 3)] == pytest.approx([2, 2, 4], abs=0.01)


def test_next_period_refits_and_summary_shows_the_error():
    host = small_case(Settings=FITTED, Forecast=GUESS, Loads="load|lane|quantity / L1|AB|30")
    for _ in range(2):
        click_plan(host)
        outcome = advance.run(host)
        host.write(outcome.sheets, outcome.edits)
    problem = read_case(host).problem
    assert sum(mean(problem, period) for period in range(1, 8)) > 7 * 2.5
    click_plan(host)
    assert "expected 2.0 loads a period, and 15.0 came" in " ".join(texts(host, "Summary"))


def replayed(rows):
    return MemoryHost([grid("Loads", [["load", "lane", "quantity", "earliest", "booked"], *rows])])


def test_a_replay_refits_without_seeing_ahead_and_reveals_a_load_when_it_was_booked(monkeypatch):
    problem, seen, decide = problem_of(Settings=FITTED, Forecast=GUESS), [], simulation.decide
    monkeypatch.setattr(simulation, "decide", lambda today, context: decide(seen.append(today) or today, context))
    actuals = read_actuals(replayed([["Rush", "AB", 60, 2, None], ["Early", "AB", 1, 5, 1]]), problem)
    simulation.simulate(problem, actuals, 4, "myopic")
    assert ["Early" in {load.name for load in today.state.loads} for today in seen] == [False, True, True, True]
    level = [sum(mean(today, period) for period in range(7, 14)) / 7 for today in seen]
    assert max(level[:3]) <= 2 < 3 < level[3]


def test_a_replay_reports_the_error_of_a_typed_forecast_too():
    replay = replayed([[f"R{period}", "AB", 5, period, None] for period in (1, 2)])
    outcome = simulate.run(small_case(Forecast="lane|mean / AB|2"), replay=replay, study_periods=3, method="myopic")
    assert outcome.data["forecast_error"] == {"periods": 2, "expected": 2, "came": 5, "error": 3}


def test_what_keeps_a_forecast_from_being_fitted_is_said():
    assert "Fill in the plan date" in error_of(Settings="setting|value / forecast|fitted")
    assert "History is empty" in warnings_of(Settings=FITTED)[0]
    assert "a first guess is for every day" in error_of(Forecast="lane|period|mean|first_guess / AB|3|2|yes")


def test_a_first_guess_that_cannot_be_read_is_not_also_asked_for():
    with pytest.raises(InputError) as refusal:
        problem_of(Settings=FITTED, Forecast="lane|mean|first_guess / AB|many|yes")
    assert ["not a number" in str(finding) for finding in refusal.value.findings] == [True]


def test_a_booked_column_of_the_users_own_is_only_warned_of():
    (warning,) = warnings_of(Loads="load|lane|booked / L1|AB|yes / L2|AB|by phone")
    assert warning.startswith("Loads!C2") and warning.endswith("count as blank.")
