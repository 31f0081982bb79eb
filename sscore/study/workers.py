"""Running independent tasks here, on local cores, or on a Dask cluster."""

import os
import sys
import time
import warnings
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import ExitStack, suppress
from functools import partial
from itertools import islice
from operator import call
from pkgutil import resolve_name
from typing import Any, TypeVar

from sscore._version import __version__
from sscore.common.errors import DataError, Error
from sscore.common.streams import ensure_streams

_T = TypeVar("_T")
_WAIT_SECONDS = 0.5
_CONNECT_SECONDS = 10
# It is asked for through the standard library, which every machine has.
_VERSION = "sscore._version:__version__"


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
    except BrokenExecutor as error:
        raise Error(
            "A worker process ended unexpectedly: it could not start, ran out of memory or was stopped. With "
            "one job the study needs no workers."
        ) from error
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
        _wait_for_end(parent)
        os._exit(1)

    # loky goes on to point its fault handler at standard error.
    ensure_streams()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def _wait_for_end(parent: int) -> None:
    if sys.platform == "win32":
        # There a process keeps its first parent's ID for ever, and a launcher may stand between the two.
        import _winapi

        with suppress(OSError):  # It has ended already.
            _winapi.WaitForSingleObject(
                _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent), _winapi.INFINITE
            )
        return
    while os.getppid() == parent:
        time.sleep(_WAIT_SECONDS)


def on_cluster(tasks: Iterator[Callable[[], _T]], client: Any) -> Generator[_T | None, None, None]:
    """The same on Dask, given a client or a scheduler's address. Yields None while it waits.

    The scheduler gives a lost worker's tasks to another.
    """
    try:
        import distributed
    except ImportError:
        raise Error('Running on a cluster needs Dask: pip install "stress-strength[cluster]".') from None
    with ExitStack() as stack:
        if isinstance(client, str):
            client = stack.enter_context(_connect(distributed.Client, client))
        if not isinstance(client, distributed.Client):
            raise DataError(f"client must be a Dask Client or a scheduler's address, not {client!r}.")
        running: set[Any] = set()
        checked: set[str] = set()
        try:
            _require_release("The scheduler", partial(client.run_on_scheduler, resolve_name, _VERSION))
            while True:
                threads = client.nthreads()
                for worker in threads.keys() - checked:
                    _require_release(f"The worker {worker}", partial(_version_on, client, worker))
                    checked.add(worker)
                # A few tasks a thread keep the cluster busy without holding the whole study in memory.
                room = 4 * max(sum(threads.values()), 1) - len(running)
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


def _version_on(client: Any, worker: str) -> Any:
    try:
        return client.run(resolve_name, _VERSION, workers=[worker])[worker]
    except (OSError, KeyError):
        return __version__  # It has just left, and will run nothing.


def _require_release(place: str, ask: Callable[[], Any]) -> None:
    """Refuse a machine that would fail to read the tasks, or would compute other figures."""
    try:
        version = ask()
    except ImportError as error:
        raise Error(
            f"{place} cannot load stress-strength ({error}). Install release {__version__} there."
        ) from None
    if version != __version__:
        raise Error(f"{place} has release {version} of stress-strength. Install release {__version__} there.")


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
