"""The checker of certificates. It uses none of the code that searches for proofs."""

from .envelope import make_verdict, verify_certificate

__all__ = ["make_verdict", "verify_certificate"]
