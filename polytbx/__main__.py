"""``python -m polytbx``."""

import sys

from polytbx.cli import main

if __name__ == "__main__":
    sys.exit(main())
