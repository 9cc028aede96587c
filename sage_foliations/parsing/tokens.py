r"""
From text to tokens.

Text pasted from a paper or a word processor has its own minus signs, primes, superscripts and
spaces. They are first rewritten in ASCII. A token is then a string: a number, a word, or one
character of punctuation. Equations are separated by the token ``,``.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from ..errors import LimitError, ParseError
from .limits import MAX_NAME_LENGTH, MAX_TOKENS, check_length, check_tokens

GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψω",
        re.findall(
            r"\w+",
            "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho "
            "sigma tau upsilon phi chi psi omega",
        ),
    )
)
GREEK.update({letter.upper(): name.title() for letter, name in GREEK.items()})
CLOSING = {"(": ")", "[": "]", "{": "}"}

_SPELLINGS = {
    "'": "′’‘´ʹʼ\u0307",
    "''": '″”"\u0308',
    "-": "−–—‐‑‒",
    "*": "·×⋅∗∙•",
    "/": "÷∕⁄",
    "^": "ˆ∧",
    "\n": "\r\x0b\x0c\x85\u2028\u2029",
    "": "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2062\xad",
    " sqrt ": "√",
    "I": "ⅈ",
    **{name: letter for letter, name in GREEK.items()},
}
_ASCII = {character: plain for plain, group in _SPELLINGS.items() for character in group}
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
_TOKEN = re.compile(
    r"([A-Za-z_][A-Za-z0-9_]*|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[^ ])"
)
_PUNCTUATION = frozenset("+-*/^()[]{}=,'")
_ADVICE = {
    "\\": "write plain text such as y' = (x + y)/(x - y), not LaTeX",
    "|": "an absolute value is not a rational function",
    "<": "an inequality is not an equation",
    ">": "an inequality is not an equation",
    "`": "write a derivative with an apostrophe, as in y'",
    ".": "write a product with *",
}


def is_word(token: str) -> bool:
    return token.isidentifier()


def is_number(token: str) -> bool:
    return token[:1].isdigit() or (token[:1] == "." and len(token) > 1)


def _spell(character: str) -> str:
    if character in _ASCII:
        return _ASCII[character]
    parts = unicodedata.normalize("NFKD", character)
    plain = "".join(" " if part.isspace() else _ASCII.get(part, part) for part in parts)
    if "⁄" in parts:
        return f"({plain})"
    if not plain.isascii():
        name = unicodedata.name(character, f"U+{ord(character):04X}")
        raise ParseError(f"unexpected character {character!r} ({name}); retype it in plain text")
    return plain


def to_ascii(text: str) -> str:
    """Rewrite typographic characters, superscripts, dots and Greek letters in ASCII."""
    if text.isascii():
        return text
    if mixed := re.search("[0-9] ?[¼-¾⅐-⅞]", text):
        raise ParseError(f"{mixed.group()} may be a sum or a product; write + or * in it")
    foreign = sorted(set(re.sub(r"[\x00-\x7f]+", "", text[: 2 * MAX_TOKENS])))
    table = {ord(character): _spell(character) for character in foreign}
    check_tokens(len(text) - len(text.encode("ascii", "ignore")))
    text = re.sub(f"(?<![{_SUPERSCRIPTS}])(?=[{_SUPERSCRIPTS}])", "^", text)
    text = text.translate(table)
    return (
        text if text.isascii() else text.translate({ord(c): _spell(c) for c in sorted(set(text))})
    )


def _join_lines(text: str) -> str:
    """A line that holds ``=`` starts a new equation. Any other line continues the last one."""
    check_tokens(text.count("\n") + text.count("#"))
    pieces: list[str] = []
    seen_equation = False
    for line in filter(None, map(str.strip, re.sub(r"#.*", "", text).split("\n"))):
        if "=" in line:
            if seen_equation and pieces[-1][-1] not in "+-*/^=":
                pieces.append(",")
            seen_equation = True
        pieces.append(line)
    return " ".join(pieces)


def tokenize(text: str) -> list[str]:
    """Return the tokens of ``text``, which is not empty."""
    check_length(len(text))
    text = text.strip()
    if len(text) > 1 and text[0] + text[-1] in ('""', "“”"):
        text = text[1:-1]
    text = to_ascii(text).translate({ord(c): "\n" for c in "\r\x0b\x0c"})
    text = text.replace("\t", " ").strip()
    text = _join_lines(text)
    for typed, plain in (("**", "^"), ("==", "="), (":=", "="), (";", ","), ('"', "''")):
        text = text.replace(typed, plain)
    check_tokens(sum(text.count(mark) for mark in _PUNCTUATION))
    text = text.replace(" and ", ",").strip(", ")
    if text.endswith(".") and not text.endswith(".."):
        text = text[:-1]
    tokens = _TOKEN.split(text, maxsplit=MAX_TOKENS + 1)[1::2]
    check_tokens(len(tokens))
    if not tokens:
        raise ParseError("the input is empty; write for example y' = (x + y)/(x - y)")
    _check_characters(tokens)
    return tokens


def _check_characters(tokens: list[str]) -> None:
    for token in dict.fromkeys(tokens):
        if is_word(token):
            if len(token) > MAX_NAME_LENGTH:
                raise LimitError(
                    f"the name {token[:20]}... is longer than the limit of {MAX_NAME_LENGTH} "
                    "characters; write * between factors"
                )
        elif token not in _PUNCTUATION and not is_number(token):
            advice = _ADVICE.get(token, "use numbers, names, parentheses and + - * / ^ = '")
            raise ParseError(
                f"unexpected character {token!r} {near(tokens, tokens.index(token))}; {advice}"
            )


def positions(tokens: list[str], token: str) -> list[int]:
    """The indices of ``token``, found without a Python step for each of the other tokens."""
    found = [-1]
    for _ in range(tokens.count(token)):
        found.append(tokens.index(token, found[-1] + 1))
    return found[1:]


def near(tokens: Sequence[str], index: int) -> str:
    """Words that locate a token for the reader of an error message."""
    before = [t[:20] for t in tokens[max(0, index - 6) : index] if t]
    if not before:
        return "at the start"
    text = re.sub(r" (?=[)\]}^*/,'])|(?<=[(\[{^*/]) ", "", " ".join(before))
    return f'after "{"... " if index > 6 else ""}{text}"'
