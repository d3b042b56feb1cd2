"""Rational equations, null spaces, covers, pole assignment and factorizations."""
