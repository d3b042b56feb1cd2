"""Linear and quadratic equations in polynomial matrices."""
