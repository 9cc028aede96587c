r"""
From the conditions on the class of a pencil to finitely many classes.

The equations of :class:`~sage_foliations.forms.pencil_classes.PencilClasses` define a sublattice.
By the Hodge index theorem the intersection form on it is negative definite, semidefinite with a
kernel of rank one, or has exactly one positive square. So the class `D`, of square zero, does not
exist in the first case and lies on a known ray in the second. In the third, the rank or the
inequalities may still settle the matter.

On a ray with the primitive class `T`, it remains to bound the multiple `D = kT`. If `K T = -2`, then
`k = 1` by the genus formula. Otherwise let `T` be a positive combination of independent invariant
curves and lines, with `r` as common denominator. By Zariski's lemma they make up a Galois orbit of
`s` fibres, of some multiplicity `m`, and `ks = rm`. So `k` divides `rm`, and `m` is known in two cases.

- The multiple fibres of a rational surface have coprime multiplicities, so `m = 1` if `s > 1`. The
  same holds for a tree of rational curves: the normal bundle of a multiple fibre is a torsion class
  other than zero, and a tree has none.
- If the curves and lines span all invariant classes orthogonal to `T`, then the components of any
  other fibre are conjugate, so it is a power of a reduced curve. If `m > 1`, at most one of these
  powers has an exponent `e > 1`, which is prime to `m`. Darboux's formula for the degree `n` of the
  foliation then reads `n + 2 - \sum \deg C_i = d/e`, with `d = mr \deg T`, and that fixes `m`. This is
  the argument of Theorem 2 of Galindo and Monserrat, with Galois orbits for their curves.
"""

from __future__ import annotations

from math import comb
from typing import NamedTuple

from sage.all import QQ, ZZ, Polyhedron, gcd, lcm, matrix, vector

from ..algebra.types import Matrix, Number, Polynomial, Vector
from ..blowup.divisor_class import DivisorClass
from ..blowup.points import Point
from .pencil_classes import PencilClasses

#: A cone is not computed if the upper bound theorem allows it more rays than this.
_MAX_RAYS = 20_000


class Rays(NamedTuple):
    """The primitive classes of which that of a pencil is a multiple, and why there is no other."""

    classes: list[DivisorClass]
    reason: str


def possible_rays(classes: PencilClasses) -> Rays | None:
    r"""
    Return the rays on which the class of a pencil can lie, or ``None`` if they are not few.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: from sage_foliations.forms.pencil_classes import PencilClasses
        sage: from sage_foliations.forms.pencil_rays import possible_rays
        sage: possible_rays(PencilClasses(Foliation("x' = x, y' = 2y").reduction())).classes
        [2*L - E1 - E2 - E3 - E4]
    """
    basis = classes.sublattice
    gram = basis * classes.gram * basis.transpose()
    rank = gram.nrows()
    if not rank:
        return Rays([], "Only the zero class satisfies these equations.")
    lattice = f"Such classes form a lattice of rank {rank}"
    if rank <= 4:
        lattice += f" with the Gram matrix {[list(row) for row in gram]}"
    determinant = gram.determinant()
    if not determinant:
        return _positive(classes, gram.left_kernel().basis(), f"{lattice}, negative semidefinite.")
    if (-1) ** rank * determinant > 0:  # with one positive square at most, this leaves none
        return Rays([], f"{lattice}. It is negative definite, so D^2 = 0 is impossible.")
    # From rank 5 up, every indefinite form has a rational zero.
    if rank == 1 or (rank <= 4 and gram.__pari__().qfsolve().type() == "t_INT"):
        return Rays([], f"{lattice}. In it D^2 = 0 has no rational solution but zero.")
    if rank == 2:
        return _positive(classes, _isotropic_lines(gram), f"{lattice}, with two isotropic lines.")
    reason = _cone_obstruction(gram, classes.inequalities() * basis.transpose())
    return None if reason is None else Rays([], f"{lattice}. {reason}")


def _isotropic_lines(gram: Matrix) -> list[Vector]:
    a, b, _, c = gram.list()
    if not a:
        return [vector([1, 0]), vector([c, -2 * b])]
    root = (b * b - a * c).isqrt()
    return [vector([-b + root, a]), vector([-b - root, a])]


def _positive(classes: PencilClasses, lines: list[Vector], reason: str) -> Rays:
    """Keep the isotropic lines that satisfy the inequalities."""
    kept = []
    for line in lines:
        coordinates = line * classes.sublattice
        coordinates = vector(ZZ, coordinates / (gcd(coordinates) * coordinates[0].sign()))
        divisor = classes.divisor(coordinates)
        if not classes.is_positive(coordinates):
            reason += (
                f" The isotropic class {shown(divisor)} does not meet every dicritical divisor and "
                "every curve that is not invariant positively."
            )
        elif divisor.genus() < 0:
            reason += f" The multiples of the isotropic class {shown(divisor)} have negative genus."
        else:
            kept.append(divisor)
    return Rays(kept, reason)


def _cone_obstruction(gram: Matrix, inequalities: Matrix) -> str | None:
    """Return why no vector that satisfies the strict inequalities is isotropic, if that is so."""
    rank, facets = gram.nrows(), inequalities.nrows()
    if 2 * comb(facets - rank // 2, (rank - 1) // 2) > _MAX_RAYS:
        return None
    cone = Polyhedron(ieqs=[[0, *row] for row in inequalities], backend="ppl")
    rays = [ray.vector() for ray in cone.rays()]
    if not rays or min(inequalities * sum(rays)) <= 0:
        return "None of them satisfies the inequalities."
    if all(ray * gram * ray >= 0 for ray in rays):
        return (
            f"The inequalities put D inside a cone with {len(rays)} rays, none of negative square, "
            "so D^2 > 0."
        )
    return None


def named(curve: Polynomial) -> str:
    """Return a curve for a reader: its equation, unless that is very long."""
    text = str(curve)
    return text if len(text) < 120 else f"a curve of degree {curve.degree()}"


def shown(divisor: DivisorClass) -> str:
    """Return a class for a reader, cut short if there are very many points."""
    text = repr(divisor)
    return text if len(text) <= 400 else f"{text[:380].rsplit(' ', 1)[0]} ..."


class Fibre(NamedTuple):
    """A class written with positive coefficients on invariant curves and orbits of invariant lines."""

    curves: dict[Polynomial, Number]
    lines: dict[Point, Number]


def decomposition(classes: PencilClasses, ray: DivisorClass) -> Fibre | None:
    r"""
    Write a ray as `\sum \alpha_i C_i + \sum \beta_q E_q`, with independent invariant curves and lines.

    If there is a pencil on the ray, the curves and lines that occur make up one fibre, or one Galois
    orbit of fibres. The curves are irreducible over the base field.
    """
    curves = [f for f in classes.invariant if [power for _, power in f.factor()] == [1]]
    curves.sort(key=lambda curve: classes.invariant[curve] ** 2 == 0)
    rows = matrix(
        QQ,
        len(curves),
        classes.gram.nrows(),
        [classes.pairing(classes.invariant[f]) for f in curves],
    )
    chosen, target = rows.pivot_rows(), classes.pairing(ray)
    if rows.stack(target).rank() > len(chosen):
        return None
    solution = rows.matrix_from_rows(chosen).solve_left(target)
    alphas = {curves[i]: alpha for i, alpha in zip(chosen, solution) if alpha}
    rest = ray.vector() - sum(a * classes.invariant[f].vector() for f, a in alphas.items())
    betas: dict[Point, Number] = {}
    for point in classes.configuration.orbits():
        own = rest[1 + classes.configuration.indices(point)[0]]
        betas[point] = own + sum(betas[below] for below in point.proximate_to())
    if min([*alphas.values(), *betas.values()]) < 0:
        return None
    return Fibre(alphas, {point: beta for point, beta in betas.items() if beta})


class Multiple(NamedTuple):
    """A number that `k` must divide if `kT` is the class of a pencil, and the reason."""

    bound: int
    reason: str


def multiple(classes: PencilClasses, ray: DivisorClass) -> Multiple | None:
    r"""
    Bound the multiple of a possible ray that is the class of a pencil, where that can be done.

    If there is a pencil on the ray, then the bound times the ray has two sections or more.
    """
    if ray.genus() == 0:
        return Multiple(1, "Since K.T = -2, the genus formula forces D = T.")
    fibre = decomposition(classes, ray)
    if fibre is None:
        return None
    r = int(lcm([alpha.denominator() for alpha in fibre.curves.values()]))
    terms = " + ".join(f"{alpha}*[{named(curve)}]" for curve, alpha in fibre.curves.items())
    reason = f"Up to invariant exceptional lines T = {terms}, so these curves make up whole fibres."
    dicritical = len(classes.reduction.dicritical_orbits())
    lines = len(classes.configuration.orbits()) - dicritical
    if (len(fibre.curves), len(fibre.lines)) == (dicritical, lines):
        rest = classes.form.degree() + 2 - sum(curve.degree() for curve in fibre.curves)
        bound = r * int(rest // gcd(r * ray.degree(), rest) if rest > 0 else 1)
        theorem = "Theorem 2 of Galindo and Monserrat, applied to Galois orbits of curves"
        return Multiple(bound, f"{reason} By {theorem}, {_dividing(bound)}.")
    if _support(classes, fibre).genus() <= 0:
        simple = (
            "Their union has arithmetic genus at most 0, so it is a tree of rational curves or "
            "several conjugate fibres. Neither can be multiple"
        )
        return Multiple(r, f"{reason} {simple}, so {_dividing(r)}.")
    return None


def _dividing(bound: int) -> str:
    return "k = 1" if bound == 1 else f"k divides {bound}"


def _support(classes: PencilClasses, fibre: Fibre) -> DivisorClass:
    """Return the class of the reduced curve."""
    numbers = (i for point in fibre.lines for i in classes.configuration.indices(point))
    parts = [*map(classes.lattice.strict_exceptional_class, numbers)]
    return classes.lattice.sum(parts + [classes.invariant[curve] for curve in fibre.curves])
