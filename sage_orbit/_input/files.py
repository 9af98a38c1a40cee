"""The records of a file of problems or certificates, one at a time, so that a bad one costs only itself."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from itertools import chain, dropwhile

from .json_objects import object_records
from .lines import Record, lines_of
from .text_format import is_title, text_records

_STARTS_JSON = re.compile(r"\[\s*(\]$|$|\{)|\{(?!\s*[-+\u2212\d][^:\"]*$)")


def problem_records(stream: io.BufferedReader) -> Iterator[Record]:
    """The problems of a file in JSON, JSON Lines or the text format."""
    lines = lines_of(stream)
    title = None
    for line in lines:
        if line.text is not None and is_title(line.text):
            title = line
            continue
        is_json = line.text is None or _STARTS_JSON.match(line.text) or '":' in line.text
        yield from (object_records if is_json else text_records)(chain([line], lines))
        return
    yield Record(title.number if title else 1, error="no problem found: expected JSON rows, or lines of numbers")


def certificate_records(stream: io.BufferedReader) -> Iterator[Record]:
    """The certificates of a file: JSON objects, one after another or in an array."""
    lines = dropwhile(lambda line: line.text is not None and is_title(line.text), lines_of(stream))
    records = object_records(lines, are_certificates=True)
    yield next(records, Record(1, error="no certificate found"))
    yield from records
