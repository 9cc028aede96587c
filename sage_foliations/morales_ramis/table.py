r"""
The Morales-Ramis table, as a set.

If a homogeneous potential of degree `k` is integrable, the eigenvalues of its Hessian matrix at a
Darboux point lie in an explicit set `E_k` of rational numbers. We normalise the Darboux point by
`\nabla V(c) = kc`, which bounds `E_k` from below. The usual normalisation `\nabla V(c) = c` divides
every eigenvalue by `k`.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from numbers import Integral
from typing import Any

from sage.all import QQ, ZZ, SageObject

from ..algebra.constants import common_field
from ..algebra.types import Number
from ..errors import InputError, LimitError, UndecidedError
from ..polar.spectrum import EXCEPTIONAL_DEGREES, eigenvalue_unit, in_table
from ..runtime import OutOfSteps, check_integer, limited, record_partial
from .budget import Budget
from .diophantine import solve_relation, terms_of

_MAX_VALUES = 10**6


def _rational(value: Any, name: str) -> Number:
    number = common_field([value])[1][0]
    if number not in QQ:
        raise InputError(f"{name} must be a rational number, not {value}")
    return QQ(number)


class MoralesRamisTable(SageObject):
    r"""
    The eigenvalues that an integrable homogeneous potential of degree ``k`` can have.

    INPUT:

    - ``k`` -- an integer other than `-2`, `0` and `2`
    - ``convention`` -- ``"scaled"`` (the default) for Darboux points with `\nabla V(c) = kc`, or
      ``"usual"`` for `\nabla V(c) = c`, where the eigenvalues are `k` times smaller

    EXAMPLES::

        sage: from sage_foliations import MoralesRamisTable
        sage: E = MoralesRamisTable(3); E
        Morales-Ramis table of degree 3
        sage: 6 in E, 2 in E, sqrt(2) in E
        (True, False, False)
        sage: 2 in MoralesRamisTable(3, convention="usual")
        True

    The table is infinite, and iteration follows the order of the scaled values::

        sage: from itertools import islice
        sage: list(islice(MoralesRamisTable(-1), 6))
        [-1, 0, 2, 5, 9, 14]
    """

    def __init__(self, k: Any, convention: str = "scaled") -> None:
        if isinstance(k, bool) or not isinstance(k, Integral):
            raise TypeError(f"the degree must be an integer, not {k!r}")
        if k in EXCEPTIONAL_DEGREES:
            raise InputError(f"there is no Morales-Ramis table for the degrees -2, 0 and 2: {k}")
        self._k = int(k)
        self._convention = convention
        self._unit = eigenvalue_unit(self._k, convention)

    def degree(self) -> Any:
        r"""
        Return the degree of the potentials that the table is about.

        EXAMPLES::

            sage: from sage_foliations import MoralesRamisTable
            sage: MoralesRamisTable(-3).degree()
            -3
        """
        return ZZ(self._k)

    def __contains__(self, value: Any) -> bool:
        try:
            return in_table(self._k, _rational(value, "an eigenvalue") * self._unit)
        except (TypeError, InputError):
            return False

    def __iter__(self) -> Iterator[Number]:
        terms = terms_of(self._k)
        return (terms.eigenvalue(terms[index]) / self._unit for index in count())

    def values(self, up_to: Any) -> list[Number]:
        r"""
        Return the sorted list of the values that are at most ``up_to``.

        In the usual convention and a negative degree the table has no least value. The list
        then holds the values whose absolute value is at most ``up_to``.

        EXAMPLES::

            sage: from sage_foliations import MoralesRamisTable
            sage: MoralesRamisTable(4).values(24)
            [0, 7/18, 3/2, 55/18, 4, 12, 247/18, 35/2, 391/18, 24]
            sage: MoralesRamisTable(-1, convention="usual").values(10)
            [-9, -5, -2, 0, 1]
        """
        bound, terms = _rational(up_to, "up_to"), terms_of(self._k)
        size = terms.count(int(((bound * abs(self._unit) - self._k) * terms.scale).floor()))
        if size > _MAX_VALUES:
            raise LimitError(f"the list would hold more than {_MAX_VALUES} values; lower up_to")
        values = (value for _, value in zip(range(size), self))
        return sorted(value for value in values if value <= bound)

    def solve(
        self,
        p: int,
        c: Any,
        *,
        max_steps: int | None = None,
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> list[tuple[Number, ...]]:
        r"""
        Return all the solutions in the table of `\sum_{i=1}^p 1/(\lambda_i - k) = c`.

        In the usual convention the equation is `\sum 1/(\lambda_i - 1) = c`.

        INPUT:

        - ``p`` -- the number of eigenvalues
        - ``c`` -- a rational number
        - ``max_steps`` -- the work budget; by default two million steps, which take some seconds
        - ``time_limit``, ``progress`` -- seconds, and whether to show progress

        OUTPUT: the sorted list of the sorted ``p``-tuples. Past the budget or the time limit,
        ``UndecidedError`` is raised, and its attribute ``found`` holds solutions found so far.

        ALGORITHM: the least eigenvalue is bounded, which gives a finite recursion. The last two
        are found by a sieve for squares modulo small primes.

        EXAMPLES:

        The eigenvalues that a generic integrable cubic can have::

            sage: from sage_foliations import MoralesRamisTable
            sage: MoralesRamisTable(3).solve(3, -1/3)
            [(0, 0, 6), (3/8, 45, 45), (1, 10, 45), (1, 15, 15)]
            sage: MoralesRamisTable(3, convention="usual").solve(3, -1)
            [(0, 0, 2), (1/8, 15, 15), (1/3, 10/3, 15), (1/3, 5, 5)]
        """
        p, total, budget = check_integer(p, "p", 0), _rational(c, "c"), Budget(max_steps)

        def give_up(found: Any, reason: str = "the time limit") -> list[tuple[Number, ...]]:
            message = f"the list of solutions was not complete within {reason}"
            raise UndecidedError(message, found=sorted(found or ()))

        def search() -> list[tuple[Number, ...]]:
            found = []
            try:
                for solution in solve_relation(self._k, p, total / self._unit, budget):
                    found.append(tuple(sorted(value / self._unit for value in solution)))
                    record_partial(found)
            except OutOfSteps:
                give_up(found, f"{budget.size} steps; raise max_steps to go on")
            return sorted(found)

        return limited(search, time_limit=time_limit, progress=progress, on_timeout=give_up)

    def __reduce__(self) -> tuple[Any, ...]:
        return MoralesRamisTable, (self._k, self._convention)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MoralesRamisTable) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash((self._k, self._unit))

    def _repr_(self) -> str:
        usual = " in the usual convention" if self._convention == "usual" else ""
        return f"Morales-Ramis table of degree {self._k}{usual}"

    def _latex_(self) -> str:
        return f"E_{{{self._k}}}" + (f"/({self._k})" if self._convention == "usual" else "")
