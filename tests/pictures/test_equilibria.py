"""Real singular points and their types, against textbook systems and the index theorem."""

import random

import pytest
from sage.all import QQ, RDF, NumberField, QuadraticField, jacobian, polygen

from sage_foliations.algebra.real import complex_embedding, real_polynomials
from sage_foliations.errors import InputError
from sage_foliations.forms.equilibria import (
    finite_equilibria,
    infinite_equilibria,
    infinity_is_at_rest,
)

R = QQ["x,y"]
x, y = R.gens()


def kinds(points):
    table = {(round(p.x, 6), round(p.y, 6)): p.kind for p in points}
    assert len(table) == len(points)
    return table


def test_competing_species():
    assert kinds(finite_equilibria(x * (3 - x - 2 * y), y * (2 - x - y))) == {
        (0, 0): "unstable node",
        (0, 2): "stable node",
        (3, 0): "stable node",
        (1, 1): "saddle",
    }


@pytest.mark.parametrize(
    "damping, kind",
    [
        (0, "centre or weak focus"),
        (QQ(1) / 10**60, "stable focus"),
        (-QQ(1) / 10**60, "unstable focus"),
        (4 - QQ(1) / 10**60, "stable focus"),
        (4, "stable node"),
    ],
)
def test_types_are_exact_at_irrational_points(damping, kind):
    # At x = +-sqrt(2) the eigenvalues solve t^2 + damping t + 4 = 0.
    found = kinds(finite_equilibria(y, 2 * x - x**3 - damping * y * (x**2 - 1)))
    assert found == {(0, 0): "saddle", (1.414214, 0): kind, (-1.414214, 0): kind}


def test_zero_eigenvalues():
    assert kinds(finite_equilibria(x**2, -y)) == {(0, 0): "semi-hyperbolic"}
    assert kinds(finite_equilibria(y, x**2)) == {(0, 0): "degenerate"}


def test_complex_points_are_left_out():
    assert finite_equilibria(x**2 + 1, y) == finite_equilibria(x, y**2 + QQ(1) / 10**40) == []


def test_common_factor_turns_time_and_adds_points():
    assert kinds(finite_equilibria((x - 1) * x, (x - 1) * y)) == {(0, 0): "stable node"}
    point = (x - 1) ** 2 + y**2
    assert kinds(finite_equilibria(point**2 * x, point**2 * y)) == {
        (0, 0): "unstable node",
        (1, 0): "degenerate",
    }


def test_opposite_points_at_infinity():
    # Orbits of (x^2, -y^2) escape along the positive x-axis, and arrive along the negative one.
    found = kinds(infinite_equilibria(x**2, -(y**2)))
    assert (found[1, 0], found[-1, 0]) == ("stable node", "unstable node")
    found = kinds(infinite_equilibria(x, -y))
    assert (found[1, 0], found[-1, 0], found[0, 1]) == ("stable node",) * 2 + ("unstable node",)


def test_radial_leading_terms():
    assert infinity_is_at_rest(x, y) and not infinity_is_at_rest(x, 2 * y)
    assert infinite_equilibria(x, y) == []
    assert set(kinds(infinite_equilibria(x**2, x * y + 1))) == {(0, 1), (0, -1)}


def test_indices_on_the_sphere_sum_to_two(rounds):
    generator = random.Random(1)
    for _ in range(rounds(12)):
        degree = generator.randint(1, 4)
        monomials = ((1 + x + y) ** degree).monomials()
        P, Q = (sum(generator.randint(-999, 999) * m for m in monomials) for _ in range(2))
        finite, infinite = finite_equilibria(P, Q), infinite_equilibria(P, Q)
        assert sum(-1 if p.kind == "saddle" else 1 for p in 2 * finite + infinite) == 2
        for p in finite:
            linear = jacobian([P, Q], [x, y])(RDF(p.x), RDF(p.y)).change_ring(RDF)
            values = [complex(value) for value in linear.eigenvalues()]
            assert p.kind.startswith("stable") == all(value.real < 0 for value in values)
            assert p.kind.endswith("focus") == bool(values[0].imag)


def test_embedding_decides_the_real_points():
    K = NumberField(polygen(QQ) ** 2 - 2, "a")
    u, v = K["u,v"].gens()

    def points(choice):
        field = real_polynomials([u**2 - K.gen(), v], complex_embedding(K, choice))
        return kinds(finite_equilibria(*field))

    assert points(None) == {(1.189207, 0): "unstable node", (-1.189207, 0): "saddle"}
    assert points(min(K.embeddings(RDF), key=lambda e: e(K.gen()))) == {}


def test_real_system_over_a_complex_field():
    K = QuadraticField(-1, "i")
    u, v = K["u,v"].gens()
    field = real_polynomials([u**2 + 1, v], complex_embedding(K))
    assert finite_equilibria(*field) == []
    with pytest.raises(InputError, match="i is not real"):
        real_polynomials([u, K.gen() * v], complex_embedding(K))
