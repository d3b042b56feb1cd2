"""The algebra of polynomial matrices, and their inverses (Lin, Yang and Hsieh)."""

__all__: list[str] = []
