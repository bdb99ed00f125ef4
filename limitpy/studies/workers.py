"""Local worker processes, each with one solver thread.

Unlike a `ProcessPoolExecutor`, a worker that dies takes only its own row with it, the workers end with their parent
however it ends, and they do not import the user's script again.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import Any

THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS", "RAYON_NUM_THREADS")
ATTEMPTS = 2  # A worker may be killed for no fault of its row.
LIFETIME = 2000  # rows, after which a worker is replaced, in case a solver or the user's function holds on to memory


class WorkerDied(Exception):
    pass


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers(Executor):
    """A thread here talks to each process, which is started when there is work for it."""

    def __init__(self, count: int) -> None:
        self._threads, self._own = ThreadPoolExecutor(count, "limitpy-study"), threading.local()
        self._running: set[subprocess.Popen[bytes]] = set()
        self._lock, self._closed = threading.Lock(), False

    def submit(self, function: Callable[..., Any], /, *arguments: Any) -> Future[Any]:  # type: ignore[override]
        return self._threads.submit(self._call, pickle.dumps((function, arguments)))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Whatever is still running is given up."""
        with self._lock:
            self._closed = True
            for process in self._running:
                process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in list(self._running):
            self._bury(process)

    def _call(self, task: bytes) -> Any:
        for _ in range(ATTEMPTS):
            process = self._own.process = getattr(self._own, "process", None) or self._started()
            assert process.stdin and process.stdout
            try:
                pickle.dump(task, process.stdin)
                process.stdin.flush()
                done, answer = pickle.load(process.stdout)
            except (EOFError, OSError, pickle.UnpicklingError):
                self._own.process, code = None, self._bury(process)
                continue
            self._own.rows += 1
            if self._own.rows == LIFETIME:
                self._own.process = None
                self._bury(process)
            if not done:
                raise RuntimeError(answer)
            return answer
        raise WorkerDied(
            f"the worker ended on this row twice, with {f'signal {-code}' if code < 0 else f'code {code}'}"
        )

    def _started(self) -> subprocess.Popen[bytes]:
        command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
        path = os.pathsep.join(map(os.path.abspath, sys.path))
        settings = os.environ | dict.fromkeys(THREADS, "1") | {"PYTHONPATH": path}
        with self._lock:
            if self._closed:
                raise WorkerDied("the study has ended")
            # In a session of its own it does not hear Ctrl-C, which is for the parent to answer.
            process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=settings, start_new_session=True
            )
            self._running.add(process)
        self._own.rows = 0
        return process

    def _bury(self, process: subprocess.Popen[bytes]) -> int:
        with contextlib.suppress(OSError), process:
            process.kill()
        with self._lock:
            self._running.discard(process)
        return process.wait()


def serve() -> None:
    """The life of a worker. What the user's code prints goes to standard error, clear of the answers."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    tasks: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                tasks.put(pickle.load(requests))
        finally:
            os._exit(0)  # The parent has gone.

    threading.Thread(target=listen, daemon=True).start()
    while True:
        task = tasks.get()
        try:
            function, arguments = pickle.loads(task)
            answer = pickle.dumps((True, function(*arguments)))
        except Exception as error:
            answer = pickle.dumps((False, f"{type(error).__name__}: {error}"))
        sys.stdout.flush()
        try:
            answers.write(answer)
            answers.flush()
        except OSError:
            os._exit(0)
