"""Signs and linear algebra without rounding."""
