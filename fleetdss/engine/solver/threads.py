"""Runs independent solves on the machine's cores. HiGHS releases the GIL, so threads are enough."""

import os
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from operator import call
from typing import TypeVar, cast

Job = TypeVar("Job")
Result = TypeVar("Result")
Other = TypeVar("Other")

_threads = os.cpu_count() or 1


def use_one_thread() -> None:
    """For a worker process, whose siblings have the other cores."""
    global _threads
    _threads = 1


def run_all(work: Callable[[Job], Result], jobs: Sequence[Job]) -> list[Result]:
    """The results in the jobs' order. Callers split work by its size, never by the number of cores.

    The calling thread takes jobs too, and never waits for a helper to start. So a job may itself call `run_all`.
    Put such a job first: that one stays with the calling thread, which leaves the helpers free to join in.
    """
    waiting, results = deque(enumerate(jobs)), dict[int, Result]()

    def take_jobs(job: tuple[int, Job] | None = None) -> None:
        try:
            job = job or _next_in(waiting)
            while job:
                results[job[0]] = work(job[1])
                job = _next_in(waiting)
        finally:
            waiting.clear()  # after a failure, the others stop as well

    first = _next_in(waiting)
    helpers = [_pool(_threads - 1).submit(take_jobs) for _ in range(min(_threads, len(jobs)) - 1)]
    take_jobs(first)
    for helper in helpers:
        if not helper.cancel():
            helper.result()
    return [results[index] for index in range(len(jobs))]


def run_both(first: Callable[[], Result], second: Callable[[], Other]) -> tuple[Result, Other]:
    one, other = run_all(call, [first, second])
    return cast(Result, one), cast(Other, other)


def _next_in(waiting: deque[Job]) -> Job | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


@cache
def _pool(helpers: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(helpers, thread_name_prefix="fleetdss")
