import numpy as np
import pytest

from fleetdss.studies.estimates import Estimate, student_t


@pytest.mark.parametrize(("degrees", "tabulated"), [(1, 12.706), (2, 4.303), (5, 2.571), (30, 2.042), (999, 1.962)])
def test_student_t_matches_the_printed_tables(degrees, tabulated):
    assert student_t(degrees) == pytest.approx(tabulated, abs=0.0005)


def test_intervals_of_four_samples_hold_the_true_mean_19_times_in_20():
    samples = np.random.default_rng(0).normal(10, 3, (2000, 4)).tolist()
    held = [estimate.low <= 10 <= estimate.high for estimate in map(Estimate.of, samples)]
    assert np.mean(held) == pytest.approx(0.95, abs=0.015)


def test_pairing_cancels_the_luck_that_both_sides_share():
    luck = [0.0, 500.0, -300.0, 900.0]
    gain = Estimate.of_gain([each + extra for each, extra in zip(luck, (9, 10, 11, 10), strict=True)], luck)
    assert gain.mean == 10
    assert gain.is_clear


def test_an_interval_around_zero_is_not_clear():
    assert not Estimate.of([-5, 1, 7]).is_clear
