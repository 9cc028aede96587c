"""
Conserved quantities: this package beside Maxima's ``desolve`` and SymPy's ``dsolve``.

All three get the same equations and the same limit on CPU time, with their libraries loaded. Each
must produce a formula, and one numerical check, which shares no code with the package, judges all
the formulas. Truncated power series and solutions without a free constant do not count.
"""

from __future__ import annotations

import signal
from functools import partial
from statistics import median

from sage.all import QQ, SR, desolve, function, integrate, parent

from benchmark.harness import measured, table
from sage_foliations import Foliation
from sage_foliations.runtime import CrashError

R = QQ["x, y"]

#: Equations of Kamke's list, for a run without a case file.
_KAMKE = {
    "1.17": ("1", "y^2 + 3*y - 4"),
    "1.41": ("1", "-2*x*y^3 - 3*y^2"),
    "1.95": ("x", "-x^2 - y^2"),
    "1.133": ("x^2", "x - y"),
    "1.157": ("x^2 - 1", "4*x*y - 2*y^2 - 2"),
    "1.222": ("x + 2*y + 7", "-2*x + y - 4"),
    "1.254": ("x^2*y - 2*x", "-x^2*y^3 - x*y^2 + 2*y"),
    "1.329": ("2*x^5 + 3*x*y", "-5*x^4*y - 7*y^2"),
}
_HIGH_DEGREE = [
    _KAMKE["1.329"],
    (
        "315*x^7 + 477*x^6*y - 113*x^5*y^2 + 301*x^4*y^3 - 300*x^3*y^4 - 192*x^2*y^5"
        " + 128*x*y^6 - 16*y^7",
        "2619*x^6*y - 99*x^5*y^2 - 3249*x^4*y^3 + 1085*x^3*y^4 + 596*x^2*y^5 - 416*x*y^6 + 64*y^7",
    ),
]


def ours(P, Q, special_functions=False):
    """Return the general solution as a list of SymPy expressions that vanish on it."""
    integral = Foliation(vector_field=(P, Q)).first_integral(special_functions=special_functions)
    return [] if integral is None else [(integral.expression() - SR.var("C"))._sympy_()]


def by_maxima(P, Q):
    x, y = SR.var("x, y")
    unknown = function("f")(x)
    equation = unknown.diff(x) == (SR(Q) / SR(P)).subs({y: unknown})
    found = desolve(equation, unknown, contrib_ode=True)
    solutions = [s for s in (found if isinstance(found, list) else [found]) if parent(s) is SR]
    sides = [s.lhs() - s.rhs() if s.is_relational() else unknown - s for s in solutions]
    return [side._sympy_() for side in sides]


def by_sympy(P, Q):
    import sympy

    x, y = sympy.symbols("x y")
    unknown = sympy.Function("f")(x)
    found = sympy.dsolve(unknown.diff(x) - (SR(Q) / SR(P))._sympy_().subs(y, unknown), unknown)
    return [s.lhs - s.rhs for s in (found if isinstance(found, list) else [found])]


PEERS = {"Maxima": by_maxima, "SymPy": by_sympy}
SOLVERS = {
    "sage_foliations": ours,
    "with special_functions": partial(ours, special_functions=True),
    **PEERS,
}


def _in_sympy_terms(G):
    """Rewrite the hypergeometric functions of Sage and Maxima, and their derivatives, which start with d."""
    import sympy

    hyper, z = sympy.hyper, sympy.Dummy()
    known = {
        "kummer_m": lambda a, b: hyper([a], [b], z),
        "kummer_u": lambda a, b: z**-a * hyper([a, a - b + 1], [], -1 / z),
        "gauss_a": lambda a, b, c: hyper([a, b], [c], z),
        "gauss_b": lambda a, b, c: hyper([a, b], [a + b - c + 1], 1 - z),
    }
    known.update(hypergeometric_M=known["kummer_m"], hypergeometric_U=known["kummer_u"])
    changes = {}
    for term in G.atoms(sympy.Function):
        name, (*parameters, argument) = type(term).__name__, term.args
        order = int(name.startswith("d"))
        if name[order:] in known:
            changes[term] = known[name[order:]](*parameters).diff(z, order).subs(z, argument)
    return G.xreplace(changes)


def _numerical(expressions, symbols):
    """Compile expressions. At one point, an indefinite integral may be given any value."""
    import sympy

    integrals = sorted(sympy.Tuple(*expressions).atoms(sympy.Integral), key=str)
    free = [term for term in integrals if len(term.limits[0]) < 3]
    values = {term: sympy.Rational(3 + k, 7) for k, term in enumerate(free)}
    return [sympy.lambdify(symbols, e.xreplace(values), "mpmath") for e in expressions]


def is_general_solution(G, P, Q) -> bool:
    """Return whether `G(x, y, C) = 0` is tangent to the field at three of its points, to 15 digits."""
    import mpmath
    import sympy

    x, y = sympy.symbols("x y")
    G = _in_sympy_terms(G.subs(sympy.Function("f")(x), y))
    constants = G.free_symbols - {x, y}
    if len(constants) != 1 or G.has(sympy.Order):
        return False
    C, (P, Q) = constants.pop(), (SR(f)._sympy_() for f in (P, Q))
    value, along_x, along_y = _numerical([G, P * G.diff(x), Q * G.diff(y)], (x, y, C))
    good = 0
    with mpmath.workdps(30):
        for k in range(8):
            a, b, c = (mpmath.mpc(0.3 + 0.23 * k + j / 3, 0.11 + 0.07 * j) for j in range(3))
            try:
                if G.diff(C).free_symbols:
                    a, b, c = _onto(value, a, b, c)
                else:
                    c -= value(a, b, c) / complex(G.diff(C))
                u, v = along_x(a, b, c), along_y(a, b, c)
            except (ValueError, ArithmeticError, TypeError):
                continue
            good += bool(u) and abs(u + v) < 1e-15 * abs(u)
            if good == 3:
                return True
    return False


def _onto(value, a, b, c):
    """Move `y`, or else `C`, until the point is on the solution."""
    import mpmath

    try:
        return a, mpmath.findroot(lambda t: value(a, t, c), b), c
    except (ValueError, ArithmeticError):
        return a, b, mpmath.findroot(lambda t: value(a, b, t), c)


def attempt(solver, P, Q, limit: float):
    """Return the CPU time of a solver and its formulas; none if it fails or passes the limit."""

    def work():
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_PROF, limit)
        try:
            return solver(P, Q)
        except Exception:  # the peers say "not solved" with many kinds of exception
            return []
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)

    try:
        run = measured(work, time_limit=40 * limit)
    except CrashError:
        return limit, []
    return min(run.cpu, limit), (run.value if run.cpu <= limit else None) or []


def checked(formulas, P, Q) -> bool:
    """Return whether one of the formulas passes the check."""

    def work():
        for G in formulas:
            try:
                if is_general_solution(G, P, Q):
                    return True
            except Exception:  # a formula that cannot be evaluated is not checked
                continue
        return False

    return bool(formulas) and bool(measured(work, time_limit=120).value)


def warm_up() -> None:
    """Load the libraries here, so that no child is charged for it."""
    integrate(SR.var("x"), SR.var("x"))
    for solver in SOLVERS.values():
        solver(R("x"), R("x + y"))
        solver(R("x"), R("x + 3*y"))


def report(results, limit: float) -> None:
    """Print the counts. ``results`` has, for each solver and equation, the time, a formula and its check."""
    solved = {name: {key for key, row in rows.items() if row[2]} for name, rows in results.items()}
    rows = [
        [name, sum(row[1] for row in own.values()), len(solved[name])]
        + [median(row[0] for row in own.values()), max(row[0] for row in own.values())]
        for name, own in results.items()
    ]
    peers = set().union(*(solved[name] for name in results if name in PEERS))
    if peers:
        rows.append(["Maxima or SymPy", None, len(peers), None, None])
    title = (
        f"First integrals of {len(results['sage_foliations'])} equations of Kamke, {limit:g} s each"
    )
    table(title, ["solver", "formulas", "checked", "median s", "slowest s"], rows)
    for words, keys in (
        ("a peer only", peers - solved["with special_functions"]),
        ("special functions", solved["with special_functions"] - solved["sage_foliations"]),
        ("sage_foliations only", solved["with special_functions"] - peers),
    ):
        print(f"\nSolved by {words}: {', '.join(sorted(keys)) or 'none'}")


def _high_degrees() -> None:
    def decide(P, Q):
        verdict = Foliation(vector_field=(R(P), R(Q))).decide_first_integral()
        return verdict.verify() and verdict.witness.degree()

    runs = [measured(lambda field=field: decide(*field)) for field in _HIGH_DEGREE]
    table("Products, decided and verified", ["degree", "s"], [[r.value, r.cpu] for r in runs])


def run(options) -> None:
    rows = [row for row in options.cases("id", "P", "Q") if row["id"].startswith("kamke")]
    fields = {row["id"].split("-")[1]: (row["P"], row["Q"]) for row in rows} or _KAMKE
    limit = 10 if options.long else 3
    warm_up()
    results = {}
    for name, solver in SOLVERS.items():
        if options.peers or name not in PEERS:
            results[name] = {}
            for key, (P, Q) in fields.items():
                seconds, formulas = attempt(solver, R(P), R(Q), limit)
                results[name][key] = seconds, bool(formulas), checked(formulas, R(P), R(Q))
    report(results, limit)
    _high_degrees()
