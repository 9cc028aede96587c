r"""
Named homogeneous potentials and families.

EXAMPLES::

    sage: from sage_foliations import potentials
    sage: potentials.Ramani(5).decide_integrability().answer
    True
"""

from __future__ import annotations

from typing import Any

from sage.all import QQ, binomial

from ..errors import InputError
from ..potential import HomogeneousPotential
from ..potential.element import PotentialElement
from ..potential.reading import checked_degree

__all__ = [
    "CollinearThreeBody",
    "HenonHeiles",
    "Monomial",
    "Quartic",
    "Radial",
    "Ramani",
    "Separable",
    "integrable",
    "inverse_family",
    "polynomial_family",
    "toy_family",
]

_MAX_FAMILY_DEGREE = 100


def __dir__() -> list[str]:
    return __all__


def _with(text: str, **values: Any) -> PotentialElement:
    """Return the potential of a formula, in which the names without a value stay parameters."""
    given = {name: value for name, value in values.items() if value is not None}
    return HomogeneousPotential(text).specialize(given)


def _generic_polynomial(degree: int) -> str:
    if not 1 <= degree <= _MAX_FAMILY_DEGREE:
        raise InputError(f"the polynomials must have a degree from 1 to {_MAX_FAMILY_DEGREE}")
    return " + ".join(f"a{j + 1}*z^{2 * j}" for j in range(degree + 1))


def polynomial_family(k: int) -> PotentialElement:
    r"""
    Return all the polynomials of degree ``k``, with the polar form `z^{-k}(a_1 + a_2 z^2 + \dots)`.

    EXAMPLES::

        sage: from sage_foliations import potentials
        sage: potentials.polynomial_family(3).polar_form()
        (z^6*a4 + z^4*a3 + z^2*a2 + a1)/z^3
    """
    k = checked_degree(k)
    return HomogeneousPotential(polar=f"({_generic_polynomial(k)})/z^{k}", degree=k)


def inverse_family(k: int) -> PotentialElement:
    r"""
    Return the inverses of all the polynomials of degree `|k|`; the sign of ``k`` does not matter.

    EXAMPLES::

        sage: from sage_foliations import potentials
        sage: V = potentials.inverse_family(3); V.degree(), V.polar_form()
        (-3, z^3/(z^6*a4 + z^4*a3 + z^2*a2 + a1))
    """
    n = abs(checked_degree(k))
    return HomogeneousPotential(polar=f"z^{n}/({_generic_polynomial(n)})", degree=-n)


def toy_family() -> PotentialElement:
    r"""
    Return `(a_1q_1 + a_2q_2)(q_1^2 + q_2^2)`, the first example of Bostan, Combot and Safey El Din.

    EXAMPLES::

        sage: from sage_foliations import potentials
        sage: potentials.toy_family().specialize(a1=1, a2=2).eigenvalues()
        [2]
    """
    return HomogeneousPotential("(a1*q1 + a2*q2)*(q1^2 + q2^2)")


def CollinearThreeBody() -> PotentialElement:
    r"""
    Return the potentials of three bodies on a line, with forces in the inverse square of the distance.

    After the reduction by translation, and up to rotation and scaling, they have degree `-1` and
    the polar form `z/(az^2 + b) + z/(cz^2 + d) + z/(z^2 + 1)`.

    EXAMPLES::

        sage: from sage_foliations import potentials
        sage: V = potentials.CollinearThreeBody(); V.degree(), V.parameters()
        (-1, (a, b, c, d))
    """
    return HomogeneousPotential(polar="z/(a*z^2 + b) + z/(c*z^2 + d) + z/(z^2 + 1)", degree=-1)


def HenonHeiles(a: Any = None, b: Any = None) -> PotentialElement:
    r"""
    Return the cubic part `a q_1^2 q_2 + b q_2^3` of the potential of Hénon and Heiles.

    A coefficient that is not given stays a parameter. The potential is integrable if `b/a` is
    `1/3`, `2` or `16/3`. The original one has `a = 1` and `b = -1/3`.

    EXAMPLES::

        sage: from sage_foliations import potentials
        sage: potentials.HenonHeiles(1, -1/3).decide_integrability()
        False: the potential is not integrable
        sage: potentials.HenonHeiles(1)
        Homogeneous potential q2^3*b + q1^2*q2 of degree 3 with the parameter b
    """
    return _with("a*q1^2*q2 + b*q2^3", a=a, b=b)


def Quartic(a: Any = None, b: Any = None) -> PotentialElement:
    r"""
    Return `q_1^4 + a q_1^2 q_2^2 + b q_2^4`. A coefficient that is not given stays a parameter.

    EXAMPLES::

        sage: from sage_foliations import potentials
        sage: potentials.Quartic(12, 16).eigenvalues()
        [3/2, 24, 24, 24]
    """
    return _with("q1^4 + a*q1^2*q2^2 + b*q2^4", a=a, b=b)


def Separable(k: int, t: Any = 1) -> PotentialElement:
    r"""
    Return `q_1^k + t q_2^k`, which separates in Cartesian coordinates.

    EXAMPLES::

        sage: from sage_foliations import potentials
        sage: potentials.Separable(5, 2).first_integrals(2)
        [2*q1^5 + p1^2]
    """
    k = checked_degree(k)
    return HomogeneousPotential(f"q1^({k}) + t*q2^({k})", degree=k, values={"t": t})


def Radial(k: int) -> PotentialElement:
    r"""
    Return `(q_1^2 + q_2^2)^{k/2}` for an even ``k``, which preserves the angular momentum.

    EXAMPLES::

        sage: from sage_foliations import potentials
        sage: potentials.Radial(-4).first_integrals(1)
        [-q2*p1 + q1*p2]
    """
    return Monomial(k, 0)


def Monomial(k: int, m: int) -> PotentialElement:
    r"""
    Return the potential of degree ``k`` with the polar form `z^m`, which has no Darboux point.

    It is integrable if `|m|` is 0 or `|k|`, if it is `|k - 2|` and `k \ne 0`, and for `(k, m) = (7, 3)`.

    EXAMPLES::

        sage: from sage_foliations import potentials
        sage: potentials.Monomial(3, 3).first_integrals(1)
        [p1 + I*p2]
    """
    return HomogeneousPotential(polar=f"z^({checked_degree(m)})", degree=checked_degree(k))


def Ramani(k: int) -> PotentialElement:
    r"""
    Return the potential of degree ``k`` that separates in parabolic coordinates.

    It is `V_k = \sum_j 2^{k-2j} \binom{k-j}{j} q_1^{2j} q_2^{k-2j}` for `k \ge 0`, and
    `V_{-n} = (-1)^n V_{n-2}/q_1^{2n-2}`, which is zero for `n = 1`.

    EXAMPLES::

        sage: from sage_foliations import potentials
        sage: potentials.Ramani(4), potentials.Ramani(-3)
        (Homogeneous potential q1^4 + 12*q1^2*q2^2 + 16*q2^4 of degree 4,
         Homogeneous potential (-2*q2)/q1^4 of degree -3)
    """
    k = checked_degree(k)
    q1, q2 = QQ["q1, q2"].gens()
    n = k if k >= 0 else -k - 2
    terms = (
        binomial(n - j, j) * q1 ** (2 * j) * (2 * q2) ** (n - 2 * j) for j in range(n // 2 + 1)
    )
    V = sum(terms, 0 * q1)
    return HomogeneousPotential(V if k >= 0 else (-1) ** -k * V / q1 ** (-2 * k - 2), degree=k)


#: The integrable potentials that belong to no series.
_SPORADIC = {
    3: ("3*q1^2*q2 + 16*q2^3", "sqrt(-3)*q1^3 + 9*q1^2*q2 + 18*q2^3"),
    4: ("q1^4 + 6*q1^2*q2^2 + 8*q2^4",),
    7: ("(q1 + I*q2)^5*(q1 - I*q2)^2",),
}


def integrable(k: int) -> list[PotentialElement]:
    r"""
    Return known integrable potentials of degree ``k``: the members of the series, and sporadic ones.

    EXAMPLES::

        sage: from sage_foliations import potentials
        sage: [V.eigenvalues() for V in potentials.integrable(3)]
        [[0], [0, 0, 6], [1, 15, 15], [], [], [3/8, 45, 45], [1, 10, 45]]
    """
    k = checked_degree(k)
    series = [Separable(k, 0), Separable(k), Ramani(k), Monomial(k, k)]
    series += [Monomial(k, k - 2)] if k else []
    series += [Radial(k)] if k % 2 == 0 else []
    sporadic = [HomogeneousPotential(text) for text in _SPORADIC.get(k, ())]
    return list(dict.fromkeys(V for V in series + sporadic if V))
