"""Accuracy validation and cross-datum QA for maritime boundaries.

Each command is a function of the same name, with its options as keywords. The names in `__all__` are
the public API; the subpackages are not, apart from what the documentation names.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._certify import certify
    from ._compare import compare
    from ._datasets import export_dataset, list_datasets
    from ._demo import demo
    from ._gate import gate
    from ._measure import measure
    from ._shift import shift
    from ._solve import solve
    from ._verify import verify
    from .geodesy import BoundaryQAError, ComputationError, InputError

__all__ = [
    "BoundaryQAError",
    "ComputationError",
    "InputError",
    "certify",
    "compare",
    "demo",
    "export_dataset",
    "gate",
    "list_datasets",
    "measure",
    "shift",
    "solve",
    "verify",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `--help` does not wait for NumPy and PROJ.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = "geodesy" if name.endswith("Error") else "_datasets" if "dataset" in name else f"_{name}"
    return getattr(import_module(f".{home}", __name__), name)


def __dir__() -> list[str]:
    return __all__
