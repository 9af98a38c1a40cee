"""The grammar of values: sums, products, powers, terms and functions. What people read in two ways is refused."""

from __future__ import annotations

import keyword
import re
from collections.abc import Callable, Collection
from itertools import pairwise

from sage.rings.rational import Rational

from .. import limits
from . import spellings as signs
from .cursor import CLOSING, Cursor
from .names import FUNCTIONS, WORDS, is_classical
from .numerals import parse_rational
from .slips import doubts_about_slips
from .tokens import Text, Token
from .tree import COMPARISONS, Node, minus, number

EITHER_SIGN = "either sign"  # the kind of node for a plus-or-minus, until its comparison is complete
_BRACKET_FUNCTIONS = {signs.FLOOR_OPENS: "floor", signs.CEILING_OPENS: "ceiling", signs.BAR_OPENS: "abs"}
_STARTS_A_FACTOR = {*CLOSING, signs.ROOT, signs.FRACTION, signs.BINOMIAL}
_ENDS_A_SIDE = {*COMPARISONS, *WORDS, ",", ";", signs.CONGRUENT, signs.INCONGRUENT, signs.DIVIDES} - {"mod"}
# Such as 2e+1, which is twenty, or twice e and one more. Nobody writes 1e for e.
_NUMBER_OR_SUM = re.compile(r"(?!1[eE])([0-9]+)([eE])([-+])([0-9]+)")


class ValueParser(Cursor):
    """
    A name that stands anywhere with no argument is a *variable*, so that n(n + 1) is a product. The names of the
    ``sequences`` are never variables, and those of the ``constants`` always are. A name that ``is_coordinate`` may be
    both: x0(n + 1) is a term, and x0(1 - x0) a product.
    """

    def __init__(
        self,
        text: Text,
        tokens: list[Token] | None = None,
        sequences: Collection[str] = (),
        constants: Collection[str] = (),
        is_coordinate: Callable[[str], bool] = lambda name: False,
    ) -> None:
        super().__init__(text, text.tokens() if tokens is None else tokens)
        self._sequences, self.is_coordinate = sequences, is_coordinate
        self._given = {*sequences, *constants}
        self._constants = set(constants)
        self._words = WORDS & set(keyword.kwlist) if text.is_python else WORDS
        self._variables = self._constants | bare_names(self.tokens)
        self.multiplied: dict[str, int] = {}  # where a variable is followed at once by a bracket
        self._open_bars = 0
        self._in_an_index = 0  # how many arguments, subscripts and exponents are open
        self._spaced_factors: list[tuple[int, int]] = []  # the depth and the position of each with a space and no star
        if not text.is_python:
            self.doubts += doubts_about_slips(text, self.tokens)
        if sum(token.text == "|" for token in self.tokens) > 2 * limits.CASE_FUNCTIONS:
            self.fail(f"the text has more than the limit of {limits.CASE_FUNCTIONS} absolute values")

    def condition(self) -> Node:
        """What a bracket may hold."""
        return self.sum()

    def sum(self, stop_at_mod: bool = False) -> Node:
        first = self.next
        terms, remainders = [(1, self._product())], 0
        while True:
            if self._starts_another_line():
                self._doubt_a_new_line()
                return _gathered("sum", terms)
            if sign := self.take("+", "-"):
                terms.append((1 if sign == "+" else -1, self._product()))
            elif self.take(signs.PLUS_OR_MINUS):
                terms.append((1, Node(EITHER_SIGN, None, (self._product(),), self.previous.position)))
            elif self.next.text == "mod" and not stop_at_mod:
                if (len(terms) > 1 and terms[-1][1].names()) or (len(terms) == 1 and first.text == "-"):
                    self.fail(
                        "it is not clear how much `mod` applies to; bracket a remainder, as in `(n mod 3)`, "
                        "or end a congruence with `(mod 3)`"
                    )
                if (remainders := remainders + 1) > 2:
                    self.fail("put brackets around each remainder")
                self.at += 1
                terms = [(1, Node("mod", None, (_gathered("sum", terms), self.power()), first.position))]
            else:
                return _gathered("sum", terms)

    def _starts_another_line(self) -> bool:
        """Whether a new line has a comparison of its own, as in "u(n) = 2" above "-5 <= n"."""
        if not self.next.is_apart or self.next.text not in ("+", "-", signs.PLUS_OR_MINUS):
            return False
        before, after = self.tokens[self.at - 1 :: -1], self.tokens[self.at + 1 :]
        return _reaches_a_comparison(before, through_lines=True) and _reaches_a_comparison(after, through_lines=False)

    def _doubt_a_new_line(self) -> None:
        if self.ahead(1).kind != "number" or self.ahead(2).text not in COMPARISONS:
            reason = "this line is read as a condition of its own; if it continues a sum, join the lines"
            self.doubt(self.next.position, f"{reason}, and if not, put `and` between them")

    def _product(self) -> Node:
        factors = [(1, self._signed())]
        while True:
            if sign := self.take("*", "/"):
                factors.append((1 if sign == "*" else -1, self._signed()))
            elif self.next.text == "//":
                self.fail("for a division that rounds down, write `floor(n/2)`")
            elif self.take("%"):
                left = _gathered("product", factors)
                factors = [(1, Node("mod", None, (left, self._signed()), left.position))]
                if self.next.text in ("*", "/", "%") or self._continues_a_product():
                    self.fail("put brackets around the remainder, as in `(n % 3)*2`")
            elif self._continues_a_product():
                self._require_a_clear_product(*factors[-1])
                self._spaced_factors += [(self._depth, self.next.position)] * self.next.is_spaced
                factors.append((1, self._signed()))
            else:
                return _gathered("product", factors)

    def _continues_a_product(self) -> bool:
        """Whether a factor follows with no star."""
        token = self.next
        if token.is_apart or self.opens_a_modulus():
            return False
        if token.kind == "number":  # as in 2^n 3^n, but never 1 000 or n 2
            return self.previous.kind != "number" and (self.previous.text == ")" or self.ahead(1).text == "^")
        if token.text == "|":
            return not self._open_bars and self._bars_left() % 2 == 0
        return token.text in _STARTS_A_FACTOR or (token.kind == "name" and token.text.lower() not in self._words)

    def _bars_left(self) -> int:
        """On this side of the comparison. Absolute values have an even number, and a sign of divisibility adds one."""
        count = 0
        for token, depth in self.until_the_bracket_closes(self.at):
            if depth == 0 and token.text in _ENDS_A_SIDE:
                break
            count += depth == 0 and token.text == "|"
        return count

    def opens_a_modulus(self) -> bool:
        return _opens_a_modulus(self.tokens, self.at)

    def _require_a_clear_product(self, sign: int, before: Node) -> None:
        token = self.next
        if sign < 0:
            self.fail("it is not clear whether this is in the denominator; write `(1/2)*n` or `1/(2*n)`")
        is_a_fraction_of_digits = re.match(r"\\\w*frac\s*(\{\s*\d+\s*\}\s*){2}", self.text.text[token.position :])
        if before.kind == "number" and is_a_fraction_of_digits:
            self.fail("this could be a mixed number or a product; write `2 + 1/2` or `2*(1/2)`")
        is_one_number = [self.ahead(j).kind if j == 1 else self.ahead(j).text for j in range(3)] == ["(", "number", ")"]
        if is_one_number and self.ahead(3).text != "^" and (token.is_spaced or "." in self.previous.text):
            self.fail("a number in brackets could be a label, a modulus or a factor; write `*4` or `(mod 4)`")
        if token.text == "|" and token.is_spaced and self.ahead(1).is_spaced:
            self.fail("it is not clear which bars belong together; join conditions with `and` or `or`")
        for word in (self.previous, token):
            if self._is_a_plain_word(word) and token.is_spaced and token.kind == "name":
                self.text.fail(word.position, f"the word {word.text!r} is not known; a product of names needs a `*`")

    def _is_a_plain_word(self, token: Token) -> bool:
        known = token.text in self._given or token.text in signs.GREEK_LETTERS
        return len(token.text) > 1 and token.text.isalpha() and token.text in self._variables and not known

    def _signed(self) -> Node:
        position = self.next.position
        if self.take(signs.PLUS_OR_MINUS):
            return Node(EITHER_SIGN, None, (self.nested(self._signed),), position)
        if sign := self.take("+", "-"):
            operand = self.nested(self._signed)
            return minus(operand)._replace(position=position) if sign == "-" else operand
        return self.power()

    def power(self) -> Node:
        is_subscripted = self.ahead(1).text == "_"
        base = self._atom()
        if not self.take("^"):
            return base
        if is_subscripted and (self.next.text, self.ahead(1).text, self.ahead(3).text) == ("{", "(", ")"):
            self.fail("a raised bracket often gives the order of a sequence; for a power, leave the bracket out")
        if self.next.kind == "name" and self.next.text[-1].isdigit() and self.ahead(1).text == "^":  # as in 2^a3^b
            self.fail("it is not clear where the exponent ends; put a `*` after it, or brackets around it")
        exponent = self._index(self._bracket if self.next.text == "{" else self._signed)
        if self._continues_a_product() and not self.next.is_spaced and not self._ends_an_exponent():
            self.fail("it is not clear where the exponent ends; write `2^(2*n)` or `2^2*n`")
        return Node("power", None, (base, exponent), base.position)

    def _ends_an_exponent(self) -> bool:
        last, token = self.previous, self.next
        is_a_command = self.text.text[token.position] == "\\"
        return last.text in (")", "}") or (last.kind == "number" and token.text == "(") or is_a_command

    def _index(self, read: Callable[[], Node]) -> Node:
        self._in_an_index += 1
        node = self.nested(read)
        self._in_an_index -= 1
        return node

    def _atom(self) -> Node:
        token = self.next
        if token.text in CLOSING:
            return self._bracketed_value()
        if token.text in ("|", "||"):
            return self.nested(self._absolute_value)
        if self.take(signs.ROOT):
            return self.nested(self._root)
        if self.take(signs.FRACTION, signs.BINOMIAL):
            parts = (self.nested(self._argument_of_a_command), self.nested(self._argument_of_a_command))
            if token.text == signs.FRACTION:
                return Node("product", (1, -1), parts, token.position)
            return Node("function", "binomial", parts, token.position)
        if token.kind == "number":
            return self._number()
        is_word = token.text.lower() in self._words and (token.text.lower(), self.ahead(1).text) != ("mod", "(")
        if token.kind != "name" or (is_word and token.text not in self._given):
            self.fail("expected a number, a name or a bracket")
        self.at += 1
        if self.take("_"):
            return self._subscripted(token)
        if self._is_called(token):
            return self._index(lambda: self._call(token))
        return Node("name", token.text, (), token.position)

    def _bracketed_value(self) -> Node:
        token = self.next
        node = self.nested(self._bracket)
        if token.text in _BRACKET_FUNCTIONS:
            return Node("function", _BRACKET_FUNCTIONS[token.text], (node,), token.position)
        if token.text != "(" and any(map(_may_be_no_integer, node.walk())):
            self.text.fail(token.position, "these brackets could mean rounding; write `(n/2)` or `floor(n/2)`")
        return node

    def _absolute_value(self) -> Node:
        position, doubled = self.next.position, "bars within bars are not clear; write `abs(abs(n - 5) - 1)`"
        if self._open_bars or not self.take("|"):
            self.fail(doubled)
        self._open_bars += 1
        inner = self.sum()
        self._open_bars -= 1
        if self.next.text == "||" and self._bars_left() % 2:  # as in |a||b|
            self.tokens[self.at : self.at + 1] = [self.next._replace(text="|")] * 2
        self.require("|")
        if self.next.kind in ("name", "number") and not self.next.is_spaced and self._bars_left():
            self.fail(doubled)
        return Node("function", "abs", (inner,), position)

    def _root(self) -> Node:
        position = self.previous.position
        degree = self._bracket() if self.next.text == "[" and self.text.is_latex else None
        radicand = self._bracket() if self.next.text == "{" else self._atom()
        if degree is None:
            return Node("function", "sqrt", (radicand,), position)
        return Node("power", None, (radicand, Node("product", (1, -1), (number(1), degree), position)), position)

    def _argument_of_a_command(self) -> Node:
        """As in LaTeX: a group in braces, or one character."""
        token = self.next
        if token.text == "{":
            return self._bracket()
        if token.kind not in ("name", "number") or not re.fullmatch("[A-Za-z]?[0-9]*", token.text):
            self.fail("expected a group in braces")
        first, rest = token.text[0], token.text[1:]
        self.tokens[self.at : self.at + 1] = [Token("number", rest, token.position)] if rest else []
        return number(int(first), token.position) if first.isdigit() else Node("name", first, (), token.position)

    def _number(self) -> Node:
        token = self.next
        if not self.text.is_python and (parts := _NUMBER_OR_SUM.fullmatch(token.text)):
            digits, letter, sign, rest = parts.groups()
            if letter in self._variables and self._in_an_index:
                kinds = ("number", "name", "sign", "number")
                pieces = zip(kinds, (digits, letter, sign, rest), strict=True)
                self.tokens[self.at : self.at + 1] = [Token(kind, text, token.position) for kind, text in pieces]
                token = self.next
            elif letter in self._variables or self._in_an_index or (sign, rest) in (("+", "1"), ("+", "2")):
                self.fail(
                    f"{token.text} could be one number, or hold an index {letter}; "
                    f"write `{digits}*10^{sign.strip('+')}{rest}` or `{digits}*{letter} {sign} {rest}`"
                )
        self.at += 1
        return Node("number", parse_rational(token.text, self.text.name), (), token.position)

    def _is_called(self, name: Token) -> bool:
        """Whether the bracket after a name holds its argument, and is no factor."""
        is_function = name.text.lower() in FUNCTIONS and name.text not in self._constants
        if self.next.text in ("{", signs.SET_OPENS) and is_function:
            return True
        if self.next.text not in ("(", "[") or self.next.is_apart or self.opens_a_modulus():
            return False
        inside = [token for token, _ in self.until_the_bracket_closes(self.at + 1)]
        if self.is_coordinate(name.text):
            return all(token.text == "n" for token in inside if token.kind == "name")
        if name.text in self._sequences or name.text not in self._variables:
            return True
        if len(inside) == 1 and not self.next.is_spaced:
            self.text.fail(
                name.position,
                f"{name.text} has an argument here, and none elsewhere; "
                f"for a product, write `{name.text}*{inside[0].text}`, and otherwise use two names",
            )
        self.multiplied.setdefault(name.text, name.position)
        return False

    def _call(self, name: Token) -> Node:
        closing = CLOSING[self.take(*CLOSING) or "("]
        bars, self._open_bars = self._open_bars, 0
        parts = [self.condition()]
        if self.take(".."):
            parts = [Node("range", None, (parts[0], self.sum()), name.position)]
        while self.take(","):
            parts.append(self.condition())
        self.require(closing)
        self._open_bars = bars
        if name.text in self._sequences or name.text.lower() not in FUNCTIONS:
            return Node("call", name.text, tuple(parts), name.position)
        function, least, most = FUNCTIONS[name.text.lower()]
        if not least <= len(parts) <= (most or len(parts)):
            count = f"{least} or more" if most is None else least
            self.text.fail(name.position, f"the number of arguments of {name.text} must be {count}")
        if function == "mod":
            return Node("mod", "function", tuple(parts), name.position)
        return Node("function", function, tuple(parts), name.position)

    def _subscripted(self, name: Token) -> Node:
        index = self._index(self._subscript)
        if self.next.text == "(" and not self.next.is_spaced and not self.opens_a_modulus():
            inside = [token for token, _ in self.until_the_bracket_closes(self.at + 1)]
            if index.kind == "number" or len(inside) == 1:
                self.fail("a subscript and an argument together are not known; for a product, put a `*` between them")
        return Node("call", name.text, (index,), name.position)

    def _subscript(self) -> Node:
        if self.next.text in ("{", "("):
            return self._bracket()
        token, after = self.next, self.ahead(1)
        if token.kind not in ("name", "number"):
            self.fail("expected a subscript, such as `a_n` or `a_{n-1}`")
        if not after.is_spaced and self._may_continue_a_subscript():
            example = "`a_{2n}` or `a_2*n`" if token.kind == "number" else "`a_{n-1}` or `a_n - 1`"
            self.fail(f"it is not clear where the subscript ends; write {example}")
        if token.kind == "number":
            return self._number()
        self._variables.add(token.text)
        self.at += 1
        return Node("name", token.text, (), token.position)

    def _may_continue_a_subscript(self) -> bool:
        """As the n in a_2n or the -1 in a_n-1 may. LaTeX ends a subscript after one character."""
        token, after, then, last = (self.ahead(j) for j in range(4))
        if token.kind == "number" and after.kind == "name":
            return then.text != "_"
        if after.text not in ("+", "-") or token.kind == "number" or self.text.is_latex:
            return False
        return then.kind in ("name", "number") and last.text not in ("_", "^") and not self._starts_a_term(2)

    def _starts_a_term(self, count: int) -> bool:
        """Whether a sequence follows so far ahead, perhaps after a coefficient."""
        count += self.ahead(count).kind == "number"
        name, after = self.ahead(count), self.ahead(count + 1)
        return name.kind == "name" and after.text in ("_", "(", "[") and name.text not in self._variables

    def _bracket(self) -> Node:
        closing = CLOSING[self.take(*CLOSING) or "("]
        bars, self._open_bars = self._open_bars, 0
        node = self.condition()
        self.require(closing)
        self._open_bars = bars
        return node


def _reaches_a_comparison(tokens: list[Token], through_lines: bool) -> bool:
    ends = (token for token in tokens if token.text in _ENDS_A_SIDE or (token.is_apart and not through_lines))
    return next((token.text in COMPARISONS for token in ends), False)


def bare_names(tokens: list[Token]) -> set[str]:
    """Those that stand somewhere with no argument and no subscript."""
    return {
        token.text
        for j, (token, after) in enumerate(pairwise(tokens))
        if token.kind == "name" and not is_classical(token.text)
        if after.text not in ("(", "[", "_") or _opens_a_modulus(tokens, j + 1)
        if not (token.text.lower() in FUNCTIONS and after.text in ("{", signs.SET_OPENS))
    }


def names_outside_indices(tokens: list[Token]) -> set[str]:
    """The bare names, but for those that stand only within the indices of sequences."""
    bare, found = bare_names(tokens), set()
    opened: list[bool] = []  # for each open bracket, whether it holds an index
    for before, token in pairwise([tokens[-1], *tokens]):
        if token.text in CLOSING:
            is_called = before.kind == "name" and before.text not in bare and before.text.lower() not in FUNCTIONS
            opened.append(is_called or before.text == "_")
        elif token.text in CLOSING.values():
            del opened[-1:]
        elif token.text in bare and before.text != "_" and not any(opened):
            found.add(token.text)
    return found


def _opens_a_modulus(tokens: list[Token], at: int) -> bool:
    """As in (mod 5), and not in (mod(n, 5) + 1)."""
    if [token.text for token in tokens[at : at + 2]] != ["(", "mod"]:
        return False
    return tokens[at + 2].text != "(" or tokens[at + 2].is_spaced


def _gathered(kind: str, members: list[tuple[int, Node]]) -> Node:
    if len(members) == 1:
        return members[0][1]
    operations, parts = zip(*members, strict=True)
    return Node(kind, operations, parts, parts[0].position)


def _may_be_no_integer(node: Node) -> bool:
    if node.kind == "number":
        return bool(Rational(node.value).denominator() != 1)
    if node.kind == "power":
        return node.parts[1].kind not in ("number", "name")
    return (node.kind == "product" and -1 in node.value) or (node.kind, node.value) == ("function", "sqrt")
