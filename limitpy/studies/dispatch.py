"""Handing rows to whatever runs them, a few at a time, and taking them back as they end."""

from __future__ import annotations

import io
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, wait
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from limitpy.errors import ModelError
from limitpy.studies.job import Job, run_row
from limitpy.studies.workers import Workers, cores

PATIENCE = 10  # seconds for a scheduler to answer
GLANCE = 0.25  # seconds between looks at the clock
LEAST_AHEAD = 32  # rows handed to an executor of unknown size

Rows = Iterator[tuple[int, dict[str, Any]]]
Pool = tuple[Executor, Callable[[], int]]  # with the number of rows to keep in its hands


class Lost(Exception):
    """The executor can take no more rows."""


@contextmanager
def local(count: int | None) -> Iterator[Pool]:
    size = count or cores()
    with Workers(size) as workers:
        yield workers, lambda: 2 * size


@contextmanager
def borrowed(executor: Executor, count: int | None) -> Iterator[Pool]:
    """The user's own, which is left running."""
    yield executor, lambda: 2 * count if count else max(2 * cores(), LEAST_AHEAD)


@contextmanager
def cluster(address: str, count: int | None) -> Iterator[Pool]:
    try:
        from distributed import Client
    except ImportError:
        raise ModelError("a scheduler needs Dask", "Install it with `pip install 'limitpy[dask]'`") from None
    try:
        client = Client(address, timeout=PATIENCE, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        mend = "Start one with `dask scheduler`, and give the address that it prints"
        raise ModelError(f"no Dask scheduler answers at {address!r} ({error})", mend) from None
    size, asked = 0, -float("inf")

    def ahead() -> int:
        """Workers may join while the study runs."""
        nonlocal size, asked
        if not count and time.monotonic() > asked + PATIENCE:
            size, asked = sum(client.nthreads().values()), time.monotonic()
        return 2 * (count or max(size, 1))

    try:
        yield client.get_executor(pure=False), ahead
    finally:
        client.close()


def here(job: Job, rows: Rows, deadline: float) -> Rows:
    for number, row in rows:
        if time.monotonic() > deadline:
            return
        yield number, job(row)


def _packed(job: Job) -> bytes:
    """Functions of a script or a notebook are sent by value, and the modules that they use by name."""
    import cloudpickle

    class Packer(cloudpickle.Pickler):
        def reducer_override(self, thing: Any) -> Any:
            # The package is a module of a class of its own, which cloudpickle does not know for one.
            return (import_module, ("limitpy",)) if thing is sys.modules["limitpy"] else super().reducer_override(thing)

    buffer = io.BytesIO()
    try:
        Packer(buffer).dump(job)
    except Exception as error:
        raise ModelError(f"the study cannot be sent to a worker: {error}", "Run it here, with workers=0") from None
    return buffer.getvalue()


def elsewhere(job: Job, rows: Rows, deadline: float, pool: Pool) -> Rows:
    """The cells of each row as it ends. At the deadline those that are running are given up."""
    packed, (executor, ahead) = _packed(job), pool
    running: dict[Future[Any], tuple[int, dict[str, Any]]] = {}
    try:
        while time.monotonic() < deadline:
            try:
                while len(running) < ahead() and (due := next(rows, None)):
                    running[executor.submit(run_row, packed, due[1])] = due
            except Exception as error:
                raise Lost(error) from error
            if not running:
                return
            for future in sorted(wait(running, GLANCE, FIRST_COMPLETED).done, key=lambda each: running[each][0]):
                number, row = running.pop(future)
                try:
                    cells = future.result()
                except (BrokenExecutor, CancelledError) as error:
                    raise Lost(error) from error
                except Exception as error:
                    cells = job.beside(row, {"status": "crashed", "message": f"{type(error).__name__}: {error}"})
                yield number, cells
    finally:
        for future in running:
            future.cancel()
