"""Puts cases to a solver so that one that raises, hangs or dies costs that case only.

A worker is a fresh interpreter that imports nothing of its parent, so a script needs no `__main__` guard.
A callable cannot be named to another interpreter, and runs on a thread of this one.
"""

import ctypes
import json
import time
from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO, cast

from ...datasets.cases import Case
from ...datasets.cases.records import Record
from ...geodesy import InputError
from ..processes import interpreter
from .contenders import PlainSolver, Reply, load

_LOADING_SECONDS = 120.0
_CASES_WORTH_A_PROCESS = 50
_POLL_SECONDS = 0.05


@dataclass(frozen=True)
class _Message:
    """A worker's reply, or None once it has ended."""

    worker: "_Process | _Thread"
    reply: Reply | None


class _Process:
    def __init__(self, target: str, inbox: SimpleQueue[_Message]) -> None:
        self._process = interpreter(f"{__package__}.serving", target)
        self._questions = cast(IO[bytes], self._process.stdin)
        Thread(target=self._listen, args=(inbox,), daemon=True).start()

    def ask(self, question: Record) -> None:
        with suppress(OSError):  # If it has died, the listener says so.
            self._questions.write(json.dumps(question).encode() + b"\n")
            self._questions.flush()

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._questions.close()

    def _listen(self, inbox: SimpleQueue[_Message]) -> None:
        with cast(IO[bytes], self._process.stdout) as replies:
            for line in replies:
                with suppress(ValueError, TypeError):  # Start-up code may print before the pipe is moved.
                    inbox.put(_Message(self, Reply(*json.loads(line))))
        inbox.put(_Message(self, None))


class _Thread:
    def __init__(self, target: str | PlainSolver, inbox: SimpleQueue[_Message]) -> None:
        self._questions: SimpleQueue[Record | None] = SimpleQueue()
        self._busy = False
        self._thread = Thread(target=self._serve, args=(load(target), inbox), daemon=True)
        self._thread.start()

    def ask(self, question: Record) -> None:
        self._questions.put(question)

    def stop(self) -> None:
        self._questions.put(None)
        if self._busy and hasattr(ctypes, "pythonapi"):
            # A thread cannot be killed, but an exception stops one that is looping in Python.
            thread = ctypes.c_ulong(self._thread.ident or 0)
            ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(SystemExit))

    def _serve(self, ask: Callable[[Record], Reply], inbox: SimpleQueue[_Message]) -> None:
        with suppress(SystemExit):
            inbox.put(_Message(self, Reply()))
            while question := self._questions.get():
                self._busy = True
                reply = ask(question)
                self._busy = False
                inbox.put(_Message(self, reply))


def replies(
    target: str | PlainSolver, cases: Sequence[Case], jobs: int, timeout: float
) -> Generator[tuple[Case, Reply], None, None]:
    """Each case with the solver's reply, in the order that they come. No `jobs` means no process."""
    inbox: SimpleQueue[_Message] = SimpleQueue()
    waiting = deque(cases)
    # Each worker's case, or None while it loads, and its deadline.
    tasks: dict[_Process | _Thread, tuple[Case | None, float]] = {}
    in_process = callable(target) or jobs == 0
    wanted = 1 if in_process else min(jobs, 1 + len(cases) // _CASES_WORTH_A_PROCESS)
    try:
        while waiting or any(case for case, _ in tasks.values()):
            while waiting and len(tasks) < wanted:
                worker = _Thread(target, inbox) if in_process else _Process(str(target), inbox)
                tasks[worker] = (None, time.monotonic() + _LOADING_SECONDS)
            worker, reply, alive = _next_event(inbox, tasks, timeout)
            case, _ = tasks[worker]
            if case is None and reply.fault:
                raise InputError(
                    reply.fault if alive else f"--solver: {target} cannot be loaded: it hung or ended"
                )
            if alive and waiting:
                tasks[worker] = (waiting[0], time.monotonic() + timeout)
                worker.ask(waiting.popleft().question())
            else:
                worker.stop()
                del tasks[worker]
            if case:
                yield case, reply
    finally:
        for worker in tasks:
            worker.stop()


def _next_event(
    inbox: SimpleQueue[_Message], tasks: dict[_Process | _Thread, tuple[Case | None, float]], timeout: float
) -> tuple[_Process | _Thread, Reply, bool]:
    """The next worker to answer, end or run out of time; its reply; and whether it can go on."""
    while True:
        late = [worker for worker, (_, deadline) in tasks.items() if deadline < time.monotonic()]
        try:
            message = inbox.get(block=not late, timeout=_POLL_SECONDS)
        except Empty:
            if late:
                return late[0], Reply(fault=f"gave no answer in {timeout:g} s"), False
            continue
        if message.worker in tasks:
            return (
                message.worker,
                message.reply or Reply(fault="ended its process"),
                message.reply is not None,
            )
