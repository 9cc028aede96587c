"""The list of invariant curves that a foliation returns."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.all import SageObject, latex

from ..algebra.types import Morphism, Polynomial
from ..integrals.first_integral import FirstIntegral


class DarbouxPolynomials(tuple, SageObject):  # type: ignore[type-arg]
    r"""
    The complete list of the invariant curves of a foliation up to a degree, one for each orbit.

    It is an immutable sequence of polynomials, and equals the list or the tuple of them. Its slices
    and sums are plain lists. If :meth:`has_pencil` is true, the level curves of :meth:`pencil` are
    invariant too, even when the sequence is empty. Get it from
    :meth:`~sage_foliations.Foliation.darboux_polynomials`.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: Foliation("x' = x, y' = -2y").darboux_polynomials(2)
        [x, y]
        sage: Foliation("x' = x, y' = -2y").darboux_polynomials(3)
        [x, y] and the level curves of x^2*y
        sage: curves = Foliation("x' = x, y' = -2y").darboux_polynomials(2)
        sage: curves[:1] + curves, prod(curves)
        ([x, x, y], x*y)
    """

    _cofactors: tuple[Polynomial, ...]
    _embeddings: tuple[Morphism, ...]
    _pencil: FirstIntegral | None

    def __new__(
        cls,
        polynomials: Iterable[Polynomial],
        cofactors: Iterable[Polynomial],
        embeddings: Iterable[Morphism],
        pencil: FirstIntegral | None,
    ) -> DarbouxPolynomials:
        self = tuple.__new__(cls, polynomials)
        self._cofactors, self._embeddings = tuple(cofactors), tuple(embeddings)
        self._pencil = pencil
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return DarbouxPolynomials, (tuple(self), self._cofactors, self._embeddings, self._pencil)

    def __getitem__(self, index: Any) -> Any:
        return list(self)[index]

    def __add__(self, other: Any) -> Any:
        return [*self, *other] if isinstance(other, (list, tuple)) else NotImplemented

    def __radd__(self, other: Any) -> Any:
        return [*other, *self] if isinstance(other, (list, tuple)) else NotImplemented

    def __mul__(self, count: Any) -> Any:
        return list(self) * count

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        if isinstance(other, DarbouxPolynomials) and self._pencil != other._pencil:
            return False
        return isinstance(other, (list, tuple)) and tuple(self) == tuple(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        text = repr(list(self))
        return text if self._pencil is None else f"{text} and the level curves of {self._pencil}"

    def _latex_(self) -> str:
        text = latex(list(self))
        if self._pencil is None:
            return str(text)
        return rf"{text} \text{{ and the level curves of }} {latex(self._pencil)}"

    def cofactors(self) -> list[Polynomial]:
        r"""
        Return the cofactor `v(f)/f` of each polynomial, for the coprime vector field.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = x - x*y, y' = x*y - y").darboux_polynomials(5).cofactors()
            [-y + 1, x - 1]
        """
        return list(self._cofactors)

    def embeddings(self) -> list[Morphism]:
        r"""
        Return, for each polynomial, the map from the field of the foliation to its field.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: curves = Foliation("x' = x - y, y' = x + y").darboux_polynomials(1, absolute=True)
            sage: curves.embeddings()[0].codomain()
            Number Field in alpha with defining polynomial x^2 + 1
        """
        return list(self._embeddings)

    def pencil(self) -> FirstIntegral | None:
        r"""
        Return the primitive first integral if its degree is within the bound, and else ``None``.

        Its level curves are invariant too. The list holds the components of the special ones.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = -y, y' = x").darboux_polynomials(2).pencil()
            x^2 + y^2
        """
        return self._pencil

    def has_pencil(self) -> bool:
        r"""
        Return whether infinitely many curves within the bound are invariant.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: [Foliation("x' = -y, y' = x").darboux_polynomials(d).has_pencil() for d in (1, 2)]
            [False, True]
        """
        return self._pencil is not None
