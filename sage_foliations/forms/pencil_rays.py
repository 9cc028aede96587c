r"""
From the conditions on the class of a pencil to finitely many classes.

The equations of :class:`~sage_foliations.forms.pencil_classes.PencilClasses` define a sublattice.
By the Hodge index theorem the intersection form on it is negative definite, semidefinite with a
kernel of rank one, or has exactly one positive square. So the class `D`, of square zero, does not
exist in the first case and lies on a known ray in the second. In the third, the rank or the
inequalities may still settle the matter.

On a ray with the primitive class `T`, it remains to bound the multiple `D = kT`. Proposition 2 and
Theorem 2 of Galindo and Monserrat do that in two cases.
"""

from __future__ import annotations

from math import comb
from typing import NamedTuple

from sage.all import QQ, ZZ, Polyhedron, gcd, lcm, matrix, vector

from ..algebra.types import Matrix, Number, Polynomial, Vector
from ..blowup.divisor_class import DivisorClass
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


def shown(divisor: DivisorClass) -> str:
    """Return a class for a reader, cut short if there are very many points."""
    text = repr(divisor)
    return text if len(text) <= 400 else f"{text[:380].rsplit(' ', 1)[0]} ..."


def decomposition(
    classes: PencilClasses, divisor: DivisorClass, curves: list[Polynomial]
) -> tuple[Vector, list[Number]] | None:
    r"""
    Write a class as `\sum \alpha_i C_i + \sum \beta_q E_q`, with invariant curves and lines.

    Return the `\alpha_i`, and the `\beta_q` for each orbit of invariant exceptional lines; or
    ``None`` if there is not exactly one way.
    """
    strict = [classes.invariant[curve] for curve in curves]
    rows = matrix(QQ, [classes.pairing(curve) for curve in strict])
    target = classes.pairing(divisor)
    if not curves or not len(curves) == rows.rank() == rows.stack(target).rank():
        return None
    alphas = rows.solve_left(target)
    rest = divisor.vector() - sum(a * curve.vector() for a, curve in zip(alphas, strict))
    betas: dict[object, Number] = {}
    for point in classes.configuration.orbits():
        own = rest[1 + classes.configuration.indices(point)[0]]
        betas[point] = own + sum(betas[below] for below in point.proximate_to())
    dicritical = set(classes.reduction.dicritical_orbits())
    return alphas, [beta for point, beta in betas.items() if point not in dicritical]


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
    negative = [curve for curve, strict in classes.invariant.items() if strict * strict < 0]
    curves = negative or list(classes.invariant)[:1]
    if len(curves) != classes.gram.nrows() - 1:
        return None
    if any(sum(power for _, power in curve.factor()) > 1 for curve in curves):
        return None
    parts = decomposition(classes, ray, curves)
    if parts is None or min([*parts[0], *parts[1]]) <= 0:
        return None
    # The curves make up one member of the pencil, or conjugate members, and no other is reducible.
    # If this member is an m-th power, then m > 1 leaves room for one more multiple member only.
    r = lcm([alpha.denominator() for alpha in parts[0]])
    rest = classes.form.degree() + 2 - sum(curve.degree() for curve in curves)
    bound = r * (rest // gcd(r * ray.degree(), rest) if rest > 0 else 1)
    reason = (
        f"T is a positive combination of all the invariant lines and curves, the latter with the "
        f"coefficients {list(parts[0])}. By Theorem 2 of Galindo and Monserrat, k divides {bound}."
    )
    return Multiple(int(bound), reason)
