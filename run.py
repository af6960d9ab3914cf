"""Sets up a private environment in `.venv` and runs something in it. It needs only Python.

python run.py demo [...]   any boundaryqa command
python run.py test [...]   tox: style, types, import rules, tests and the accuracy gate
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(name: str, *requirement: str) -> int:
    """Once, and again whenever pyproject.toml changes; so later runs need no package index."""
    stamp, project = ENVIRONMENT / f"installed-{name}", (ROOT / "pyproject.toml").read_bytes()
    if stamp.exists() and stamp.read_bytes() == project:
        return 0
    print(f"Installing {name} into {ENVIRONMENT} ...", file=sys.stderr)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if not (status := subprocess.call([*pip, *requirement], stdout=sys.stderr)):
        stamp.write_bytes(project)
    return status


def main(arguments: list[str]) -> int:
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True)
    testing = arguments[:1] == ["test"]
    if status := install("tox", "tox>=4.15") if testing else install("boundaryqa", "--editable", str(ROOT)):
        return status
    if testing:
        return subprocess.call([PYTHON, "-m", "tox", *arguments[1:]], cwd=ROOT)
    return subprocess.call([PYTHON, "-m", "boundaryqa", *arguments])


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("boundaryqa needs Python 3.11 or later")
    sys.exit(main(sys.argv[1:]))
