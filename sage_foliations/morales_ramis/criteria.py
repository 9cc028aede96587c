r"""
The obstructions to the integrability of one potential, and the decision that uses them.

Each criterion looks at the variational equations along a straight-line orbit. By the theorem of
Morales, Ramis and Simó, their Galois groups are virtually abelian if a second rational integral
exists. None of them applies in the degrees `-2`, `0` and `2`.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.encoding import encode_polynomial
from ..algebra.types import Polynomial, RationalFunction
from ..polar.angular import Potential, lines_of
from ..polar.brackets import as_fraction, is_second_integral
from ..polar.spectrum import EXCEPTIONAL_DEGREES, in_table, rigid_period
from ..runtime import record_partial, track
from ..verdict import Proof
from .second_integrals import Generators

_DERIVED = "This form of the criterion is derived in the manual; it is not a printed theorem."


def _named(line: Polynomial) -> str:
    text = str(line * line.denominator())
    if len(text) > 200:
        return f"the {line.degree()} conjugate lines given in the certificate"
    return f"the line{'s' if line.degree() > 1 else ''} {text} = 0"


def _obstruction(method: str, line: Polynomial, explanation: str) -> Proof:
    return Proof(method, False, explanation, {"line": encode_polynomial(line)})


def _first_order(potential: Potential) -> Iterator[Proof]:
    k = potential.k
    for line, _ in potential.darboux_lines:
        value = potential.rational_eigenvalue(line)
        if value is None or not in_table(k, value):
            eigenvalue = "an irrational eigenvalue" if value is None else f"the eigenvalue {value}"
            usual = "" if value is None else f" (that is {value / k} if grad V(c) = c)"
            yield _obstruction(
                "morales_ramis_table",
                line,
                f"At a Darboux point c on {_named(line)}, with grad V(c) = {k}*c, the Hessian "
                f"matrix has {eigenvalue}{usual}. It is not in the Morales-Ramis table of degree "
                f"{k}, so there is no second rational integral.",
            )
    for line, order in potential.darboux_lines:
        if order > 1:
            yield _obstruction(
                "multiple_darboux_point",
                line,
                f"A Darboux point on {_named(line)} has multiplicity {order}: its eigenvalue is the "
                f"degree {k}. By Combot's theorem an integrable potential with a multiple Darboux "
                "point is invariant under rotation, and this one is not.",
            )


def _double_zeros(potential: Potential) -> Iterator[Proof]:
    for line, order in lines_of(potential.numerator):
        if order == 2 and not potential.is_isotropic(line):
            yield _obstruction(
                "double_zero",
                line,
                f"Double zero criterion: the potential vanishes to order exactly 2 on {_named(line)}, "
                "an improper Darboux point. Motion there is uniform, and its normal variational "
                f"equation is Bessel's of order 1/{abs(potential.k)}, with Galois group SL2. So "
                f"there is no second rational integral. {_DERIVED}",
            )


def _jordan_blocks(potential: Potential) -> Iterator[Proof]:
    k = potential.k
    for line, _ in lines_of(potential.circle):
        if k != 1 and potential.has_jordan_block(line):
            yield _obstruction(
                "jordan_block",
                line,
                f"Jordan block criterion: at an isotropic Darboux point on {_named(line)} the "
                f"Hessian matrix has the double eigenvalue {k * (k - 1)} and is not diagonalisable. "
                "The variational equation is then not virtually abelian, so there is no second "
                f"rational integral. {_DERIVED}",
            )


def _second_order(potential: Potential) -> Iterator[Proof]:
    for line, _ in potential.darboux_lines:
        value = potential.rational_eigenvalue(line)
        if value is None or not rigid_period(potential.k, value):
            continue
        if potential.has_third_derivative(line):
            yield _obstruction(
                "second_order",
                line,
                f"Second order criterion: a Darboux point on {_named(line)} has the eigenvalue "
                f"{value}, at which the period of the second variational equation is not zero. An "
                "integrable potential then has a zero third normal derivative there, and this "
                f"one has not. So there is no second rational integral. {_DERIVED}",
            )


def obstructions(potential: Potential, extra: bool) -> Iterator[Proof]:
    """Yield the proofs of non-integrability from the table, and with ``extra`` from the other criteria."""
    if potential.k in EXCEPTIONAL_DEGREES or not potential.numerator:
        return
    yield from _first_order(potential)
    if extra:
        yield from _double_zeros(potential)
        yield from _jordan_blocks(potential)
        yield from _second_order(potential)


def _integrable(m: int, integral: RationalFunction) -> Proof:
    explanation = (
        f"The witness has degree {m} in the momenta. Its Poisson bracket with the Hamiltonian is "
        "zero, and the differentials of the two are independent."
    )
    return Proof("second_integral", True, explanation, witness=integral, excluded_degree=m - 1)


def undecided(potential: Potential, degree: int) -> Proof:
    """Return what is known if no criterion applies, and the search failed up to ``degree``."""
    if potential.k in EXCEPTIONAL_DEGREES:
        tests = f"The Morales-Ramis table says nothing in degree {potential.k}."
    else:
        tests = "The potential passes every criterion, which does not prove it integrable."
    search = (
        f" By linear algebra, the integrals that are polynomials of degree at most {degree} in the "
        "momenta are polynomials in the Hamiltonian."
    )
    return Proof("linear_algebra", None, tests + search * bool(degree), excluded_degree=degree)


def decide(potential: Potential, max_degree: int) -> Proof:
    """Look for an obstruction, and then for an integral of at most this degree in the momenta."""
    for proof in obstructions(potential, extra=True):
        return proof
    if potential.k == -2:
        max_degree = max(max_degree, 2)
    generators = Generators(potential)
    for m in track(range(1, max_degree + 1), "degree in the momenta"):
        record_partial(undecided(potential, m - 1))
        for integral in generators.of_degree(m):
            if not is_second_integral(potential, *as_fraction(integral)):
                raise ArithmeticError(f"{integral} solves the system but is no second integral")
            return _integrable(m, integral)
    return undecided(potential, max_degree)
