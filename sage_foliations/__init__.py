r"""
First integrals, invariant curves, base points and homogeneous potentials, with proofs.

Everything public is imported from here. The submodules are not part of the interface.
"""

from __future__ import annotations

from importlib import import_module as _import_module
from typing import Any as _Any

try:
    # Sage's modules import each other in a cycle unless this one comes first.
    import sage.all as _sage  # noqa: F401
except ModuleNotFoundError as error:
    raise ImportError(
        "sage_foliations needs SageMath. Run it with the Python of your Sage (sage -python), or, "
        "in an environment without Sage, run: pip install passagemath-standard"
    ) from error

__version__ = "0.1.0"

_HOMES = {
    "BasepointTree": "linear_series",
    "CertificateError": "errors",
    "Configuration": "blowup",
    "DarbouxFunction": "integrals.darboux_function",
    "FirstIntegral": "integrals.first_integral",
    "Foliation": "foliation",
    "Foliations": "foliation",
    "HomogeneousPotential": "potential",
    "HomogeneousPotentials": "potential",
    "InputError": "errors",
    "LimitError": "errors",
    "LinearSeries": "linear_series",
    "MoralesRamisTable": "morales_ramis",
    "ParseError": "errors",
    "Survey": "surveys",
    "SurveyRow": "surveys",
    "UndecidedError": "errors",
    "Verdict": "verdict",
    "foliations": "catalog.foliations",
    "potentials": "catalog.potentials",
    "survey": "surveys",
    "verify_certificate": "certificates",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> _Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = _import_module(f"{__name__}.{_HOMES[name]}")
    return home if _HOMES[name] == f"catalog.{name}" else getattr(home, name)
