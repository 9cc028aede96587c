"""
The directive ``.. picture:: DESCRIPTION``, which shows what the example just above it draws.

That example stands alone, and its last line is a ``Graphics`` object.
"""

import hashlib
from pathlib import Path

from docutils import nodes
from sage.repl.preparse import preparse
from sphinx.util.docutils import SphinxDirective


def _last_value(session):
    lines = [line[6:] for line in session.splitlines() if line.startswith(("sage: ", "....: "))]
    last = max(i for i, line in enumerate(lines) if not line.startswith(" "))
    names = {}
    exec(preparse("\n".join(["from sage.all import *", *lines[:last]])), names)
    return eval(preparse("\n".join(lines[last:])), names)


class Picture(SphinxDirective):
    required_arguments = 1
    final_argument_whitespace = True

    def run(self):
        session = self.state.parent[-1].astext()
        file = f"_build/pictures/{hashlib.sha256(session.encode()).hexdigest()[:12]}.svg"
        path = Path(self.env.srcdir) / file
        path.parent.mkdir(parents=True, exist_ok=True)
        _last_value(session).save(str(path))
        return [nodes.image(uri=f"/{file}", alt=self.arguments[0], align="center")]


def setup(app):
    app.add_directive("picture", Picture)
