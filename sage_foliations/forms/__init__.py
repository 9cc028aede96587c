"""The 1-form of a foliation, its singular points, their reduction, and its leaves."""
