import threading

import pytest

from fleetdss.engine.solver import threads
from fleetdss.engine.solver.threads import run_all, run_both


@pytest.fixture(autouse=True, params=[1, 2, 4])
def cores(request, monkeypatch):
    monkeypatch.setattr(threads, "_threads", request.param)
    return request.param


def test_jobs_that_run_jobs_of_their_own_all_answer_in_order():
    table = run_all(lambda row: run_all(lambda column: (row, column), range(5)), range(7))
    assert table == [[(row, column) for column in range(5)] for row in range(7)]


def test_two_jobs_run_at_once_where_there_are_two_cores(cores):
    meeting = threading.Barrier(min(cores, 2), timeout=60)
    assert run_both(lambda: (meeting.wait(), "first")[1], lambda: (meeting.wait(), 2)[1]) == ("first", 2)


def test_a_helper_that_has_finished_joins_the_jobs_of_the_first(cores):
    threads._pool.cache_clear()  # a helper that has just started is the quickest to take a job
    meeting = threading.Barrier(min(cores, 2), timeout=10)
    arrivals, _ = run_both(lambda: run_all(lambda _: meeting.wait(), range(meeting.parties)), lambda: None)
    assert sorted(arrivals) == list(range(meeting.parties))


@pytest.mark.parametrize("failing", range(4))
def test_a_failure_reaches_the_caller_whichever_thread_met_it(failing):
    with pytest.raises(ZeroDivisionError):
        run_all(lambda job: 1 / (job - failing), range(4))
