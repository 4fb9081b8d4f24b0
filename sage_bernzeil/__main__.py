"""``sage -python -m sage_bernzeil``: the same program as ``bernzeil``."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
