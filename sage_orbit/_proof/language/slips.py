"""Spellings that our grammar reads, although their authors likely mean something else. Each gets a warning."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise

from .spellings import CONGRUENT
from .tokens import Text, Token
from .tree import ORDERS

REMAINDER_OR_CLASS = (
    "Mod is read as a remainder, as in SymPy, and not as a residue class; "
    "write `n % 5 = 4` for a remainder, or `n = 4 (mod 5)` for a congruence"
)
_LABEL = re.compile(r"[\s$]*\(\s*[0-9.]+\s*\)\s+\w")
_BETWEEN_CONDITIONS = ("and", "or", "not", ",", ";")


def doubt_about_a_label(text: Text) -> str | None:
    if not _LABEL.match(text.text):
        return None
    return text.located(0, "this number in brackets is read as a factor; leave a label out, or add a `*`")


def doubts_about_slips(text: Text, tokens: list[Token]) -> Iterator[str]:
    if doubt := doubt_about_a_label(text):
        yield doubt
    for before, six, sign in zip(tokens, tokens[1:], tokens[2:], strict=False):
        is_struck_out = six.text == "6" and six.is_spaced and sign.text in ("=", CONGRUENT) and not sign.is_spaced
        if is_struck_out and before.text == ")" and not six.is_apart:
            reason = "this 6 is read as a factor, and may be the stroke of a sign from a PDF; write `!=` or `*6 =`"
            yield text.located(six.position, reason)
    for j, (token, after) in enumerate(pairwise(tokens)):
        # A program writes +- to add a negative number, and a person for plus or minus.
        if token.text + after.text in ("+-", "-+") and not after.is_spaced:
            reason = "these two signs are read as one minus; write `-`, or `+/-` for either sign"
            yield text.located(token.position, reason)
        elif (token.text, after.text) == ("Mod", "(") and not _is_clear_without_classes(tokens, j):
            yield text.located(token.position, REMAINDER_OR_CLASS)
        elif token.text == "%" == text.text[token.position] and text.is_latex:
            yield text.located(token.position, r"this is read as a remainder, and not as a comment; write `\%`")


def _is_clear_without_classes(tokens: list[Token], start: int) -> bool:
    """Whether a Mod is a whole left side, and is ordered, as no residue class is, or is compared with a remainder."""
    depths = accumulate((tokens[j].text == "(") - (tokens[j].text == ")") for j in range(start + 1, len(tokens)))
    end = next((j for j, depth in enumerate(depths, start + 1) if not depth), len(tokens))
    if len(tokens) < end + 4 or (start and tokens[start - 1].text not in _BETWEEN_CONDITIONS):
        return False
    comma, modulus, _, sign, value, after = (token.text for token in tokens[end - 2 : end + 4])
    if sign not in ("=", "!="):
        return sign in ORDERS
    are_numbers = comma == "," and modulus.isdecimal() and value.isdecimal() and len(modulus + value) < 100
    return are_numbers and int(value) < int(modulus) and after in ("", ")", *_BETWEEN_CONDITIONS)
