"""Shares pure-Python work among fresh interpreters.

Unlike those of `multiprocessing`, they import nothing from the caller's script or working folder. So a
script needs no `__main__` guard, and no file beside a report is run.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from typing import IO, TypeVar, cast

from ..geodesy import ComputationError
from ..geodesy.cores import cores_in_use

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_READY = b"answers follow\n"  # Start-up code may print before them.


def interpreter(module: str, *arguments: str, quiet: bool = False) -> "subprocess.Popen[bytes]":
    """Runs a module that sees the packages that we see, with pipes for its input and output."""
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module, *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL if quiet else None,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, filter(None, sys.path)))},
    )


def in_processes(work: Callable[[Item], Answer], items: Sequence[Item], fewest: int) -> Iterator[Answer]:
    """The answers in order. A process is worth starting for `fewest` items, and they are dealt in turn."""
    count = min(cores_in_use(), len(items) // fewest)
    if count < 2:
        yield from map(work, items)
        return
    with ExitStack() as stack:
        try:
            # Ctrl-C reaches the workers too, and the parent speaks for all.
            workers = [stack.enter_context(interpreter(__name__, quiet=True)) for _ in range(count)]
            for number, worker in enumerate(workers):
                stack.callback(worker.kill)
                with cast(IO[bytes], worker.stdin) as questions:
                    pickle.dump((work, items[number::count]), questions)
            replies = [cast(IO[bytes], worker.stdout) for worker in workers]
            for reply in replies:
                next((line for line in reply if line.endswith(_READY)), None)
            for number in range(len(items)):
                yield pickle.load(replies[number % count])
        except (OSError, EOFError, pickle.UnpicklingError):
            raise ComputationError("a worker process ended before its work was done; try --jobs 1") from None


def _serve() -> None:
    work, items = pickle.load(sys.stdin.buffer)
    sys.stdout.flush()
    sys.stdout.buffer.write(_READY)
    for item in items:
        pickle.dump(work(item), sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
