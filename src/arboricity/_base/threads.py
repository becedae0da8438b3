"""Run tasks that give rise to further tasks, on several threads."""

import os
import threading
from collections.abc import Callable, Iterator
from numbers import Integral
from typing import TypeVar

from arboricity._base.errors import InputError
from arboricity._base.progress import listening

Task = TypeVar("Task")
Result = TypeVar("Result")


class _CancelledError(Exception):
    """Ends a kernel whose caller has gone."""


def thread_count(threads: int | None) -> int:
    """Check a number of threads. None stands for the processors that this process may use."""
    if threads is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if not isinstance(threads, Integral) or threads < 1:
        raise InputError(f"the number of threads must be a whole number of at least 1, not {threads!r}")
    return int(threads)


def run_tasks(
    work: Callable[[Task], tuple[Result, list[Task]]], first: Task, threads: int
) -> Iterator[Result | None]:
    """Yield the result of every task, in any order, and None ten times a second while waiting.

    `work` returns a result and the tasks that follow. The last of those stays on its thread, and so can use
    the memory that was freed there. If the caller stops, so do the threads.
    """
    if threads == 1:
        stack = [first]
        while stack:
            result, tasks = work(stack.pop())
            stack += tasks
            yield result
        return

    from concurrent.futures import ThreadPoolExecutor
    from queue import Empty, SimpleQueue

    cancelled = threading.Event()
    # A result, the tasks for other threads, and whether this thread has ended.
    reports: SimpleQueue[tuple[Result, list[Task], bool] | BaseException] = SimpleQueue()

    def check(stage: str, done: int, total: int) -> None:
        if cancelled.is_set():
            raise _CancelledError

    def run(tasks: list[Task]) -> None:
        try:
            with listening(check):
                while tasks and not cancelled.is_set():
                    result, tasks = work(tasks.pop())
                    reports.put((result, tasks[:-1], not tasks))
                    del tasks[:-1]
        except BaseException as error:
            reports.put(error)

    pool, running = ThreadPoolExecutor(threads), 1
    try:
        pool.submit(run, [first])
        while running:
            try:
                report = reports.get(timeout=0.1)
            except Empty:
                yield None
                continue
            if isinstance(report, BaseException):
                raise report
            result, tasks, ended = report
            running += len(tasks) - ended
            for task in tasks:
                pool.submit(run, [task])
            yield result
    finally:
        cancelled.set()
        pool.shutdown(cancel_futures=True)
