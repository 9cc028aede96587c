r"""
A catalogue of foliations: classical families, examples from papers, and random fields.

EXAMPLES::

    sage: from sage_foliations import foliations
    sage: foliations.Jouanolou(2)
    Foliation x' = -x^3 + y^2, y' = -x^2*y + 1 of degree 2 over Rational Field
"""

from __future__ import annotations

from collections.abc import Sequence as _Sequence
from random import Random as _Random
from typing import Any as _Any

import sage.all as _sage

from ..curves.reducible_abscissas import draw_form as _draw_form
from ..errors import InputError as _InputError
from ..foliation import Foliation as _Foliation
from ..parsing import MAX_DEGREE as _MAX_DEGREE
from ..runtime import check_integer as _check_integer
from ..runtime import seeded as _seeded

__all__ = [
    "CoutinhoRibeiro",
    "CoutinhoSchechter",
    "GalindoMonserrat",
    "Jouanolou",
    "LinsNeto",
    "random",
]

_LINS_NETO = {
    2: ("4*x - 9*x^2 + y^2 + a*(2*y - 4*x*y)", "6*y - 12*x*y + 3*a*(x^2 - y^2)"),
    3: (
        "x^4 - 4*x^2*y + 2*y^2 - x + a*(x*y^2 - x^2 + 2*y)",
        "x^3*y - 3*x*y^2 - 2*y + a*(2*y^3 - x^3 + 3*x*y)",
    ),
    4: ("(x^3 - 1)*(x - a*y^2)", "(y^3 - 1)*(y - a*x^2)"),
}

_GALINDO_MONSERRAT = {
    1: (
        "X^3*Y + 4*Y^4 + 2*X^3*Z - X^2*Y*Z - 4*X^2*Z^2 - X*Y*Z^2 + 2*X*Z^3 + Y*Z^3",
        "-X^4 - 4*X*Y^3 + 3*X^3*Z + 4*Y^3*Z - 3*X^2*Z^2 + X*Z^3",
        "-2*X^4 - 2*X^3*Y - 4*Y^4 + 4*X^3*Z + 4*X^2*Y*Z - 2*X^2*Z^2 - 2*X*Y*Z^2",
    ),
    2: (
        "2*Y*Z^5",
        "-7*Y^5*Z - 3*X*Z^5 + Y*Z^5",
        "7*Y^6 + X*Y*Z^4 - Y^2*Z^4",
    ),
    3: (
        "-3*X^2*Y^3 + 2*X^3*Z^2 + 9*X^2*Y*Z^2 + 3*Y^3*Z^2 - 8*Y*Z^4",
        "3*X^3*Y^2 - 3*X^3*Z^2 - 9*X*Y^2*Z^2 - 2*Y^3*Z^2 + 8*X*Z^4",
        "-2*X^4*Z - 6*X^3*Y*Z + 6*X*Y^3*Z + 2*Y^4*Z",
    ),
    4: (
        "-3*X^2*Y^3 + 9*X^2*Y^2*Z - 9*X^2*Y*Z^2 + 3*X^2*Z^3",
        "3*X^3*Y^2 - 6*X^3*Y*Z - 5*Y^4*Z + 3*X^3*Z^2",
        "-3*X^3*Y^2 + 5*Y^5 + 6*X^3*Y*Z - 3*X^3*Z^2",
    ),
    6: (
        "X^4*Y^3*Z + 5*X^3*Y^4*Z + 9*X^2*Y^5*Z + 7*X*Y^6*Z + 2*Y^7*Z + X^4*Z^4 - X^3*Y*Z^4",
        "-3*X^5*Y^2*Z - 13*X^4*Y^3*Z - 21*X^3*Y^4*Z - 15*X^2*Y^5*Z - 4*X*Y^6*Z + 2*X^4*Z^4",
        "2*X^5*Y^3 + 8*X^4*Y^4 + 12*X^3*Y^5 + 8*X^2*Y^6 + 2*X*Y^7 - X^5*Z^3 - X^4*Y*Z^3",
    ),
}
_RICCATI = ("Z*(a*X*Z - Y^2 + Z^2)", "Z*(X^2 - Z^2)", "X*Y^2 - a*X^2*Z - X*Z^2 - X^2*Y + Y*Z^2")


def __dir__() -> list[str]:
    return __all__


_make: _Any = _Foliation  # its metaclass takes other arguments than its __init__


def _source(seed: _Any) -> _Random:
    return _Random(None if seed is None else _check_integer(seed, "seed", least=0))


def Jouanolou(degree: int) -> _Foliation:
    r"""
    Return Jouanolou's foliation `x' = y^d - x^{d+1}`, `y' = 1 - x^d y` of degree `d`.

    For `d \ge 2` it has no invariant algebraic curve.

    EXAMPLES::

        sage: from sage_foliations import foliations
        sage: foliations.Jouanolou(3).decide_invariant_curve()
        False: there is no invariant algebraic curve
    """
    d = _check_integer(degree, "degree", most=_MAX_DEGREE - 1)
    x, y = _sage.polygens(_sage.QQ, "x, y")
    return _make(vector_field=(y**d - x ** (d + 1), 1 - x**d * y))


def LinsNeto(a: _Any, degree: int = 4) -> _Foliation:
    r"""
    Return a member of one of Lins Neto's pencils of foliations, of degree 2, 3 or 4.

    The pencil of degree 4 is `x' = (x^3 - 1)(x - a y^2)`, `y' = (y^3 - 1)(y - a x^2)`. It has nine
    invariant lines, and for rational `a` a first integral, whose degree is not bounded.

    EXAMPLES::

        sage: from sage_foliations import foliations
        sage: sum(f.degree() for f in foliations.LinsNeto(2).darboux_polynomials(1))
        9
    """
    if degree not in _LINS_NETO:
        raise _InputError(f"degree must be 2, 3 or 4, not {degree!r}")
    return _make(vector_field=_LINS_NETO[degree], values={"a": a}, variables=("x", "y"))


def CoutinhoRibeiro(a: _Any = 2, b: _Any = 3) -> _Foliation:
    r"""
    Return `x' = 2x^3 + 3x^2 y + a y^2 + 1`, `y' = 2x^2 y + 3x y^2 + b x^2 + 1`.

    This is the family of Coutinho and Ribeiro, *On holomorphic foliations without algebraic
    solutions*. It has no invariant curve for distinct integers `a` and `b` from 1 to 10.

    EXAMPLES::

        sage: from sage_foliations import foliations
        sage: foliations.CoutinhoRibeiro(2, 3).decide_invariant_curve("groebner")
        False: there is no invariant algebraic curve
    """
    field = "2*x^3 + 3*x^2*y + a*y^2 + 1", "2*x^2*y + 3*x*y^2 + b*x^2 + 1"
    return _make(vector_field=field, values={"a": a, "b": b}, variables=("x", "y"))


def CoutinhoSchechter(partition: _Sequence[int], seed: int | None = None) -> _Foliation:
    r"""
    Return a random foliation without algebraic solutions whose singular points form several orbits.

    This is Algorithm 5.1 of Coutinho and Schechter, *Algebraic solutions of holomorphic
    foliations: an algorithmic approach*. The algorithm ``"resultant"`` fails on the result, and
    ``"indices"`` proves that it has no invariant curve.

    INPUT:

    - ``partition`` -- the sizes of the orbits, each at least 2. They add up to `n^2 + n + 1`, for a
      degree `n` from 2 to 5, and the largest is at least `n^2 - n`. The paper has ``(3, 4)``,
      ``(2, 2, 3)``, ``(3, 4, 6)`` and ``(6, 7)``.
    - ``seed`` -- a natural number that fixes the result; by default each call gives a new one

    EXAMPLES::

        sage: from sage_foliations import foliations
        sage: F = foliations.CoutinhoSchechter((2, 2, 3), seed=1)
        sage: [point.degree() for point in F.singular_points()]
        [2, 2, 3]
        sage: F.decide_invariant_curve("resultant").answer, F.decide_invariant_curve("indices").answer
        (Unknown, False)
    """
    if isinstance(partition, str) or not hasattr(partition, "__iter__"):
        raise TypeError(f"partition must be a sequence of integers, not {partition!r}")
    parts = sorted(_check_integer(part, "each part", least=2) for part in partition)
    with _seeded():
        form = _draw_form(parts, _source(seed))
    return _make(vector_field=(form.P, form.Q))


def GalindoMonserrat(example: int, a: _Any = 0) -> _Foliation:
    r"""
    Return one of the Examples 1 to 6 of Galindo and Monserrat, *Algebraic integrability of
    foliations of the plane*. Example 5 is a family with the parameter ``a``.

    EXAMPLES::

        sage: from sage_foliations import foliations
        sage: [foliations.GalindoMonserrat(k).degree() for k in range(1, 7)]
        [3, 5, 4, 4, 2, 7]
    """
    if _check_integer(example, "example", most=6) == 5:
        return _make(form=_RICCATI, values={"a": a}, variables=("X", "Y", "Z"))
    return _make(form=_GALINDO_MONSERRAT[int(example)], variables=("X", "Y", "Z"))


def random(
    degree: int, sparsity: _Any = 0, seed: int | None = None, *, height: int = 100
) -> _Foliation:
    r"""
    Return a random foliation `x' = x h + f`, `y' = y h + g` of exactly the given degree `n`.

    Here `h` is homogeneous of degree `n`, and `f` and `g` have degree at most `n`.

    INPUT:

    - ``degree`` -- the degree `n`
    - ``sparsity`` -- the share of the coefficients of `f`, `g` and `h` that are zero, below 1. If
      so few terms keep giving a common factor or a lower degree, more are added.
    - ``seed`` -- a natural number that fixes the result; by default each call gives a new one
    - ``height`` -- the other coefficients are nonzero integers of at most this absolute value

    EXAMPLES::

        sage: from sage_foliations import foliations
        sage: F = foliations.random(3, sparsity=0.5, seed=7)
        sage: F.degree(), F == foliations.random(3, sparsity=0.5, seed=7)
        (3, True)
    """
    n = _check_integer(degree, "degree", least=0, most=_MAX_DEGREE - 1)
    top, source = _check_integer(height, "height"), _source(seed)
    if isinstance(sparsity, (str, bool)) or sparsity not in _sage.RDF and sparsity not in _sage.QQ:
        raise TypeError(f"sparsity must be a number, not {sparsity!r}")
    if not 0 <= sparsity < 1:
        raise _InputError(f"sparsity must be at least 0 and below 1, not {sparsity}")
    places = [(k, i, d - i) for k in (0, 1) for d in range(n + 1) for i in range(d + 1)]
    places += [(2, i, n - i) for i in range(n + 1)]
    ring = _sage.PolynomialRing(_sage.QQ, "x, y")
    x, y = ring.gens()
    wanted, failures = max(round(len(places) * (1 - float(sparsity))), 1), 0
    while True:
        terms: list[dict[tuple[int, int], int]] = [{}, {}, {}]
        for k, i, j in source.sample(places, min(wanted + failures // 100, len(places))):
            terms[k][i, j] = source.randint(1, top) * source.choice((1, -1))
        f, g, h = map(ring, terms)
        if f or g or h:
            foliation = _make(vector_field=(x * h + f, y * h + g))
            if foliation.degree() == n and foliation.removed_factor() == 1:
                return foliation
        failures += 1
