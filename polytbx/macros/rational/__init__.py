"""Rational matrices entry by entry and as fractions (Hušek, Šebek and Štecha)."""

__all__: list[str] = []
