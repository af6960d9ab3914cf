"""A way for long work to be watched without printing anything itself."""

from collections.abc import Callable, Iterable
from contextvars import ContextVar
from typing import Any, TypeAlias, TypeVar

Item = TypeVar("Item")
Watcher: TypeAlias = Callable[[Iterable[Any], str, int], Iterable[Any]]

watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


def track(items: Iterable[Item], description: str, total: int) -> Iterable[Item]:
    """The same items, counted by the watcher if there is one."""
    watch = watcher.get()
    return watch(items, description, total) if watch else items
