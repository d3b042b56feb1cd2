"""Files that are written whole or not at all."""

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


@contextmanager
def atomic_write(path: str | os.PathLike[str], *, overwrite: bool = True) -> Iterator[BinaryIO]:
    """A binary stream whose content becomes the file at `path` when the block ends normally.

    Until then, and after an error, an existing file is untouched. It keeps its permissions, and a
    symbolic link keeps pointing to it.
    """
    target = Path(os.path.realpath(path))
    _check_target(target, os.fspath(path), overwrite)
    draft = target.with_name(f".polytbx-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as stream:
            if target.exists():
                shutil.copymode(target, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, target)
    except OSError as error:
        if error.filename == str(draft):  # a name that the caller has never seen
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        raise
    finally:
        if draft.exists():
            draft.unlink()


def _check_target(target: Path, name: str, overwrite: bool) -> None:
    """Renaming would replace what writing could not: a device, or a read-only file."""
    if not target.exists():
        return
    if not overwrite:
        raise OSError(errno.EEXIST, os.strerror(errno.EEXIST), name)
    if not target.is_file():
        raise OSError(errno.EINVAL, "Not a regular file", name)
    if not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES), name)
