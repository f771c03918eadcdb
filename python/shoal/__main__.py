"""The command shoal-run, as pip installs it."""
import os
import sys

from ._native import DRIVER


def main() -> None:
    os.execv(DRIVER, ["shoal-run", *sys.argv[1:]])


if __name__ == "__main__":
    main()
