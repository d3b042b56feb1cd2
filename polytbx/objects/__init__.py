"""Polynomials, fractions and models: operators and display over the core."""
