"""Names for the kinds of Sage objects in signatures. Sage itself ships no type information."""

from __future__ import annotations

from typing import Any

Field = Any  #: ``QQ`` or an absolute number field, unless said otherwise
Number = Any  #: an element of a field
Ring = Any  #: a polynomial ring
Polynomial = Any  #: a polynomial in one or several variables
RationalFunction = Any
Matrix = Any
Vector = Any
Morphism = Any  #: a ring homomorphism
Expression = Any  #: an element of the symbolic ring
Graphics = Any
Json = Any  #: nested dictionaries, lists, strings, Python integers, booleans and ``None``
