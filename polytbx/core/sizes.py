"""Sizes in error messages, for arrays, polynomial matrices and objects alike."""

from typing import Protocol


class Shaped(Protocol):
    """Anything whose shape ends in its rows and columns."""

    @property
    def shape(self) -> tuple[int, ...]: ...


def size_text(matrix: Shaped) -> str:
    """The size in words: ``2-by-3``."""
    return "{}-by-{}".format(*matrix.shape[-2:])


def require_square(matrix: Shaped, name: str) -> None:
    """Raise an error that gives the size, unless the matrix is square."""
    if matrix.shape[-2] != matrix.shape[-1]:
        raise ValueError(f"{name} must be square, but it is {size_text(matrix)}")


def require_sizes(fit: bool, need: str, **operands: Shaped) -> None:
    """Unless the sizes `fit`, raise an error that lists them and says what they `need` to be."""
    if not fit:
        sizes = ", ".join(f"{name} is {size_text(M)}" for name, M in operands.items())
        raise ValueError(f"sizes do not match: {sizes}; {need}")
