"""Between descriptor systems and rational matrices, fractions, and zeros and poles."""
