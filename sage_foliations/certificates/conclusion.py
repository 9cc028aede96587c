"""What the check of one proof method receives and returns."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ..algebra.types import Json


class Conclusion(NamedTuple):
    """What a proof really establishes. The claim may be weaker, and is compared with it."""

    answer: bool | None
    excluded_degree: int = 0


#: A check takes the decoded input, the claim and the proof, and raises ``CertificateError`` or
#: concludes. One that concludes ``True`` has also checked ``claim["witness"]``.
Check = Callable[[Any, Json, Json], Conclusion]
