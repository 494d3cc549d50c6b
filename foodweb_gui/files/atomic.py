"""Writing a file so that it is always either the whole old one or the whole new one."""

import contextlib
import errno
import os
import secrets
import shutil
import time
from pathlib import Path

from foodweb_gui.files.text import plain_reason
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.wording import quoted

_RETRY_PAUSES = (0.05, 0.1, 0.2, 0.4)


def write_atomically(path: Path, content: bytes) -> None:
    target = Path(os.path.realpath(path))  # Write through a symbolic link, not over it.
    draft = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, draft)
        _replace(draft, target)
    except OSError as error:
        raise InputError(f"{quoted(path.name)} could not be saved. {plain_reason(error)}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
    _flush_folder(target.parent)


def _replace(draft: Path, target: Path) -> None:
    # Sync clients and virus scanners on Windows hold a file for a moment.
    for pause in _RETRY_PAUSES:
        try:
            draft.replace(target)
        except PermissionError:
            time.sleep(pause)
        else:
            return
    draft.replace(target)


def _flush_folder(folder: Path) -> None:
    """Make the rename outlive a power cut, on systems that allow it."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
