"""Shares array work among threads. PROJ and NumPy release the interpreter while they compute."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from .options import optional_number

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_MOST_UNASKED = 8
_cores: ContextVar[int] = ContextVar("cores", default=1)


@contextmanager
def using_cores(jobs: int | None) -> Iterator[None]:
    """None means every core, up to eight. No result depends on the number."""
    asked = optional_number(jobs, "--jobs", 1, whole=True)
    token = _cores.set(asked or min(available_cores(), _MOST_UNASKED))
    try:
        yield
    finally:
        _cores.reset(token)


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def cores_in_use() -> int:
    return _cores.get()


def in_threads(work: Callable[[Item], Answer], items: Sequence[Item]) -> list[Answer]:
    if _cores.get() == 1 or len(items) < 2:
        return list(map(work, items))
    with ThreadPoolExecutor(_cores.get()) as pool:
        return list(pool.map(work, items))


def slices(count: int, size: int) -> list[slice]:
    """At least one, even of nothing."""
    return [slice(start, start + size) for start in range(0, max(count, 1), size)]
