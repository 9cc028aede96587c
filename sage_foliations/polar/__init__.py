"""Homogeneous potentials in polar form: the objects that a search and its checker both speak of."""
