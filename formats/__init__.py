"""Files to and from the model."""

from importlib import import_module
from typing import TYPE_CHECKING

from .options import ReadingOptions

__all__ = ["ReadingOptions", "Source", "input_files", "read_baselines", "read_points"]

if TYPE_CHECKING:
    from .files import input_files
    from .reading import Source, read_baselines, read_points
else:

    def __getattr__(name: str) -> object:
        # The readers load NumPy and PROJ, which `ReadingOptions` and the writers do without.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(".files" if name == "input_files" else ".reading", __name__), name)
