"""Reductions and structure of descriptor systems."""

__all__: list[str] = []
