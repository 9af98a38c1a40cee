"""Users' formulas as a list of tokens. Every character is used or refused, and nothing is evaluated as code."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple, NoReturn

from .. import limits
from .numerals import shown
from .spellings import BREAKS, LAYOUT, PLUS_OR_MINUS, SPELLINGS, TEXT_COMMANDS

_SUPERSCRIPTS = "\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079\u207f\u207a\u207b\u1d43\u1d47\u1d4f\u1d50"
_SUBSCRIPTS = "\u2080\u2081\u2082\u2083\u2084\u2085\u2086\u2087\u2088\u2089\u2099\u208a\u208b\u2090\u2097\u2096\u2098"
_SMALL = str.maketrans(_SUPERSCRIPTS + _SUBSCRIPTS, "0123456789n+-abkm" + "0123456789n+-alkm")


def _any_of(signs: set[str]) -> str:
    """The longest that fits. One that ends in a letter must end the word, so a command is never split."""
    ordered = sorted(signs, key=lambda sign: (-len(sign), sign))
    return "|".join(re.escape(sign) + "(?![A-Za-z])" * (sign[0] == "\\" and sign[-1].isalpha()) for sign in ordered)


_FIRST_LETTER = r"[A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u03b1-\u03c9]"
# pell_lucas is one name, but in F_nF_m the two letters after the bar are a subscript and the next name.
_NAME = rf"{_FIRST_LETTER}[A-Za-z0-9]*(?:_(?![A-Za-z]{{2}}_)[A-Za-z]{{2}}[A-Za-z0-9]*)*"
_SIGNS = {sign for sign in SPELLINGS if not (sign.isascii() and sign.isalpha())}
_TOKEN = re.compile(
    r"(?P<space>\s+)"
    r"|(?P<environment>\\(?:begin|end)\{(?:equation|displaymath)\*?\})"
    rf"|\\(?:{'|'.join(TEXT_COMMANDS)})\s*\{{(?P<words>(?:[^{{}}\\]|\\_)*)\}}"
    r"|(?P<grouped>(?<![_^])[0-9]{1,3}(?:(?:\\,|\{,\})[0-9]{3})+(?![0-9]))"
    r"|(?P<number>(?:[0-9]+(?:_[0-9]+)*(?:\.[0-9]+(?:_[0-9]+)*)?|(?<![\w).\]}])\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<name>{_NAME})"
    rf"|(?P<high>[{_SUPERSCRIPTS}]+)|(?P<low>[{_SUBSCRIPTS}]+)"
    rf"|(?P<sign>{_any_of(_SIGNS | LAYOUT | BREAKS)})"
    r"|(?P<command>\\[A-Za-z]+)"
)
_ONE_LETTER_SUBSCRIPT = re.compile(r"(?P<name>[A-Za-z])(?=[A-Za-z]_)")
_IDENTIFIER = re.compile(r"(?P<name>[^\W\d]\w*)|(?P<space>\\\n|#.*)")  # in Python, x_1 is a name and no term
_SEPARATOR_OF_DIGITS = re.compile(r"_|\\,|\{,\}")
_NUMBER_AFTER_A_BAR = re.compile(r" _ ([0-9]+)(?= |$)| _ [{(] ([0-9]+) [})]")
_TEXT_COMMAND = rf"\\(?:{'|'.join(TEXT_COMMANDS)})"
_WORDS_AT_THE_START = re.compile(
    rf"{_TEXT_COMMAND}|\\q?quad|(?:\(|\\left\()?\s*(?:{_TEXT_COMMAND}\s*\{{\s*|\\[pb]?)?mod\b"
)
_WORDS_AT_THE_END = re.compile(rf"(?:{_TEXT_COMMAND}\s*\{{[^{{}}]*\}}|,|\\q?quad|mod)$")
_BEFORE_A_CONDITION = re.compile(r"(?:^|[($&]|\\(?:land|lor|wedge|vee)|\b(?:and|or))$")
_NEGATED_BY_A_TILDE = ("(", "[", "=", r"\left", r"\big", r"\Big")
_MINUS_OR_PLUS = ("\u2213", r"\mp")
_OTHER_SHAPES = {"l": ("\u2113", r"\ell"), "epsilon": (r"\varepsilon",), "phi": (r"\varphi",)}
_LOOKED_BACK = 80  # characters
_HINTS = {"!": "a factorial follows no recurrence with constant coefficients; for a negation, write `not`"}
_NO_IMPLICATION = (
    "an arrow or an implication is not read; in a condition, negate the premise, as in `not (n > 3) or n > 2`"
)
_REFUSED_SIGNS = {
    "=<": "for at most, write `<=`",
    "=>": f"for at least, write `>=`; {_NO_IMPLICATION}",
    **dict.fromkeys(("==>", "->", "\u21d2", "\u27f9", r"\Rightarrow", r"\implies", "implies "), _NO_IMPLICATION),
}
_REFUSED_SIGN = re.compile(_any_of(set(_REFUSED_SIGNS)))
_CONTEXT = 24


class Token(NamedTuple):
    kind: str  # "number", "name", "sign" or "end"
    text: str
    position: int
    is_spaced: bool = False  # from the token before it
    is_apart: bool = False  # from the token before it, by a new line or a wide space


class Text:
    """A formula, with the name of its argument or key for messages."""

    def __init__(self, text: object, name: str, is_python: bool = False) -> None:
        if not isinstance(text, str):
            raise ValueError(f"{name}: expected text, not {shown(text)}")
        if len(text) > limits.TEXT_LENGTH:
            raise ValueError(f"{name}: the text has more than the limit of {limits.TEXT_LENGTH} characters")
        self.text, self.name, self.is_python = text, name, is_python
        self.is_latex = not is_python and ("\\" in text or "$" in text)

    def located(self, position: int, reason: str) -> str:
        """The reason, with the place in the text."""
        line_start = self.text.rfind("\n", 0, position) + 1
        line = f"line {self.text.count(chr(10), 0, position) + 1}, " * ("\n" in self.text.strip())
        rest = self.text[position : position + _CONTEXT].partition("\n")[0]
        where = f"{line}column {position - line_start + 1}, at {rest!r}" if rest else f"{line}at the end"
        return f"{self.name}: {reason} ({where})"

    def in_round_brackets(self, start: int) -> str | None:
        """What the user wrote between the bracket at this position and its partner; None if there is no bracket."""
        depth = 0
        for j in range(start, len(self.text)) if self.text.startswith("(", start) else ():
            depth += (self.text[j] == "(") - (self.text[j] == ")")
            if not depth:
                return self.text[start + 1 : j]
        return None

    def fail(self, position: int, reason: str) -> NoReturn:
        raise ValueError(self.located(position, reason))

    def tokens(self, start: int = 0, stop: int | None = None) -> list[Token]:
        stop = len(self.text) if stop is None else stop
        found: list[Token] = []
        position, is_spaced, is_apart = start, False, False
        while position < stop:
            match = self._match(position, stop, follows_a_bar=bool(found) and found[-1].text == "_")
            if match[0] == "~":
                self._require_a_tie(position)
            if match.lastgroup in ("space", "environment") or match[0] in LAYOUT or match[0] in BREAKS:
                is_spaced = True
                is_apart |= match[0] in BREAKS or ("\n" in match[0] and not self.is_python)
            elif new := self._tokens_of(match):
                found += [new[0]._replace(is_spaced=is_spaced or new[0].is_spaced, is_apart=is_apart), *new[1:]]
                is_spaced, is_apart = match.lastgroup == "words" and match["words"].endswith(" "), False
            position = match.end()
        self._require_one_shape_of_each_letter(found)
        self._require_no_linked_signs(found)
        return [*found, Token("end", "", stop)]

    def _require_a_tie(self, position: int) -> None:
        """In LaTeX, ~ is a space. Elsewhere it is a negation, so it is skipped only where LaTeX's authors put it."""
        before, after = self.text[:position].rstrip("~ "), self.text[position:].lstrip("~ ")
        before = before[-_LOOKED_BACK:]
        follows_words = _WORDS_AT_THE_END.search(before) and not after.startswith(_NEGATED_BY_A_TILDE)
        precedes_words = _WORDS_AT_THE_START.match(after) and not _BEFORE_A_CONDITION.search(before)
        if not (self.is_latex and (follows_words or precedes_words)):
            self.fail(position, "a ~ could be a negation or a space; write `not` or `!=`, or leave it out")

    def _match(self, position: int, stop: int, follows_a_bar: bool) -> re.Match[str]:
        if not self.is_python and (refused := _REFUSED_SIGN.match(self.text, position, stop)):
            self.fail(position, _REFUSED_SIGNS[refused[0]])
        special = _IDENTIFIER if self.is_python else _ONE_LETTER_SUBSCRIPT if follows_a_bar else None
        match = (special and special.match(self.text, position, stop)) or _TOKEN.match(self.text, position, stop)
        if not match:
            character = self.text[position]
            self.fail(position, _HINTS.get(character, f"the character {character!r} has no meaning here"))
        if match.lastgroup == "command":
            self.fail(position, f"the LaTeX command {shown(match[0][1:])} is not known")
        return match

    def _tokens_of(self, match: re.Match[str]) -> list[Token]:
        kind, text, position = match.lastgroup or "", match[0], match.start()
        if kind in ("high", "low", "words"):
            plain = match["words"] if kind == "words" else "^_"[kind == "low"] + f"({text.translate(_SMALL)})"
            inner = Text(plain.replace("\\_", "_").replace("~", " "), self.name).tokens()
            return [token._replace(position=position) for token in inner[:-1]]
        if kind in ("number", "grouped"):
            return [Token("number", _SEPARATOR_OF_DIGITS.sub("", text), position)]
        if text in SPELLINGS and not (self.is_python and kind == "name"):
            text = SPELLINGS[text]
            kind = "name" if text.isalpha() else "sign"
        return [Token(kind, text, position)]

    def _require_one_shape_of_each_letter(self, tokens: list[Token]) -> None:
        places: dict[tuple[str, bool], int] = {}  # by the letter, and whether it has its other shape
        for token in tokens:
            if token.text in _OTHER_SHAPES:
                places[token.text, self.text.startswith(_OTHER_SHAPES[token.text], token.position)] = token.position
        for (letter, is_the_other_shape), position in places.items():
            if is_the_other_shape and (letter, False) in places:
                reason = f"this script {letter} is read as the plain letter {letter}, which this text has too"
                self.fail(position, f"{reason}; rename one")

    def _require_no_linked_signs(self, tokens: list[Token]) -> None:
        either_signs = [token.position for token in tokens if token.text == PLUS_OR_MINUS]
        upside_down = [position for position in either_signs if self.text.startswith(_MINUS_OR_PLUS, position)]
        if upside_down and len(either_signs) > 1:
            self.fail(upside_down[0], "this sign is linked to another plus-or-minus; write out the cases with `or`")


def is_one_name(text: str) -> bool:
    return re.fullmatch(_NAME, text) is not None


def with_numbered_names(tokens: list[Token], is_numbered: Callable[[str], bool]) -> list[Token]:
    """With n_1 and n_{1} as the one name n1, for each letter that ``is_numbered``."""
    found: list[Token] = []
    at = 0
    while at < len(tokens):
        token = tokens[at]
        after = "".join(f" {other.text}" for other in tokens[at + 1 : at + 5]) if token.kind == "name" else ""
        subscript = _NUMBER_AFTER_A_BAR.match(after)
        if subscript and is_numbered(token.text):
            token = token._replace(text=token.text + (subscript[1] or subscript[2]))
            at += subscript[0].count(" ")
        found.append(token)
        at += 1
    return found
