"""A place in a list of tokens, from which the grammar reads."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NoReturn

from .. import limits
from . import spellings as signs
from .tokens import Text, Token
from .tree import Node

CLOSING = {
    "(": ")",
    "[": "]",
    "{": "}",
    signs.SET_OPENS: signs.SET_CLOSES,
    signs.FLOOR_OPENS: signs.FLOOR_CLOSES,
    signs.CEILING_OPENS: signs.CEILING_CLOSES,
    signs.BAR_OPENS: signs.BAR_CLOSES,
}


class Cursor:
    def __init__(self, text: Text, tokens: list[Token]) -> None:
        self.text, self.tokens = text, tokens
        self.at = 0
        self.doubts: list[str] = []  # about what was read in one way, and might have been meant in another
        self._depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    @property
    def previous(self) -> Token:
        return self.tokens[self.at - 1]

    def ahead(self, count: int) -> Token:
        return self.tokens[min(self.at + count, len(self.tokens) - 1)]

    def take(self, *texts: str) -> str | None:
        """Step over the next token if it is one of these."""
        if self.next.text not in texts:
            return None
        self.at += 1
        return self.previous.text

    def take_words(self, phrase: str) -> bool:
        words = phrase.split()
        if self.next.text != words[0] or any(self.ahead(j).text != word for j, word in enumerate(words)):
            return False
        self.at += len(words)
        return True

    def require(self, text: str) -> None:
        if not self.take(text):
            self.fail(f"expected {text!r}")

    def fail(self, reason: str) -> NoReturn:
        self.text.fail(self.next.position, reason)

    def doubt(self, position: int, reason: str) -> None:
        self.doubts.append(self.text.located(position, reason))

    def nested(self, read: Callable[[], Node]) -> Node:
        self._depth += 1
        if self._depth > limits.TEXT_DEPTH:
            self.fail(f"the formula is nested more than the limit of {limits.TEXT_DEPTH} deep")
        node = read()
        self._depth -= 1
        return node

    def until_the_bracket_closes(self, start: int) -> Iterator[tuple[Token, int]]:
        """The tokens from ``start`` on, each with how many brackets have opened since."""
        depth = 0
        for j in range(start, len(self.tokens)):
            token = self.tokens[j]
            depth -= token.text in CLOSING.values()
            if depth < 0:
                return
            yield token, depth
            depth += token.text in CLOSING
