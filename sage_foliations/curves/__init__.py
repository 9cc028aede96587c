"""Algorithms that find invariant algebraic curves or prove that there is none."""
