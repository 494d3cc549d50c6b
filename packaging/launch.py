"""Where the self-contained app starts."""

import multiprocessing
import sys

if __name__ == "__main__":
    multiprocessing.freeze_support()  # A study's worker is this same program, and must not open a window.

    from foodweb_gui.cli.main import main

    sys.exit(main())
