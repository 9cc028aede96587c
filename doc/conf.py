"""Sphinx configuration of the manual. Build it with ``make doc``."""

import sys
from pathlib import Path

sys.path[:0] = [str(Path(__file__).parent / "_ext"), str(Path(__file__).parent.parent)]

import sage_foliations  # noqa: E402

project = "sage_foliations"
author = "The sage_foliations developers"
copyright = f"{author}, GPL-2.0-or-later"
version = release = sage_foliations.__version__

extensions = [
    "sphinx.ext.autodoc",
    "sphinx.ext.mathjax",
    "myst_nb",
    "sage_docstrings",
    "sage_notebooks",
    "sage_pictures",
]
exclude_patterns = ["_build"]
default_role = "math"
highlight_language = "sage-session"

add_module_names = False
autodoc_default_options = {"members": True, "inherited-members": True, "undoc-members": True}
autodoc_typehints = "none"
autodoc_preserve_defaults = True
toc_object_entries_show_parents = "hide"

myst_enable_extensions = ["dollarmath", "amsmath"]
myst_dmath_double_inline = True
myst_update_mathjax = False
nb_execution_mode = "force"
nb_execution_in_temp = True
nb_execution_raise_on_error = True
nb_execution_show_tb = True
nb_execution_timeout = 600
nb_merge_streams = True

html_theme = "furo"
html_title = f"{project} {version}"
mathjax3_config = {
    "tex": {"macros": {"Bold": [r"\mathbf{#1}", 1]} | {2 * c: rf"\mathbf{{{c}}}" for c in "CNPQRZ"}}
}
