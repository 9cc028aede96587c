"""The figures of Examples 1 to 6 of Galindo and Monserrat, shared by the tests."""

from sage.all import QQ, PolynomialRing, matrix

from sage_foliations import foliations

S = PolynomialRing(QQ, "X, Y, Z")
GENERAL = matrix(QQ, [[1, 2, -1], [3, 1, 1], [-2, 1, 4]])

#: For each example and parameter: the points, the dicritical points and the dicritical divisors.
COUNTS = {
    (1, 0): (10, 10, 2),
    (2, 0): (13, 13, 2),
    (3, 0): (15, 9, 9),
    (4, 0): (23, 19, 1),
    (6, 0): (9, 9, 5),
    (5, 0): (4, 4, 4),
    (5, "5/9"): (5, 4, 2),
    (5, "-861/100"): (15, 14, 2),
    (5, -3): (4, 1, 1),
    (5, 2): (2, 1, 1),
}
PENCILS = {
    1: ("X^2*Z^2 - 2*X^3*Z + X^4 + X*Y*Z^2 - 2*X^2*Y*Z + X^3*Y + Y^4", "(X - Z)^4"),
    2: ("(Y^5 - X*Z^4 + Y*Z^4)^2", "Y^3*Z^7"),
    3: ("X*Z^2 + 3*Y*Z^2 - Y^3", "Y*Z^2 + 3*X*Z^2 - X^3"),
    4: ("Y^5 - X^3*(Y - Z)^2", "(Y - Z)^5"),
    5: ("(X + Z)*(Z - Y)", "Z*(Y - X)"),
    6: ("(X + Y)^2*X^2*Z^2", "(X + Y)^3*Y^3 + X^3*Z^3"),
}


def example(number, a=0, moved=False):
    F = foliations.GalindoMonserrat(number, QQ(a))
    return F.pullback(GENERAL) if moved else F


def is_printed_pencil(integral, number, moved=False):
    """Tell whether the numerator and the denominator span the pencil of the paper."""
    R = integral.rational_function().parent().ring()
    point = (GENERAL if moved else 1) * matrix([*R.gens(), 1]).transpose()
    function = integral.rational_function()
    members = [S(f)(*point.list()) for f in PENCILS[number]]
    members += [function.numerator(), function.denominator()]
    monomials = sorted({m for f in members for m in f.monomials()})
    return matrix([[f.monomial_coefficient(m) for m in monomials] for f in members]).rank() == 2
