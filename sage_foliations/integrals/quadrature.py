r"""
From an integrating factor to a first integral.

Let `R\omega` be closed, where `\omega = Q\,dx - P\,dy`. Often there is a rational function `u` with
`(Ru)_y = -RP`, which linear algebra over `K(x)` finds. Then `R\omega - d(Ru)` is a form `r(x)\,dx`,
and `H = Ru + \int r(x)\,dx`. Linear, Bernoulli and Riccati equations are of this kind, and
Hermite's reduction then takes the multiple poles out of `r`. Otherwise `R\omega` is integrated in one variable after the other, or along two segments from a base point.

Maxima is asked for closed forms, in a child process and for a limited time. Its answer is used only
if its derivative simplifies to the integrand and agrees with it numerically, which excludes a wrong
branch of a root. It must also be real if the integrand is.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from importlib import import_module
from itertools import count, product

from sage.all import CC, QQ, SR, I, erf, erfi, integrate, matrix, prod, vector

from ..algebra.radicals import complex_value, is_real, place, symbolic
from ..algebra.relations import relations
from ..algebra.types import Expression, Number, Polynomial, RationalFunction
from ..forms.one_form import OneForm
from ..runtime import CrashError, limited
from .darboux_function import DarbouxFunction, factored

#: The most unknown coefficients of `u` over `K(x)`.
_MAX_UNKNOWNS = 60
#: Loading Maxima may take this long.
_LOADING_SECONDS = 5


def _solve_in(
    variable: Polynomial, slope: RationalFunction, target: Polynomial
) -> RationalFunction:
    """Return `u`, polynomial in ``variable``, with `u' + su` equal to ``target``; or ``None``."""
    ring = target.parent()
    index = ring.gens().index(variable)
    other = ring.gen(1 - index)
    a, b = ring(slope.numerator()), ring(slope.denominator())
    powers = [variable**j for j in range(min(target.degree(variable) + 2, _MAX_UNKNOWNS))]
    columns = [b * u.derivative(variable) + a * u for u in powers] + [b * target]
    line = ring.base_ring()["t"]
    rows = [
        [line({e[1 - index]: c for e, c in f.dict().items() if e[index] == j}) for f in columns]
        for j in range(max(f.degree(variable) for f in columns) + 1)
    ]
    system = matrix(line.fraction_field(), len(rows), len(columns), rows)
    try:
        solution = system[:, :-1].solve_right(vector(system.column(-1)))
    except ValueError:
        return None
    terms = (u * c.numerator()(other) / c.denominator()(other) for u, c in zip(powers, solution))
    return sum(terms, ring.fraction_field().zero())


def _times(factor: DarbouxFunction, u: RationalFunction) -> Expression:
    """Return `Ru`, with common factors cancelled."""
    if not u:
        return SR.zero()
    unit, powers = factored(factor._ring, u)
    return symbolic(factor._ring(unit)) * factor._times(powers).expression()


def _size(function: RationalFunction) -> int:
    return int(function.numerator().degree() + function.denominator().degree())


def _hermite_reduction(
    z: Polynomial, slope: RationalFunction, r: RationalFunction
) -> RationalFunction:
    """Return `s(z)` for which `Er - (Es)'` has few poles and a low degree, where `E'/E` is ``slope``."""
    ring = z.parent()
    c, d = ring(slope.denominator()), ring(r.denominator())
    b = d.gcd(d.derivative(z))
    top = max(b.degree(), b.degree() + ring(r.numerator()).degree() - d.degree() + 1)
    if top > _MAX_UNKNOWNS:
        return ring.zero()
    exact = [ring.fraction_field()(z**i, b) for i in range(top + 1)]
    spare = [z**i for i in range(ring(slope.numerator()).degree() + 2)]
    spare += [z**i / c for i in range(c.degree())]
    columns = [s.derivative(z) + slope * s for s in exact] + spare + [r]
    found = relations([ring(f * (b * c * d)) for f in columns])
    if not found or len(columns) - 1 not in found[-1]:
        return ring.zero()
    s = -sum((found[-1].get(i, 0) * s for i, s in enumerate(exact)), ring.zero())
    return s if _size(r - s.derivative(z) - slope * s) < _size(r) else ring.zero()


def _separated(form: OneForm, factor: DarbouxFunction) -> tuple[Expression, ...] | None:
    r"""Return `Ru`, `r` and its variable `z`, with `R\omega = d(Ru) + r(z)\,dz`, if they are found."""
    gens, gradient, omega = form.ring.gens(), factor._gradient(), (form.Q, -form.P)
    fractions = form.ring.fraction_field()
    for i in (1, 0):
        # Where r is not zero, R is a function E of z alone, divided by a rational function N.
        z, mixed = gens[1 - i], [(f, -e) for f, e in factor._powers if f.degree(gens[i])]
        E = factor._times(mixed)
        if E._gradient()[i] or not DarbouxFunction(form.ring, mixed)._is_rational():
            continue
        u = _solve_in(gens[i], gradient[i], omega[i])
        if u is not None:
            N, slope = (
                prod((fractions(f) ** int(e) for f, e in mixed), fractions(1)),
                E._gradient()[1 - i],
            )
            r = (omega[1 - i] - u.derivative(z) - gradient[1 - i] * u) / N
            s = _hermite_reduction(z, slope, r)
            rest = r - s.derivative(z) - slope * s
            return _times(factor, u + N * s), _times(E, rest), SR.var(str(z))
    return None


def _agree(first: Expression, second: Expression) -> bool:
    """Return whether two expressions are equal by simplification, and numerically at real points."""
    names = sorted({*first.variables(), *second.variables()}, key=str)
    for values in ((QQ(37) / 101, QQ(59) / 97), (QQ(317) / 103, QQ(131) / 89)):
        a, b = (CC(f.subs(dict(zip(names, values))).n(100)) for f in (first, second))
        if not abs(a - b) <= 1e-9 * (abs(a) + abs(b)) + 1e-20:
            return False
    difference = first - second
    if difference.simplify_rational().is_trivial_zero():
        return True
    return difference.canonicalize_radical().simplify_full().is_trivial_zero()


def _antiderivative(integrand: Expression, variable: Expression) -> Expression:
    """Return Maxima's answer, or raise ``ValueError`` if it is not a formula to write down."""
    result = SR(integrate(integrand, variable, algorithm="maxima"))
    for term in result.find(erf(SR.wild())):
        if "I" in str(term):
            result = result.subs({term: I * erfi((term.operands()[0] / I).expand())})
    unwanted = ["integrate", "abs(", "sgn(", "(-1)^"] + ["I"] * ("I" not in str(integrand))
    if any(word in str(result) for word in unwanted):
        raise ValueError("no closed form")
    return result


def _closed_form(differential: dict[Expression, Expression]) -> Expression | None:
    """Integrate a closed form in one variable after the other, and check the result."""
    try:
        total = SR.zero()
        for variable, coefficient in differential.items():
            rest = coefficient - total.derivative(variable)
            total += _antiderivative(rest.simplify_full() if total.variables() else rest, variable)
        exact = all(_agree(total.derivative(z), c) for z, c in differential.items())
    except (ValueError, TypeError, RuntimeError, ArithmeticError):
        return None
    return total if exact else None


def _attempt(search: Callable[[], Expression | None], seconds: float | None) -> Expression | None:
    if seconds is not None and seconds >= _LOADING_SECONDS:
        import_module("sage.interfaces.maxima_lib")  # once here, instead of once in each child
    try:
        return limited(search, time_limit=seconds, progress=False, on_timeout=lambda _: None)
    except CrashError:
        return None


def _small_points() -> Iterator[tuple[int, ...]]:
    for size in count():
        values = sorted(range(-size, size + 1), key=lambda c: (abs(c), -c))
        yield from (p for p in product(values, repeat=2) if max(map(abs, p)) == size)


def _base_point(factor: DarbouxFunction) -> tuple[Number, ...]:
    """Return a small point off the curves of the factor; if possible, one where its bases are positive."""
    root = place(factor._field)
    bases = [f for f, _ in factor._powers]
    curves = [*bases, *(o.member for o in factor._orbits), factor._fraction()[1]]
    regular = (point for point in _small_points() if all(f(*point) for f in curves))
    points = [next(regular) for _ in range(40 if is_real(root) else 1)]
    return max(points, key=lambda p: sum(complex_value(f(*p), root).real() > 0 for f in bases))


def quadrature(form: OneForm, factor: DarbouxFunction, seconds: float | None) -> Expression:
    r"""Return `H` with `dH = R\,(Q\,dx - P\,dy)`. Maxima gets at most ``seconds``."""
    separated = _separated(form, factor)
    if separated is not None:
        known, rest, z = separated
        closed = _attempt(lambda: _closed_form({z: rest}), seconds)
        return known + (integrate(rest, z, hold=True) if closed is None else closed)
    x, y = map(SR.var, form.ring.variable_names())
    H_x, H_y = (_times(factor, form.ring.fraction_field()(f)) for f in (form.Q, -form.P))
    orders = [{y: H_y, x: H_x}, {x: H_x, y: H_y}]
    closed = _attempt(
        lambda: next((H for H in map(_closed_form, orders) if H is not None), None), seconds
    )
    if closed is not None:
        return closed
    t = SR.var(next(name for name in "tsu" if name not in form.ring.variable_names()))
    a, b = _base_point(factor)
    segments = [(H_x.subs({y: b}).subs({x: t}), a, x), (H_y.subs({y: t}), b, y)]
    return sum(
        integrate(f, t, low, high, hold=True)
        for f, low, high in segments
        if not f.is_trivial_zero()
    )
