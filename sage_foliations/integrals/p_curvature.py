r"""
The `p`-curvature, which excludes all integrals of degree below `p`.

Suppose that `f/g` is an integral of degree less than `p`, and choose `f` and `g` independent modulo
`p`. The reduced function is not constant, and its degree is too small for a `p`-th power, so its
differential is not zero. Both `v` and `v^p` kill it, hence `v \wedge v^p = 0` modulo `p`. One point
where that fails is therefore a proof. A zero proves nothing, and nothing follows about the degrees
from `p` up: `y^p - px` is an integral.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from ..algebra.encoding import encode_prime
from ..algebra.primes import Prime, primes_of
from ..forms.leaves import ModularLeaves, random_source
from ..forms.one_form import OneForm
from ..runtime import track
from ..verdict import Proof

#: The largest degree that can be excluded; a prime of this size takes about a minute.
MAX_EXCLUDED = 10**6


def _primes(form: OneForm, degree: int) -> Iterator[Prime]:
    """Yield the first prime above ``degree``, then primes ever farther up that depend on the form."""
    source = random_source(form)
    start = degree + 1
    while True:
        prime = next(primes_of(form.field, start, (form.P, form.Q)))
        yield prime
        start = prime.p + 1 + source.randrange(prime.p // 8 + 1)


def exclude_by_curvature(form: OneForm, degree: int, attempts: int) -> Proof | None:
    r"""
    Try to exclude every degree up to ``degree``, with at most ``attempts`` primes.

    EXAMPLES::

        sage: from sage_foliations.forms.one_form import OneForm
        sage: from sage_foliations.integrals.p_curvature import exclude_by_curvature
        sage: R.<x, y> = QQ[]
        sage: exclude_by_curvature(OneForm(R(1), y), 1000, 1).excluded_degree
        1008
        sage: exclude_by_curvature(OneForm(x, 5*y), 1000, 3) is None
        True
    """
    source = random_source(form)
    primes = islice(_primes(form, min(degree, MAX_EXCLUDED)), attempts)
    for prime in track(primes, "p-curvature", total=attempts):
        leaves = ModularLeaves(form, prime)
        point = leaves.regular_point(source)
        value = 0 if point is None or prime.p > 2 * MAX_EXCLUDED else leaves.curvature(point)
        if point is not None and value:
            p = prime.p
            explanation = (
                f"Modulo {p}, the coefficient of t^{p - 1} in the slope of the leaf through {point} "
                f"is {value}, so the {p}-curvature is not zero. A rational first integral of degree "
                f"below {p} would make it zero. Nothing is proved about higher degrees."
            )
            evidence = {"prime": encode_prime(prime), "point": list(point)}
            return Proof("p-curvature", None, explanation, evidence, None, p - 1)
    return None
