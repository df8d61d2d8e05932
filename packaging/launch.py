#!/usr/bin/env python3
"""Sets up Dispatch Console in .venv, then runs it. Needs only Python 3.11 or newer."""

import sys

if __name__ == "__main__":
    # Checked before any import, because an older Python cannot read the launcher's modules.
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.stderr.write(
            "Dispatch Console needs Python 3.11 or newer, and this is Python "
            + sys.version.split()[0]
            + ". Install a newer Python and run this command with it.\n"
        )
        sys.exit(2)

    from launcher.commands import main

    sys.exit(main(sys.argv[1:]))
