"""`python -m boundaryqa`, and the `boundaryqa` command."""

import sys

from .cli.main import main

__all__ = ["main"]

if __name__ == "__main__":
    sys.exit(main())
