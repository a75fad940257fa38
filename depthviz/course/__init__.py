"""The course: lessons and exercises as data, which player/web/course/ draws."""
