r"""
Foliations of the projective plane, as a Sage parent and its elements.

A foliation is a polynomial differential equation up to a factor: its leaves are the orbits of the
system, without their parametrisation by time.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from sage.all import QQ, ZZ, Parent, PolynomialRing, Sets, UniqueRepresentation, latex
from sage.misc.inherit_comparison import InheritComparisonClasscallMetaclass
from sage.structure.element import parent as parent_of

from ..algebra.constants import absolute_field, common_field
from ..algebra.fields import is_number_field
from ..algebra.types import Field, Number, Polynomial
from ..errors import InputError, ParseError
from ..forms.one_form import OneForm
from ..forms.singular_points import SingularPoint, singular_points
from ..parsing.polynomials import generator_value, over_field
from ..runtime import limited
from .arguments import with_matrix
from .conserved import ConservedQuantityMethods
from .constructors import Source, read
from .integrability import IntegrabilityMethods
from .invariance import InvarianceMethods
from .invariant_curves import InvariantCurveMethods
from .portrait import PortraitMethods


class Foliation(
    InvarianceMethods,
    IntegrabilityMethods,
    InvariantCurveMethods,
    ConservedQuantityMethods,
    PortraitMethods,
    metaclass=InheritComparisonClasscallMetaclass,
):
    r"""
    A polynomial differential equation of the plane, as a foliation of the projective plane.

    INPUT: one of the first four.

    - ``equation`` -- an equation of the first order, a system or a 1-form, as text or symbolic
    - ``vector_field`` -- `(P, Q)` for `x' = P`, `y' = Q`; or three homogeneous components
    - ``form`` -- `(a, b)` for `a\,dx + b\,dy`; or `(A, B, C)` with `XA + YB + ZC = 0`
    - ``first_integral`` -- a rational function, whose level curves are the leaves
    - ``values`` -- a dictionary of numbers for the other names in the input
    - ``variables`` -- the variables in order, where the input leaves them open

    Coefficients lie in ``QQ`` or a number field, and a decimal is the fraction that it spells.
    Two foliations are equal if they have the same leaves, whatever their variables are called.

    EXAMPLES::

        sage: from sage_foliations import Foliation
        sage: Foliation("y' = (x + y)/(x - y)")
        Foliation x' = x - y, y' = x + y of degree 1 over Rational Field
        sage: R.<u, v> = QQ[]
        sage: F = Foliation(vector_field=(u, 3*v))
        sage: F == Foliation(form=(3*v, -u)) == Foliation(first_integral=u^3/v)
        True
        sage: F == Foliation("x' = x, y' = a*y", values={"a": 3})
        True
    """

    @staticmethod
    def __classcall_private__(cls: Any, equation: Any = None, **keywords: Any) -> Foliation:
        return _element(_source_of(equation, keywords, QQ))

    if TYPE_CHECKING:  # what a call of the class takes

        def __init__(self, equation: Any = None, **keywords: Any) -> None: ...

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (
            self._form.P,
            self._form.Q,
            self._removed,
            self._projective_ring.variable_names(),
            self._denominator,
        )

    def _source(self) -> Source:
        P, Q = (self._removed * f for f in self.vector_field())
        return Source(P, Q, self._projective_ring.variable_names(), self._denominator)

    def _normal_form(self) -> dict[tuple[int, ...], Number]:
        terms = {(k, *e): c for k, f in enumerate(self.vector_field()) for e, c in f.dict().items()}
        leading = terms[max(terms)]
        return {key: c / leading for key, c in terms.items()}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Foliation):
            return False
        ours, theirs = self._normal_form(), other._normal_form()
        if ours.keys() != theirs.keys():
            return False
        numbers = [QQ(c) if c in QQ else c for key in ours for c in (ours[key], theirs[key])]
        try:
            numbers = common_field(numbers)[1]
        except InputError:  # numbers of unrelated fields
            return False
        return numbers[::2] == numbers[1::2]

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(frozenset(self._normal_form()))

    def _is_short(self) -> bool:
        return sum(f.number_of_terms() for f in self.vector_field()) <= 60

    def _repr_(self) -> str:
        pairs = zip(self._form.ring.gens(), self.vector_field())
        system = " " + ", ".join(f"{x}' = {f}" for x, f in pairs) if self._is_short() else ""
        return f"Foliation{system} of degree {self.degree()} over {self.base_ring()}"

    def _latex_(self) -> str:
        if not self._is_short():
            return rf"\text{{Foliation of degree {self.degree()} over }} {latex(self.base_ring())}"
        pairs = zip(self._form.ring.gens(), self.vector_field())
        return r",\quad ".join(rf"\dot{{{latex(x)}}} = {latex(f)}" for x, f in pairs)

    def degree(self) -> Number:
        r"""
        Return the degree of the foliation: the number of its tangencies with a general line.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = y, y' = x^2").degree(), Foliation("x' = x, y' = y").degree()
            (2, 0)
        """
        return ZZ(self._form.degree())

    def vector_field(self) -> tuple[Polynomial, Polynomial]:
        r"""
        Return the coprime polynomials `(P, Q)` of the system `x' = P`, `y' = Q`.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = x^2, y' = xy + x").vector_field()
            (x, y + 1)
        """
        return self._form.P, self._form.Q

    def removed_factor(self) -> Polynomial:
        r"""
        Return the common factor that was taken out of the components, or 1.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = x^2, y' = xy + x").removed_factor()
            x
        """
        return self._removed

    def form(self) -> tuple[Polynomial, Polynomial]:
        r"""
        Return `(a, b) = (Q, -P)`, for the form `a\,dx + b\,dy`.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = x, y' = 2y").form()
            (2*y, -x)
        """
        return self._form.Q, -self._form.P

    def projective_form(self) -> tuple[Polynomial, ...]:
        r"""
        Return the coprime forms `(A, B, C)` of `A\,dX + B\,dY + C\,dZ`.

        The first affine variable is `X/Z` and the second `Y/Z`. If these have such capital names
        themselves, they keep them.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = x, y' = 2y").projective_form()
            (2*Y*Z, -X*Z, -X*Y)
        """
        return tuple(over_field(f, self._projective_ring) for f in self._form.projective())

    def pullback(self, matrix: Any) -> Foliation:
        r"""
        Return the pullback by the projective map `(X, Y, Z)^t \mapsto M (X, Y, Z)^t`.

        If `f` is an invariant form, then `f(M (X, Y, Z)^t)` is one for the pullback.

        INPUT:

        - ``matrix`` -- the invertible matrix `M`; one of size two acts on `(x, y)`

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: F = Foliation(first_integral="y/x^2")
            sage: F.pullback([[1, 0, 5], [0, 1, 0], [0, 0, 1]]) == Foliation(first_integral="y/(x + 5)^2")
            True
        """
        form, square = with_matrix(self._form, matrix)
        moved = form.pullback(square)
        return _restore(moved.P, moved.Q, moved.ring.one(), self._projective_ring.variable_names())

    def singular_points(
        self, *, time_limit: float | None = None, progress: bool | None = None
    ) -> list[SingularPoint]:
        r"""
        Return the singular points in the projective plane, one for each Galois orbit.

        The affine points come first. ``time_limit`` is in seconds.

        EXAMPLES::

            sage: from sage_foliations import Foliation
            sage: Foliation("x' = x(1 - y), y' = y(x - 1)").singular_points()
            [Singular point (0, 0),
             Singular point (1, 1),
             Singular point (-1 : 1 : 0),
             Singular point (0 : 1 : 0),
             Singular point (1 : 0 : 0)]
        """
        return list(
            limited(lambda: singular_points(self._form), time_limit=time_limit, progress=progress)
        )

    def _test_singular_points(self, **options: Any) -> None:
        """Check the formulas of Darboux and of Baum and Bott."""
        tester, n, points = self._tester(**options), self.degree(), self.singular_points()
        tester.assertEqual(sum(p.degree() * p.milnor_number() for p in points), n * n + n + 1)
        tester.assertEqual(sum(p.baum_bott(conjugates=True) for p in points), (n + 2) ** 2)


class Foliations(UniqueRepresentation, Parent):
    r"""
    The set of foliations of the projective plane over ``QQ`` or a number field.

    Calling it takes the arguments of :class:`Foliation`.

    EXAMPLES::

        sage: from sage_foliations import Foliation, Foliations
        sage: K.<i> = QuadraticField(-1)
        sage: F = Foliations(K)("x' = -y, y' = x"); F.parent()
        Foliations of the projective plane over Number Field in i with defining polynomial x^2 + 1...
        sage: F == Foliation("x dx + y dy")
        True
    """

    Element = Foliation

    @staticmethod
    def __classcall_private__(cls: Any, field: Field = QQ) -> Foliations:
        field = QQ if field is ZZ else field
        if not is_number_field(field):
            kind = InputError if isinstance(field, Parent) else TypeError
            raise kind(f"the coefficients must lie in QQ or a number field, not in {field!r}")
        field = absolute_field(field)
        return super(Foliations, Foliations).__classcall__(cls, field)  # noqa: UP008

    def __init__(self, field: Field) -> None:
        Parent.__init__(self, base=field, category=Sets().Infinite())

    def _repr_(self) -> str:
        return f"Foliations of the projective plane over {self.base_ring()}"

    def _latex_(self) -> str:
        return rf"\mathrm{{Fol}}(\mathbb{{P}}^2_{{{latex(self.base_ring())}}})"

    def __call__(self, equation: Any = None, **keywords: Any) -> Foliation:
        return self._element_constructor_(equation, **keywords)

    def _element_constructor_(self, equation: Any = None, **keywords: Any) -> Foliation:
        if parent_of(equation) is self and not keywords:
            return equation
        source = _source_of(equation, keywords, self.base_ring())
        ring = source.P.parent().change_ring(self.base_ring())
        given = source.P, source.Q, source.P.parent()(source.denominator)
        P, Q, denominator = (over_field(f, ring) for f in given)
        return _element(Source(P, Q, source.projective_names, denominator))

    def _coerce_map_from_(self, other: Any) -> bool:
        return isinstance(other, Foliations) and self.base_ring().has_coerce_map_from(
            other.base_ring()
        )

    def __contains__(self, item: Any) -> bool:
        return isinstance(item, Foliation) and Parent.__contains__(self, item)

    def _an_element_(self) -> Foliation:
        x, y = self.base_ring()["x, y"].gens()
        return self(vector_field=(x * (1 - y), y * (x - self.base_ring().gen())))


def _source_of(equation: Any, keywords: dict[str, Any], field: Field) -> Source:
    if isinstance(equation, Foliation):
        if any(value is not None for value in keywords.values()):
            raise InputError(f"a Foliation is complete as it is, so it takes no {min(keywords)}=")
        return equation._source()
    try:
        return read(equation, keywords)
    except ParseError:
        if not generator_value(field):
            raise
    # An unknown name may be that of the generator of the field.
    values = {**generator_value(field), **(keywords.get("values") or {})}
    return read(equation, {**keywords, "values": values})


def _element(source: Source) -> Foliation:
    form, removed = source.split()
    return _restore(form.P, form.Q, removed, source.homogeneous_names(), source.denominator)


def _restore(
    P: Polynomial,
    Q: Polynomial,
    removed: Polynomial,
    names: tuple[str, ...],
    denominator: Polynomial = 1,
) -> Foliation:
    """Build a foliation from coprime components. Pickles call this function by name."""
    space = Foliations(P.base_ring())
    return space.element_class(
        space, OneForm(P, Q), removed, PolynomialRing(P.base_ring(), names), P.parent()(denominator)
    )
