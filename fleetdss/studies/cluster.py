"""The connection to a Dask cluster."""

import time
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from fleetdss import __version__
from fleetdss.errors import FleetError, InputError
from fleetdss.progress import Progress

_CONNECT_SECONDS = 5.0
_NO_WORKER_SECONDS = 60.0  # long enough for a cluster to start or replace one


@dataclass(frozen=True)
class Cluster:
    address: str
    client: Any

    @property
    def executor(self) -> Executor:
        executor: Executor = self.client.get_executor(pure=False)
        return executor

    def watching(self, progress: Progress) -> Progress:
        """Dask waits for workers for ever. This says so, and gives up in the end."""
        last_seen = time.monotonic()

        def report(share: float, doing: str) -> None:
            nonlocal last_seen
            if self.client.nthreads():
                last_seen = time.monotonic()
            elif time.monotonic() - last_seen < _NO_WORKER_SECONDS:
                doing = "waiting for a worker"
            else:
                raise FleetError(f"The cluster has no workers. Start some with: dask worker {self.address}")
            progress(share, doing)

        return report


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    """Leaving it withdraws the jobs that are still waiting."""
    try:
        import distributed
    except ImportError as error:
        raise InputError('--scheduler needs Dask. Install fleetdss with its "cluster" extra.') from error
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            f'No Dask scheduler answers at "{address}". Give the address that "dask scheduler" printed, '
            "such as tcp://HOST:8786, or leave --scheduler out to use this computer."
        ) from error
    with client:
        try:
            _require_this_release(client)
            yield Cluster(address, client)
        except (OSError, CancelledError) as error:
            raise FleetError(f"The scheduler at {address} went away during the study. Run it again.") from error
        except distributed.KilledWorker as error:
            raise FleetError("One run stopped several workers in turn. They may need more memory.") from error


def _release() -> str:
    return __version__


def _require_this_release(client: Any) -> None:
    """Another release could plan differently, and the results would not be this computer's."""
    theirs = client.run(_release, on_error="return")
    others = sorted(worker for worker, release in theirs.items() if release != __version__)
    if others:
        raise FleetError(
            f"Install fleetdss {__version__} on the scheduler and every worker. {others[0]} does not have it."
        )
