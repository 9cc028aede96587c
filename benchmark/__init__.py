"""Speed and memory, each beside a peer in the same run. Start with ``python -m benchmark -h``."""

import sage_foliations  # noqa: F401  (loads Sage in the right order)
