"""Rational matrices, held entry by entry or as fractions of polynomial matrices."""
