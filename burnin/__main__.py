"""``python -m burnin`` is the ``burnin`` command."""

import sys

from burnin.cli import main

if __name__ == "__main__":
    sys.exit(main())
