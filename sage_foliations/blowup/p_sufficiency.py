r"""
P-sufficient configurations.

Galindo and Monserrat call a configuration of the plane *P-sufficient* if
`9 \sum m_i^2 > (\sum m_i)^2` for all nonzero real multiplicities `m` that satisfy the proximity
inequalities. The cone of curves is then polyhedral, wherever the points lie.

They state this as the strict copositivity of a matrix, which takes exponential time to test in
general. Here it says that the cone of such `m` makes a wide enough angle with `(1, \dots, 1)`: the
projection of that vector on the cone must be shorter than 3. The projection is a Zariski
decomposition, and is found by a few sparse linear systems.
"""

from __future__ import annotations

from sage.all import QQ, vector

from ..errors import InputError
from .configuration import Configuration


def is_p_sufficient(configuration: Configuration) -> bool:
    """Return whether a configuration of the plane is P-sufficient."""
    if len(configuration.ambient().class_names) != 1:
        raise InputError("P-sufficiency is defined for points of the plane, not of P1 x P1")
    count = configuration.cardinality()
    if count < 9:
        return True
    excesses = configuration.proximity_matrix().transpose().change_ring(QQ)
    ones = projection = vector(QQ, [1] * count)
    while min(excess := excesses * projection) < 0:
        # An inequality that fails or is tight at one step is tight at the end.
        rows = excesses.matrix_from_rows([i for i in range(count) if excess[i] <= 0])
        gram = (rows * rows.transpose()).dense_matrix()
        projection = ones - gram.solve_right(rows * ones) * rows
    return bool(projection * projection < 9)
