"""The general commands of the toolbox's version 3."""

__all__: list[str] = []
