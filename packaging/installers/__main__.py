"""The entry point behind `launch.py build KIND [--gis]` and `launch.py prove`."""

import sys
from pathlib import Path
from subprocess import CalledProcessError

from installers import deb, folder, windows
from installers.proof.run import prove
from launcher.messages import SetupError, say


def main(job: str, *arguments: str) -> int:
    try:
        if job == "prove":
            return prove(Path(arguments[0]) if arguments else None)
        if job == "windows":
            windows.find_compiler()  # Report a missing compiler before the long build.
        made = folder.build(gis="--gis" in arguments)
        say(f"Made {made} ({folder.size(made) / 1e6:.0f} MB)")
        if job != "folder":
            made = deb.build(made) if job == "deb" else windows.build(made)
            say(f"Made {made} ({made.stat().st_size / 1e6:.0f} MB)")
    except SetupError as error:
        say(str(error))
        return 2
    except CalledProcessError as error:
        say(f"{' '.join(map(str, error.cmd))} failed; its report is above.")
        return 2
    return 0


sys.exit(main(*sys.argv[1:]))
