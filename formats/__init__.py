"""Files to and from the model."""

from .files import input_files
from .options import ReadingOptions
from .reading import Source, read_baselines, read_points

__all__ = ["ReadingOptions", "Source", "input_files", "read_baselines", "read_points"]
