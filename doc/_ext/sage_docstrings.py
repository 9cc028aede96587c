"""Teach Sphinx about Sage: its prompt, its cached methods, and its large base classes."""

import re
import sys
from functools import cached_property

from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers.python import PythonLexer
from pygments.token import Generic
from sage.misc.cachefunc import CachedFunction
from sphinx.util import logging
from sphinx.util.inspect import safe_getattr

import sage_foliations

_DOCTEST_TAG = re.compile(r"\s+# (long time|random|not tested|(abs |rel )?tol)\b.*")


class SageSessionLexer(RegexLexer):
    """Python after a prompt, and output elsewhere."""

    tokens = {
        "root": [
            (r"(sage: |\.\.\.\.: ?)(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))),
            (r".*\n", Generic.Output),
        ]
    }


def _is_ours(thing):
    return str(getattr(thing, "__module__", "")).startswith("sage_foliations")


def _class_attribute(owner, name, *default):
    """Give autodoc the function inside a cached method, whose signature it cannot read."""
    value = safe_getattr(owner, name, *default)
    return value.f if isinstance(value, CachedFunction) else value


def _skip_foreign(app, what, name, member, skip, options):
    """Show what a class has from our own mixins, but not the methods of every Sage object."""
    if isinstance(member, (property, cached_property)):
        member = member.fget if isinstance(member, property) else member.func
    if what == "module":
        return skip or getattr(member, "__module__", None) != app.env.temp_data["autodoc:module"]
    return skip or name == "Element" or not _is_ours(member)


def _hide_doctest_tags(app, what, name, thing, options, lines):
    lines[:] = [_DOCTEST_TAG.sub("", line) if "sage: " in line else line for line in lines]


def _check_reference(app, environment):
    """Warn about a public name that the reference leaves out."""
    documented = environment.get_domain("py").objects
    for name in sage_foliations.__all__:
        thing = getattr(sage_foliations, name)
        full = thing.__name__ if thing in sys.modules.values() else f"sage_foliations.{name}"
        if full not in documented:
            logging.getLogger(__name__).warning(f"{name} is missing from doc/reference.rst")


def setup(app):
    app.add_lexer("sage-session", SageSessionLexer)
    app.add_autodoc_attrgetter(type, _class_attribute)
    app.connect("autodoc-process-docstring", _hide_doctest_tags)
    app.connect("autodoc-skip-member", _skip_foreign)
    app.connect("env-check-consistency", _check_reference)
