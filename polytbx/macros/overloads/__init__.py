"""What the names of base MATLAB mean for polynomials, fractions and models."""

__all__: list[str] = []
