"""Catalogues of named foliations and potentials."""
