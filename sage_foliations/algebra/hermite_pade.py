r"""
The algebraic curve of least degree that a power series satisfies, modulo a prime.

The polynomials `\sum f_j(t) y^j` that vanish modulo `t^\sigma` at a series `y(t)` form a module
over `\GF{p}[t]`, and a basis that is reduced for the total degree holds an element of least degree.
The iteration of Beckermann and Labahn builds one, a term of the series at a time. Its steps are
gathered in blocks, so that the bulk of the work is a few matrix products. For degree `N` that takes
`O(N^5)` operations on `O(N^3)` words, where the kernel of the dense matrix takes `O(N^6)` on `O(N^4)`.

Residues are held in floating point, where every sum that occurs is an integer below `2^{53}`.
"""

from __future__ import annotations

from typing import Any

from .types import Polynomial

Array = Any

#: These bounds keep the floating-point arithmetic exact.
MAX_PRIME = 2**21
MAX_DEGREE = 300

#: A block ends before an entry of its matrix passes this degree.
_BLOCK_DEGREE = 4
#: BLAS keeps a product of this size on one thread. On a busy machine its threads cost ten times more.
_ONE_THREAD = 2**18


def monomial_count(degree: int) -> int:
    """Return the number of monomials in two variables of at most this degree."""
    return (degree + 1) * (degree + 2) // 2


def least_annihilator(series: Polynomial, degree: int, terms: int) -> Array | None:
    r"""
    Return a nonzero `f` of least total degree with `f(t, y(t)) = 0` modulo ``t^terms``.

    OUTPUT: a square array of integers with the coefficient of `t^i y^j` at ``[i, j]``, whose side
    is the total degree plus one; or ``None`` if there is no such `f` up to ``degree``.

    EXAMPLES::

        sage: from sage_foliations.algebra.hermite_pade import least_annihilator
        sage: t = polygen(GF(101)); y = (1 - t).inverse_series_trunc(20)
        sage: least_annihilator(y, 1, 20) is None
        True
        sage: least_annihilator(y, 4, 20).tolist()
        [[1, 100, 0], [0, 1, 0], [0, 0, 0]]
    """
    import numpy

    p = int(series.base_ring().order())
    if p >= MAX_PRIME or degree > MAX_DEGREE:
        raise ValueError("the prime or the degree is too large for exact floating-point products")
    residual = numpy.zeros((degree + 1, terms))
    power = series.parent().one()
    for row in residual:
        row[: power.degree() + 1] = list(map(int, power.list()))
        power = power._mul_trunc_(series, terms)
    degrees = numpy.arange(degree + 1)
    blocks = []
    while residual.shape[1] and len(degrees):
        block, steps = _block(residual, degrees, degree, p)
        # A row past the degree can never again change a row within it.
        kept = degrees <= degree
        block, degrees = block[:, kept], degrees[kept]
        residual = _advance(block, residual, steps, p)
        blocks.append(block)
    if not len(degrees):
        return None
    side = int(degrees.min()) + 1
    row = numpy.zeros((side, len(degrees)))
    row[0, degrees.argmin()] = 1
    for block in reversed(blocks):
        product = numpy.zeros((side, block.shape[2]))
        for k, layer in enumerate(block[:side]):
            _add_product(product[k:], row[: side - k], layer)
        row = _reduce(product, p)
    return row[:, :side].astype(numpy.int64)


def _reduce(array: Array, p: int) -> Array:
    return (array.astype("int64") % p).astype(float)


def _block(residual: Array, degrees: Array, bound: int, p: int) -> tuple[Array, int]:
    """
    Cancel the first columns of ``residual``, and raise ``degrees`` in place.

    Return the coefficients of the polynomial matrix that does so, and the number of columns.
    """
    import numpy

    rows = len(degrees)
    width = min(residual.shape[1], _BLOCK_DEGREE * rows)
    table = numpy.zeros((rows, width + (_BLOCK_DEGREE + 1) * rows))
    table[:, :width] = residual[:, :width]
    table[:, width : width + rows] = numpy.identity(rows)
    end = width + rows
    steps = 0
    while steps < width:
        column = table[:, steps].astype("int64") % p
        pivot = numpy.where(column, degrees, bound + 1).argmin()
        if column[pivot] and degrees[pivot] <= bound:
            row = _reduce(table[pivot, steps:], p)
            if row[-rows:].any():
                break
            factors = column * pow(int(column[pivot]), -1, p) % p
            table[:, steps:end] -= factors.astype(float)[:, None] * row[: end - steps]
            # The pivot row is multiplied by t, in both halves of the table.
            table[pivot, steps + 1 : width] = row[: width - steps - 1]
            table[pivot, width + rows :] = row[width - steps : -rows]
            table[pivot, width : width + rows] = 0
            degrees[pivot] += 1
            if table[pivot, end : end + rows].any():
                end += rows
        steps += 1
    return _reduce(table[:, width:end], p).reshape(rows, -1, rows).swapaxes(0, 1).copy(), steps


def _advance(block: Array, residual: Array, steps: int, p: int) -> Array:
    """Multiply the residual series by ``block``, and drop the ``steps`` terms that are now zero."""
    import numpy

    length = residual.shape[1]
    product = numpy.zeros((block.shape[1], length - steps))
    for k, layer in enumerate(block):
        _add_product(product, layer, residual[:, steps - k : length - k])
    return _reduce(product, p)


def _add_product(total: Array, left: Array, right: Array) -> None:
    chunk = max(8, _ONE_THREAD // max(left.size, 1))
    for start in range(0, right.shape[1], chunk):
        total[:, start : start + chunk] += left @ right[:, start : start + chunk]
