"""What makes a file unreadable."""

from collections.abc import Iterator
from contextlib import contextmanager

MAX_BYTES = 2**31
MAX_DEPTH = 100
MAX_COMPRESSION = 1032  # no deflate stream unpacks to a larger multiple of its length
VALUE_BYTES = 256  # about what Python spends on an array or a struct, beside its data


class MatFileError(ValueError):
    """A file is damaged, is over a limit, or is of a kind that cannot be read."""


class Budget:
    """The memory that one variable may still take, charged before it is allocated."""

    def __init__(self, name: str, max_bytes: int) -> None:
        self.name, self.max_bytes, self.spent = name, max_bytes, 0

    def charge(self, size: int) -> None:
        self.spent += size
        if self.spent > self.max_bytes:
            limit = "2 GiB" if self.max_bytes == MAX_BYTES else f"{self.max_bytes:,} bytes"
            raise MatFileError(
                f"{self.name or 'the table of objects'} unpacks to at least {self.spent:,} bytes, "
                f"over the limit of {limit}; load's argument max_bytes raises it"
            )


def check_depth(depth: int) -> None:
    """Refuse nesting that would overflow the stack, as a value that contains itself does."""
    if depth > MAX_DEPTH:
        raise MatFileError(f"values are nested deeper than the limit of {MAX_DEPTH}")


def truncated(what: str, claimed: int, held: int) -> MatFileError:
    """The error for a header that claims more data than there is."""
    return MatFileError(
        f"the file is truncated or damaged: {what} claims {claimed:,} bytes "
        f"where {max(held, 0):,} remain"
    )


@contextmanager
def decoding(what: str) -> Iterator[None]:
    """Report whatever a decoder raises on bad data as damage to `what`."""
    try:
        yield
    except (MatFileError, MemoryError, ImportError):
        raise
    except Exception as error:
        raise MatFileError(f"{what} is damaged: {error}") from error
