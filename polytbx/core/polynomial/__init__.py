"""Polynomial matrices: arrays of shape (degree + 1, rows, columns), in ascending powers."""
