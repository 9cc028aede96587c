r"""
Equations and expressions as people type them.

Text is never evaluated. It is cut into tokens (``tokens``), its words are resolved into names
and derivatives (``names``, ``unknowns``), a tree is built (``syntax``) and expanded within stated
limits (``expansion``, ``arithmetic``, ``limits``). Sage's own objects take the same road, after
``symbolic`` has written them out. ``polynomials`` brings several inputs of any kind into one ring.
"""

from __future__ import annotations

from .equations import parse_equation
from .expressions import parse_expression
from .limits import MAX_DEGREE

__all__ = ["MAX_DEGREE", "parse_equation", "parse_expression"]
