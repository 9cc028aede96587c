r"""
The limits on input.

A few characters, such as ``9^9^9`` or ``(x + y + 1)^1000``, can ask for more memory than a
machine has. So the cost of each operation is estimated from its operands and charged to a
:class:`Budget` before the operation is done. The budget counts steps, not seconds: a text is
accepted on all machines or on none.
"""

from __future__ import annotations

from ..errors import LimitError

MAX_DEGREE = 1000
MAX_NESTING = 100
MAX_LENGTH = 10_000_000  #: characters
MAX_TOKENS = 1_000_000  #: numbers, names and operators
MAX_NAMES = 200  #: different names
MAX_DERIVATIVES = 10_000
MAX_NAME_LENGTH = 100
MAX_DIGITS = 100_000  #: of one number
MAX_FIELD_DEGREE = 32  #: of the field that the typed roots generate
MAX_RADICAND_DIGITS = 40
MAX_STEPS = 8_000_000  #: a step is about one product of two terms with small coefficients

MAX_BITS = MAX_DIGITS * 3322 // 1000 + 1


class Budget:
    """The steps that one text may still spend. Each of its characters earns a few more."""

    def __init__(self, length: int) -> None:
        self._left: float = MAX_STEPS + 4 * length

    def spend(self, steps: float) -> None:
        self._left -= steps
        if self._left < 0:
            raise LimitError(
                f"expanding the input would pass the limit of {MAX_STEPS:,} operations on terms; "
                "if it really is that large, build it in a polynomial ring and pass that"
            )


def check_length(length: int) -> None:
    if length > MAX_LENGTH:
        raise LimitError(
            f"the text is longer than the limit of {MAX_LENGTH:,} characters; "
            "build large input in a polynomial ring and pass that"
        )


def check_tokens(count: int) -> None:
    if count > MAX_TOKENS:
        raise LimitError(
            f"the text has more than the limit of {MAX_TOKENS:,} numbers, names and operators; "
            "build large input in a polynomial ring and pass that"
        )


def check_names(count: int) -> None:
    if count > MAX_NAMES:
        raise LimitError(f"the input has more than the limit of {MAX_NAMES} different names")


def check_derivatives(count: int) -> None:
    if count > MAX_DERIVATIVES:
        raise LimitError(
            f"the text has more than the limit of {MAX_DERIVATIVES:,} derivatives; collect them"
        )


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise LimitError(
            f"parentheses or powers are nested deeper than the limit of {MAX_NESTING}; "
            "expand the inner ones"
        )


def check_degree(degree: int, allowance: int = 0) -> None:
    if degree > MAX_DEGREE + allowance:
        raise LimitError(f"the degree is above the limit of {MAX_DEGREE:,}; check the exponents")


def check_bits(bits: float) -> None:
    if bits > MAX_BITS:
        raise LimitError(
            f"a number has more than the limit of {MAX_DIGITS:,} digits; check the exponents"
        )
