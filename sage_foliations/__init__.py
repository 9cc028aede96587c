r"""
First integrals, invariant curves, base points and homogeneous potentials, with proofs.

Everything public is imported from here. The submodules are not part of the interface.
"""

try:
    # Sage's modules import each other in a cycle unless this one comes first.
    import sage.all as _sage  # noqa: F401
except ModuleNotFoundError as error:
    raise ImportError(
        "sage_foliations needs SageMath. Run it with the Python of your Sage (sage -python), or, "
        "in an environment without Sage, run: pip install passagemath-standard"
    ) from error

from .blowup import Configuration
from .catalog import foliations, potentials
from .certificates import verify_certificate
from .errors import CertificateError, InputError, LimitError, ParseError, UndecidedError
from .foliation import Foliation, Foliations
from .integrals.darboux_function import DarbouxFunction
from .integrals.first_integral import FirstIntegral
from .linear_series import BasepointTree, LinearSeries
from .morales_ramis import MoralesRamisTable
from .potential import HomogeneousPotential, HomogeneousPotentials
from .runtime import CrashError
from .surveys import Survey, SurveyRow, survey
from .verdict import Verdict

__version__ = "0.1.0"

__all__ = [
    "BasepointTree",
    "CertificateError",
    "Configuration",
    "CrashError",
    "DarbouxFunction",
    "FirstIntegral",
    "Foliation",
    "Foliations",
    "HomogeneousPotential",
    "HomogeneousPotentials",
    "InputError",
    "LimitError",
    "LinearSeries",
    "MoralesRamisTable",
    "ParseError",
    "Survey",
    "SurveyRow",
    "UndecidedError",
    "Verdict",
    "foliations",
    "potentials",
    "survey",
    "verify_certificate",
]
