r"""
P-sufficient configurations.

Galindo and Monserrat call a configuration of the plane *P-sufficient* if
`9 \sum m_i^2 > (\sum m_i)^2` for all nonzero real multiplicities `m` that satisfy the proximity
inequalities. The cone of curves is then polyhedral, wherever the points lie.

They state this as the strict copositivity of a matrix, which takes exponential time to test in
general. Here it says that the cone of such `m` makes a wide enough angle with `(1, \dots, 1)`: the
projection of that vector on the cone must be shorter than 3. The projection is a Zariski
decomposition, and is found by a few linear systems on the tree of the exceptional lines.
"""

from __future__ import annotations

from sage.all import QQ, vector

from ..algebra.types import Number
from ..errors import InputError
from .configuration import Configuration


def is_p_sufficient(configuration: Configuration) -> bool:
    """Return whether a configuration of the plane is P-sufficient."""
    if len(configuration.ambient().class_names) != 1:
        raise InputError("P-sufficiency is defined for points of the plane, not of P1 x P1")
    count = configuration.cardinality()
    if count < 9:
        return True
    lines = configuration.proximity_matrix().transpose().change_ring(QQ)
    products = _intersections(configuration)
    degrees = lines * vector(QQ, [1] * count)
    projection = vector(QQ, [1] * count)
    while min(excess := lines * projection) < 0:
        # An inequality that fails or is tight at one step is tight at the end.
        weights = _solve_on_forest(
            products, {i: degrees[i] for i in range(count) if excess[i] <= 0}
        )
        projection = (
            vector(QQ, [1] * count) - vector(QQ, [weights.get(i, 0) for i in range(count)]) * lines
        )
    return bool(projection * projection < 9)


def _intersections(configuration: Configuration) -> list[dict[int, int]]:
    """Return the nonzero intersection numbers of the strict exceptional lines, with signs reversed."""
    products: list[dict[int, int]] = []
    for i in range(configuration.cardinality()):
        below = configuration.proximate_points(i)
        products.append({i: 1, **dict.fromkeys(below, -1)})
        for j in below:
            products[j][j] += 1
            products[j][i] = -1
        if len(below) == 2:
            del products[below[0]][below[1]], products[below[1]][below[0]]
    return products


def _solve_on_forest(
    products: list[dict[int, int]], targets: dict[int, Number]
) -> dict[int, Number]:
    """Solve the system on the indices of ``targets``, by eliminating the leaves of its graph."""
    parents: dict[int, int | None] = {}
    for root in targets:
        stack: list[tuple[int, int | None]] = [] if root in parents else [(root, None)]
        while stack:
            i, parents[i] = stack.pop()
            stack += [(j, i) for j in products[i] if j in targets and j not in parents]
    pivots, right = {i: QQ(products[i][i]) for i in targets}, dict(targets)
    for i, parent in reversed(parents.items()):
        if parent is not None:
            pivots[parent] -= 1 / pivots[i]
            right[parent] += right[i] / pivots[i]
    solution: dict[int, Number] = {}
    for i, parent in parents.items():
        solution[i] = (right[i] + (0 if parent is None else solution[parent])) / pivots[i]
    return solution
