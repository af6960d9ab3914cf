"""Builds case files again, as FOLDER/NAME/cases.jsonl."""

import argparse
from pathlib import Path

from ...formats.output import write_files
from .files import FILE_NAME, case_file_text
from .generator import NAMES, SEED, builders


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m boundaryqa.datasets.cases", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--dataset", action="append", choices=NAMES, help="default: all")
    parser.add_argument("--seed", type=int, default=SEED, help="another seed gives other cases")
    arguments = parser.parse_args()
    for name in arguments.dataset or NAMES:
        cases = [build() for build in builders(name, arguments.seed).values()]
        write_files({arguments.folder / name / FILE_NAME: case_file_text(cases)})
        print(f"{name}: {len(cases)} cases", flush=True)


if __name__ == "__main__":
    main()
