"""Installs the lowest version that pyproject.toml allows of each dependency."""

import subprocess
import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = project["optional-dependencies"]
pins = [each.replace(">=", "==") for each in (*project["dependencies"], *extras["fast"], *extras["gis"])]
subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", *pins], check=True)
