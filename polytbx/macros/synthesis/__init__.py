"""Rational equations, minimal covers and coprime factors (Varga)."""

__all__: list[str] = []
