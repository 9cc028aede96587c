"""
One object of each public class, with a fact about it that is known independently.

``objects_1.pickle`` holds these as the first release saved them, under Sage 9.5. That file is never
written again: a new class gets a new file.
"""

from sage.all import QQ, PolynomialRing, QuadraticField, Unknown

from sage_foliations import (
    Foliation,
    Foliations,
    HomogeneousPotential,
    LinearSeries,
    MoralesRamisTable,
    UndecidedError,
    potentials,
)

x, y = PolynomialRing(QQ, "x, y").gens()
X, Y, Z = PolynomialRing(QQ, "X, Y, Z").gens()

NODE = "x' = 2x, y' = 3y"
PREDATORS = "x' = x(1 - y), y' = y(x - 2)"
QUADRATURE = "y' = y^2 - x^2/16 + 1/4"
AIRY = "y' = y^2 - x"


def conics():
    """Two conics through the four points (+-i, 0) and (0, +-i), as a tree."""
    return LinearSeries([X**2 + Y**2 + Z**2, X * Y]).basepoint_tree()


def lattice():
    return conics().configuration().picard_lattice()


def sextic():
    """The del Pezzo surface of the cubics through three points."""
    return LinearSeries(
        [X**2 * Y, X**2 * Z, Y**2 * X, Y**2 * Z, Z**2 * X, Z**2 * Y, X * Y * Z]
    ).surface()


def henon_heiles():
    return HomogeneousPotential("q1^2*q2 + 2*q2^3")


def integral_of(equation, kind):
    return lambda H: H.kind() == kind and Foliation(equation).is_first_integral(H)


OBJECTS = {
    "foliations": (lambda: Foliations(QuadraticField(5)), lambda S: S.base_ring().gen() ** 2 == 5),
    "foliation": (
        lambda: Foliation("x' = x^2/y, y' = sqrt(2) x"),
        lambda F: (
            F.degree() == 1
            and F.removed_factor().degree() == 1
            and F.vector_field()[1].lc() ** 2 == 2
        ),
    ),
    "singular point": (
        lambda: Foliation("x' = y, y' = x^2 - 2").singular_points()[0],
        lambda p: p.coordinates()[0] ** 2 == 2 and p.exponents() == (-1, -1),
    ),
    "reduction": (
        lambda: Foliation("x' = x, y' = -y").reduction(),
        lambda R: R.dicritical_configuration().cardinality() == 4,
    ),
    "singularity": (
        lambda: Foliation("x' = x - y, y' = x + y").reduction().singularities()[0],
        lambda s: not s.is_saddle_node() and s.ratio() is None,
    ),
    "true verdict": (
        lambda: Foliation(NODE).decide_first_integral(),
        lambda v: v.verify() and v.witness.degree() == 3 and v.explain(),
    ),
    "unknown verdict": (
        lambda: Foliation(NODE).decide_first_integral(2, algorithm="series"),
        lambda v: v.verify() and v.answer is Unknown and v.excluded_degree == 2,
    ),
    "curve verdict": (
        lambda: Foliation(PREDATORS).decide_invariant_curve(affine=True),
        lambda v: v.verify() and v.witness in (x, y),
    ),
    "potential verdict": (
        lambda: henon_heiles().decide_integrability(),
        lambda v: v.verify() and v.answer is True,
    ),
    "rational integral": (lambda: Foliation(NODE).first_integral(), integral_of(NODE, "rational")),
    "Darboux integral": (
        lambda: Foliation(PREDATORS).first_integral(),
        integral_of(PREDATORS, "Darboux"),
    ),
    "Liouvillian integral": (
        lambda: Foliation(QUADRATURE).first_integral(),
        integral_of(QUADRATURE, "Liouvillian"),
    ),
    "hypergeometric integral": (
        lambda: Foliation(AIRY).first_integral(special_functions=True),
        integral_of(AIRY, "hypergeometric"),
    ),
    "integrating factor": (
        lambda: Foliation("y' = x y + y^3").integrating_factor(),
        lambda R: R.cofactor(Foliation("y' = x y + y^3")) == -x - 3 * y**2,
    ),
    "Darboux polynomials": (
        lambda: Foliation(PREDATORS).darboux_polynomials(3),
        lambda curves: dict(zip(curves, curves.cofactors())) == {x: 1 - y, y: x - 2},
    ),
    "linear series": (lambda: LinearSeries([X * Y, X * Z]), lambda L: L.fixed_part() == X),
    "tree": (conics, lambda T: T.multiplicities() == [1, 1, 1, 1]),
    "configuration": (lambda: conics().configuration(), lambda C: C.cardinality() == 4),
    "point": (lambda: conics().configuration().orbits()[0], lambda p: p.degree() == 2),
    "Picard lattice": (lattice, lambda N: N.canonical_class() * N.canonical_class() == 5),
    "divisor class": (lambda: conics().divisor_class(2), lambda D: D * D == 0 and D.h0() == 2),
    "involution": (
        lambda: lattice().involution(),
        lambda s: s(lattice().exceptional_class(0)) == lattice().exceptional_class(1),
    ),
    "surface": (sextic, lambda S: (S.degree(), S.sectional_genus()) == (6, 1)),
    "Néron-Severi lattice": (lambda: sextic().neron_severi_lattice(), lambda N: N.rank() == 4),
    "exceptional curve": (
        lambda: sextic().exceptional_curves()[0],
        lambda E: E.divisor_class() * E.divisor_class() == -1,
    ),
    "potentials": (lambda: henon_heiles().parent(), lambda S: henon_heiles() in S),
    "potential": (henon_heiles, lambda V: V.eigenvalues() == [1, 15, 15]),
    "Darboux point": (
        lambda: henon_heiles().darboux_points()[0],
        lambda c: c.eigenvalue() in (1, 15),
    ),
    "component": (
        lambda: potentials.toy_family().integrability_conditions()[0],
        lambda C: [f.degree() for f in C.ideal().gens()] == [2],
    ),
    "table": (lambda: MoralesRamisTable(5), lambda E: QQ(27) / 8 in E and QQ(55) / 8 not in E),
    "error": (lambda: UndecidedError("open", found=[x]), lambda error: error.found == (x,)),
}
