"""Unitary reductions of matrix pencils, and the rank decisions in them."""
