"""The course: lessons and exercises as data, which web/course/ draws."""
