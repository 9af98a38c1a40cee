"""Spellings that our grammar would read, although their authors likely mean something else. Tokens alone show them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, pairwise

from .spellings import CONGRUENT
from .tokens import Text, Token
from .tree import ORDERS

REMAINDER_OR_CLASS = (
    "Mod is read as a remainder, as in SymPy, and not as a residue class; "
    "write `n % 5 = 4` for a remainder, or `n = 4 (mod 5)` for a congruence"
)
_BETWEEN_CONDITIONS = ("and", "or", "not", ",", ";")


def refuse_slips(text: Text, tokens: list[Token]) -> None:
    is_a_label = [token.text if token.kind != "number" else "0" for token in tokens[:3]] == ["(", "0", ")"]
    if is_a_label and tokens[3].is_spaced and tokens[3].kind in ("name", "number"):
        text.fail(tokens[0].position, "a number in brackets could be a label or a factor; leave it out, or add a `*`")
    for before, six, sign in zip(tokens, tokens[1:], tokens[2:], strict=False):
        is_struck_out = six.text == "6" and six.is_spaced and sign.text in ("=", CONGRUENT) and not sign.is_spaced
        if is_struck_out and before.text == ")" and not six.is_apart:
            text.fail(
                six.position, "a 6 before this sign may be its stroke, as copied from a PDF; write `!=` or `*6 =`"
            )


def doubts_about_slips(text: Text, tokens: list[Token]) -> Iterator[str]:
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
