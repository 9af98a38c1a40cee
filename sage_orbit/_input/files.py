"""Cutting a file into records, one at a time, so that a bad one costs only itself."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, dropwhile

from .. import _limits
from .json_text import STRING, TOO_DEEP
from .lines import UNDECODED, Line, Record, lines_of, too_long
from .numerals import shown
from .text_format import is_title, text_records

_STARTS_JSON = re.compile(r"\[\s*(\]$|$|\{)|\{(?!\s*[-+\u2212\d][^:\"]*$)")
_BRACE = re.compile(STRING + r"|(?P<opens>(?::\s*)?\{)|\}")  # with the colon before it, if it opens a value
_CERTIFICATE_START = re.compile(r'\{\s*"format"')


def problem_records(stream: io.BufferedReader) -> Iterator[Record]:
    """The problems of a file in JSON, JSON Lines or the text format."""
    lines = lines_of(stream)
    title = None
    for line in lines:
        if line.text is not None and is_title(line.text):
            title = line
            continue
        is_json = line.text is None or _STARTS_JSON.match(line.text) or '":' in line.text
        yield from (_json_records if is_json else text_records)(chain([line], lines))
        return
    yield Record(title.number if title else 1, error="no problem found: expected JSON rows, or lines of numbers")


def certificate_records(stream: io.BufferedReader) -> Iterator[Record]:
    """The certificates of a file: JSON objects, one after another or in an array."""
    lines = dropwhile(lambda line: line.text is not None and is_title(line.text), lines_of(stream))
    records = _json_records(lines, holds_objects=True)
    yield next(records, Record(1, error="no certificate found"))
    yield from records


def _json_records(lines: Iterable[Line], holds_objects: bool = False) -> Iterator[Record]:
    """Braces show where each object starts and ends. One that is cut short ends where the next one starts."""
    start = depth = size = open_arrays = number = 0  # start is the line of the open record, or 0
    parts: list[str] = []
    for number, text in lines:
        if text is None or size > _limits.RECORD_BYTES:
            yield too_long(start or number)
            start, size, parts = 0, 0, []
            continue
        position, stray = 0, ""
        for token in _BRACE.finditer(text):
            if token["opens"]:
                if holds_objects:
                    is_inside = not _CERTIFICATE_START.match(text, token.start())
                else:
                    is_inside = token[0] != "{" or (start == number and not open_arrays)
                if start and is_inside:
                    if (depth := depth + 1) <= _limits.NESTING:
                        continue
                    yield Record(start, error=TOO_DEEP)
                    start, size, parts, position = 0, 0, [], len(text)
                    break
                opening = token.end() - 1
                if start:
                    yield Record(start, error="the object is not closed before the next one starts")
                else:
                    stray += text[position:opening]
                    open_arrays += "[" in text[position:opening]
                start, depth, size, parts, position = number, 1, 0, [], opening
            elif token[0] == "}" and start and not (depth := depth - 1):
                content = "".join([*parts, text[position : token.end()]])
                yield Record(start, error=UNDECODED) if "\ufffd" in content else Record(start, content)
                start, size, parts, position = 0, 0, [], token.end()
        if start:
            parts.append(text[position:] + "\n")
            size += len(text)
        else:
            rest = re.sub(r"(#|//).*", "", text[position:])
            stray += rest
            open_arrays = max(open_arrays + rest.count("[") - rest.count("]"), 0)
        if re.search(r"[^\[\],\s]", stray):
            yield Record(number, error=f"expected a JSON object, not {shown(stray.strip())}")
    if start:
        yield Record(start, error="the object is not closed before the end of the file")
    elif open_arrays:
        yield Record(number, error="the array is not closed before the end of the file")
