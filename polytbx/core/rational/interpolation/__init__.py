"""Rational matrices from their values at points (Hušek, Šebek and Štecha, 1999)."""
