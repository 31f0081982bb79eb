"""Running independent tasks here, on local cores, or on a Dask cluster."""

import os
import time
import warnings
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import ExitStack
from itertools import islice
from operator import call
from typing import Any, TypeVar

from sscore.common.errors import DataError, Error

_T = TypeVar("_T")
_WAIT_SECONDS = 0.5
_CONNECT_SECONDS = 10


def local_cores() -> int:
    """The number of cores that this process may use."""
    import joblib

    return int(joblib.cpu_count())


def on_cores(tasks: Iterator[Callable[[], _T]], jobs: int) -> Generator[_T, None, None]:
    """Yield each task's result as it comes. Closing the generator stops the workers."""
    if jobs == 1:
        yield from (task() for task in tasks)
        return
    import joblib

    with joblib.parallel_config(backend="loky", inner_max_num_threads=1):
        pool = joblib.Parallel(
            jobs, return_as="generator_unordered", batch_size=1, initializer=_follow, initargs=(os.getpid(),)
        )
        results = pool(joblib.delayed(task)() for task in tasks)
    try:
        # Not `yield from`, which would close the results before the warning below is silenced.
        for result in results:  # noqa: UP028
            yield result
    except BrokenExecutor:
        raise Error("A worker process died, perhaps for lack of memory. Try fewer jobs.") from None
    finally:
        with warnings.catch_warnings():
            # joblib remarks on the tasks that a cancelled study never ran.
            warnings.simplefilter("ignore", UserWarning)
            results.close()


def _follow(parent: int) -> None:
    """Make a worker leave Ctrl-C to its parent, and end if the parent is killed."""
    import signal
    import threading

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(_WAIT_SECONDS)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Where a launcher stands between the two, as in a Windows virtual environment, there is no telling.
    # Elsewhere another parent means that the first died while this worker was starting.
    if os.name == "posix" or os.getppid() == parent:
        threading.Thread(target=watch, daemon=True).start()


def on_cluster(tasks: Iterator[Callable[[], _T]], client: Any) -> Generator[_T | None, None, None]:
    """The same on Dask, given a client or a scheduler's address. Yields None while it waits.

    The scheduler gives a lost worker's tasks to another.
    """
    try:
        import distributed
    except ImportError:
        raise Error("Running on a cluster needs Dask: pip install 'stress-strength[cluster]'.") from None
    with ExitStack() as stack:
        if isinstance(client, str):
            client = stack.enter_context(_connect(distributed.Client, client))
        if not isinstance(client, distributed.Client):
            raise DataError(f"client must be a Dask Client or a scheduler's address, not {client!r}.")
        running: set[Any] = set()
        try:
            while True:
                # A few tasks a thread keep the cluster busy without holding the whole study in memory.
                room = 4 * max(sum(client.nthreads().values()), 1) - len(running)
                running |= {client.submit(call, task, pure=False) for task in islice(tasks, max(room, 0))}
                if not running:
                    return
                if not (finished := _finished(running)):
                    yield None
                for future in finished:
                    try:
                        # A finished result can still be lost with its worker, and is then run again.
                        result = future.result(_WAIT_SECONDS)
                    except TimeoutError:
                        yield None
                        continue
                    running.remove(future)
                    yield result
        except (distributed.KilledWorker, distributed.CancelledError, OSError, ImportError) as error:
            raise Error(f"The cluster could not finish the study: {error}") from None
        finally:
            for future in running:
                future.release()


def _finished(futures: set[Any]) -> list[Any]:
    """Wait a moment for some to finish. Dask's own `wait` works only with the default client."""
    end = time.monotonic() + _WAIT_SECONDS
    while not (finished := [one for one in futures if one.done()]) and time.monotonic() < end:
        time.sleep(0.01)
    return finished


def _connect(client_class: Any, address: str) -> Any:
    if not address.strip():
        raise DataError("The scheduler's address is empty.")
    try:
        return client_class(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise DataError(f"No Dask scheduler answers at {address!r}: {error}") from None
