r"""
The exceptions of the package.

Bad input raises an :class:`InputError`, or a :class:`TypeError` for the wrong kind of object.
A question that could not be settled raises :class:`UndecidedError`.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any


class InputError(ValueError):
    """The input does not describe the object that was asked for."""


class ParseError(InputError):
    """A text or a symbolic expression cannot be read."""


class LimitError(InputError):
    """The input, or the result asked for, is larger than a stated limit."""


class CertificateError(ValueError):
    """A certificate is malformed, or its proof does not establish its claim."""


class UndecidedError(RuntimeError):
    r"""
    A definite answer was required, and none was proved.

    The attribute ``verdict`` holds the ``Unknown`` verdict, if there is one, and ``found`` holds
    the objects found so far, such as the known part of a list of curves.

    EXAMPLES::

        sage: from sage_foliations import UndecidedError
        sage: loads(dumps(UndecidedError("the list may be incomplete", found=[1, 2]))).found
        (1, 2)
    """

    def __init__(self, message: str, verdict: Any = None, found: Iterable[Any] = ()) -> None:
        super().__init__(message)
        self.verdict = verdict
        self.found = tuple(found)
