"""Shipped cases and grids, each with its source.

A dataset is a folder of `data/` with an `about.toml` that gives its `description`, `source` and `licence`.
"""

import tomllib
from dataclasses import dataclass
from pathlib import Path

from ..geodesy import InputError

DATA_FOLDER = Path(__file__).parent / "data"
_ABOUT = "about.toml"


@dataclass(frozen=True)
class Dataset:
    name: str
    description: str
    source: str
    licence: str

    def path(self, file: str) -> Path:
        return DATA_FOLDER / self.name / file

    @property
    def files(self) -> tuple[str, ...]:
        return tuple(sorted(each.name for each in (DATA_FOLDER / self.name).iterdir() if each.is_file()))


def all_datasets() -> list[Dataset]:
    return [
        Dataset(about.parent.name, **tomllib.loads(about.read_text(encoding="utf-8")))
        for about in sorted(DATA_FOLDER.glob(f"*/{_ABOUT}"))
    ]


def find_dataset(name: str) -> Dataset:
    by_name = {dataset.name: dataset for dataset in all_datasets()}
    if name not in by_name:
        raise InputError(f"{name!r} is not a shipped dataset; choose from {', '.join(by_name)}")
    return by_name[name]
