"""Infinitely near points, and the surfaces that are obtained by blowing them up."""

from sage_foliations.blowup.configuration import Configuration

__all__ = ["Configuration"]
