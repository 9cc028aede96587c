"""Ways to alter a certificate, for the tests of its checker."""

import copy

from sage_foliations import CertificateError, verify_certificate


def _replacements(value):
    if isinstance(value, bool) or value is None:
        return [other for other in (True, False, None, 1) if other is not value]
    if isinstance(value, int):
        return [value + 1, value - 1, 0, 10**30, str(value)]
    if isinstance(value, str):
        return ["0", "7", "-5/3", "__import__('os')", None]
    if isinstance(value, list):
        return [value[1:], value[:-1], value + value[-1:], value[::-1], None]
    return [{}, None]


def _paths(data, path=()):
    if path:
        yield path, data
    if isinstance(data, dict):
        for key, value in data.items():
            yield from _paths(value, (*path, key))
    elif isinstance(data, list):
        for index in sorted({0, len(data) - 1}) if data else ():
            yield from _paths(data[index], (*path, index))


def alterations(certificate, part):
    """Yield copies of the certificate that differ from it in one place under the key ``part``."""
    for path, value in _paths(certificate[part], (part,)):
        for replacement in _replacements(value):
            if replacement != value or type(replacement) is not type(value):
                altered = copy.deepcopy(certificate)
                holder = altered
                for key in path[:-1]:
                    holder = holder[key]
                holder[path[-1]] = replacement
                yield altered


def accepted(certificate):
    """Return whether the checker accepts. Any exception but CertificateError is a failure."""
    try:
        return verify_certificate(certificate)
    except CertificateError:
        return False


def assert_cannot_be_moved(certificate, other_input):
    """Neither the proof nor an alteration of it proves the claim for an input where it is false."""
    assert accepted(certificate)
    moved = {**certificate, "input": other_input}
    assert not accepted(moved)
    for altered in alterations(moved, "proof"):
        assert not accepted(altered), altered["proof"]
