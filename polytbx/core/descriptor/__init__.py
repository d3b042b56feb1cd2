"""Descriptor systems ``C (λE − A)⁻¹ B + D`` and matrix pencils."""
