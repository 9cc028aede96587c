"""Algorithms that find a first integral or prove that there is none."""
