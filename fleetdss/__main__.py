"""Runs `python -m fleetdss`."""

import sys

from fleetdss.cli import main

if __name__ == "__main__":
    sys.exit(main())
