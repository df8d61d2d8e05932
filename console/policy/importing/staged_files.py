"""Writing files to a temporary folder, so that they can be checked before replacing old ones."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from console.core.errors import ConsoleError


@contextmanager
def staged(folder: Path, files: Mapping[str, str]) -> Iterator[Path]:
    """Yield a temporary folder with the files. They move to `folder` unless the block fails."""
    is_new = not os.path.lexists(folder)
    try:
        folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        folder.mkdir(exist_ok=True)
        with TemporaryDirectory(prefix=".", dir=folder) as trial_folder:
            for name, text in files.items():
                with Path(trial_folder, name).open("wb") as stream:
                    stream.write(text.encode())
                    stream.flush()
                    os.fsync(stream.fileno())
            yield Path(trial_folder)
            for name in files:
                Path(trial_folder, name).replace(folder / name)
    except OSError as error:
        cause = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise ConsoleError(f"{folder} cannot be written: {cause}.") from error
    finally:
        if is_new:
            # This removes the folder only if it is still empty.
            with suppress(OSError):
                folder.rmdir()
