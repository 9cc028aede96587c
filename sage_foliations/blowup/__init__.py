"""Infinitely near points, and the surfaces that are obtained by blowing them up."""

from .configuration import Configuration

__all__ = ["Configuration"]
