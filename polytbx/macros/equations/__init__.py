"""Polynomial equations, spectral factors and the designs built on them."""

__all__: list[str] = []
