"""The `list_datasets` and `export_dataset` functions."""

import os
from pathlib import Path

from .datasets import Dataset, all_datasets, find_dataset
from .formats.output import write_files
from .geodesy import InputError


def list_datasets() -> list[Dataset]:
    """What is shipped: each has a `name`, a `description`, a `source`, a `licence` and `files`."""
    return all_datasets()


def export_dataset(name: str, folder: str | os.PathLike[str]) -> list[Path]:
    """Copies a dataset's files into a folder. It overwrites no other file.

    Args:
        name: One that `list_datasets` gives.
        folder: It is made if it is missing.

    Returns:
        The paths of the copies.

    Raises:
        InputError: No dataset has this name, or a file is in the way or cannot be written.
    """
    dataset = find_dataset(name)
    # The note of source and licence takes the dataset's name, so that several can share a folder.
    copies = {
        Path(folder, file.replace("about.toml", f"{name}.about.toml")): dataset.path(file)
        for file in dataset.files
    }
    for target, source in copies.items():
        if target.is_file() and target.read_bytes() != source.read_bytes():
            raise InputError(f"{target}: another file has this name; remove it, or choose another folder")
    write_files(copies)
    return list(copies)
