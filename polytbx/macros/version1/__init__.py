"""The basics of the toolbox's version 1, on packed matrices."""

__all__: list[str] = []
