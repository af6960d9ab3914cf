"""Calls a command's function with a progress bar, and prints its result."""

import contextlib
import sys
from collections.abc import Iterable, Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from ..validators import progress
from ..validators.result import JudgedResult, Result, Verdict


def call_and_show(command: str, arguments: dict[str, Any]) -> int:
    """Returns the exit status."""
    as_json = arguments.pop("json", False)
    # A user's solver may print; standard output is kept for the result.
    with contextlib.redirect_stdout(sys.stderr), _progress_bar(command):
        result: Result = getattr(import_module("..", __package__), command)(**arguments)
    if as_json:
        sys.stdout.write(result.to_json())
    else:
        from ..reports.document import printable
        from ..reports.terminal import show

        show(result)
        if "out" in arguments:
            print(printable(f"The report is in {Path(arguments['out'], 'report.html')}"))
    return int(isinstance(result, JudgedResult) and result.verdict is not Verdict.PASS)


@contextlib.contextmanager
def _progress_bar(command: str) -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import Progress, TimeElapsedColumn

    columns = (*Progress.get_default_columns()[:3], TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:

        def watch(items: Iterable[Any], description: str, total: int) -> Iterator[Any]:
            task = bar.add_task(description, total=total)
            yield from bar.track(items, total=total, task_id=task)
            bar.remove_task(task)

        bar.add_task(command, total=None)
        token = progress.watcher.set(watch)
        try:
            yield
        finally:
            progress.watcher.reset(token)
