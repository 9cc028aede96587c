r"""
One question, asked of many inputs.

``run`` holds :func:`survey`. It turns each item into a task (``questions``), skips those that the
``checkpoint`` has, and has the others answered (``schedulers``) in processes that may crash or be
killed (``workers``). The result is a table (``rows``). ``reading`` reads files of equations.
"""

from __future__ import annotations

from .rows import Survey, SurveyRow
from .run import survey

__all__ = ["Survey", "SurveyRow", "survey"]
