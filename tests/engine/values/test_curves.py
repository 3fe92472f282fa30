import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleetdss.engine.values.curves import Curves
from fleetdss.engine.values.step_sizes import StepSizes
from fleetdss.model.periods.problem import Settings

gradient = st.floats(-500, 500)
observation = st.tuples(st.integers(0, 40), gradient, gradient)
updates = st.lists(st.tuples(st.tuples(observation, observation), st.floats(0, 1), st.integers(1, 8)), max_size=25)


def learned(updates):
    curves = Curves.flat(np.zeros(2))
    for observations, step, epsilon in updates:
        curves.learn(*map(np.array, zip(*observations, strict=True)), step, epsilon)
    return curves


def slopes_of(curves, count=60):
    return curves.slope(np.arange(len(curves))[:, None], np.arange(count)[None])


@given(updates)
def test_cave_keeps_every_curve_concave(updates):
    assert (np.diff(slopes_of(learned(updates))) <= 1e-9).all()


@given(updates, st.integers(0, 50), st.integers(1, 50))
def test_merged_segments_and_totals_describe_the_same_curve(updates, first, count):
    curves = learned(updates)
    slopes = slopes_of(curves, 100)
    entry, merged, widths = curves.segments(np.array([1, 0]), np.array([first, 0]), np.array([count, 1]))
    assert np.repeat(merged[entry == 0], widths[entry == 0]).tolist() == slopes[1, first : first + count].tolist()
    assert curves.total(np.array([first, count])) == pytest.approx([slopes[0, :first].sum(), slopes[1, :count].sum()])


def test_an_update_blends_epsilon_slopes_a_side_and_spreads_only_for_concavity():
    curves = Curves(np.array([90.0, 50, 40, 30, 20, 10, 0]), np.array([7]))
    curves.learn(np.array([3]), np.array([80.0]), np.array([20.0]), 0.5, 1)
    assert slopes_of(curves, 7).tolist() == [[90, 60, 60, 25, 20, 10, 0]]


@given(updates, st.integers(0, 50), gradient, st.integers(0, 9), gradient)
def test_confining_keeps_a_curve_concave_and_leaves_the_others_alone(updates, first, least, further, most):
    curves = learned(updates)
    before, last = slopes_of(curves, 70), first + further + 1
    curves.confine(np.array([first, 0]), np.array([least, -np.inf]), np.array([last, 0]), np.array([most, np.inf]))
    slopes = slopes_of(curves, 70)
    assert (np.diff(slopes) <= 1e-9).all()
    assert (slopes[0, first], slopes[0, last]) == (max(before[0, first], least), min(before[0, last], most))
    assert slopes[1].tolist() == before[1].tolist()


def test_a_curve_has_no_cap_on_its_count():
    curves = Curves.flat(np.zeros(1))
    curves.learn(np.array([20_000]), np.array([9.0]), np.array([4.0]), 1.0, 1)
    assert curves.at(np.array([[0], [19_999], [20_000], [10**9]])).ravel().tolist() == [9, 9, 4, 0]


@pytest.mark.parametrize(("mean", "cost"), [(5, 3), (20, 7), (60, 5)])
def test_cave_earns_99_percent_of_the_newsvendor_optimum(mean, cost):
    price, demands = 10, np.arange(200)
    chances = np.exp([demand * math.log(mean) - mean - math.lgamma(demand + 1) for demand in demands])
    expected = [price * chances @ np.minimum(demands, stock) - cost * stock for stock in demands]
    sizes, random = StepSizes(Settings(step_rule="harmonic"), informed=False, warm=False), np.random.default_rng(1)
    curves, stock = Curves.flat(np.zeros(1)), 0
    for iteration, demand in enumerate(random.poisson(mean, 1500), start=1):
        left, right = (np.array([price * (demand >= unit) - cost]) for unit in (stock, stock + 1))
        curves.learn(np.array([stock]), left, right, sizes.step(iteration), sizes.epsilon(iteration))
        stock = int((curves.slopes > 0).sum())
    assert expected[stock] >= 0.99 * max(expected)


def test_the_thesis_step_rules():
    def sizes(**settings):
        return StepSizes(Settings(**settings), informed=False, warm=False)

    assert sizes(step_rule="harmonic", step_size=20).step(5) == pytest.approx(0.8)
    assert sizes(step_rule="exponential").step(10) == pytest.approx(0.0891 * math.exp(-0.51))
    assert [sizes().epsilon(iteration) for iteration in (0, 10, 20, 30, 500)] == [8, 4, 2, 1, 1]


@given(updates, gradient)
def test_a_further_use_takes_its_place_among_the_slopes(updates, worth):
    curves = learned(updates)
    before, after = slopes_of(curves), slopes_of(curves.with_slope(np.array([0]), worth))
    np.testing.assert_allclose(after[0], np.sort([*before[0], worth])[::-1][:-1])
    np.testing.assert_allclose(after[1], before[1])
