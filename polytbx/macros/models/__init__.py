"""The classes and their variables, and the commands that build and read models."""

__all__: list[str] = []
