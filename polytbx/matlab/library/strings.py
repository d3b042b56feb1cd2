"""Rows of characters, and cells of them."""

import re
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from polytbx.macros.convention import whole_number
from polytbx.matlab.library.formatting import num2str, unescaped
from polytbx.matlab.library.values import (
    builtin,
    cell_of,
    char_matrix,
    choice,
    entries,
    expanded,
    flat,
    is_cell,
    is_char,
    map_cell,
    named,
    naturals,
    new_shape,
    pairs,
    real_array,
    text,
    texts,
    vector,
)

__all__ = [
    "char", "strvcat", "cellstr", "blanks", "newline", "strcat", "upper", "lower", "deblank",
    "strtrim", "isspace", "isletter", "strcmp", "strcmpi", "strncmp", "strncmpi", "contains",
    "startsWith", "endsWith", "strfind", "strrep", "strtok", "strsplit", "strjoin", "strseq",
    "regexp", "regexprep",
]  # fmt: skip

Command = Callable[..., Any]

_BLANKS = " \t\n\v\f\r\0"


@builtin
def char(*values: Any, nargout: int = 1) -> Any:
    """``char(codes)``, ``char(cell)``, ``char(a,b,…)``: characters; several rows are padded."""
    if len(values) == 1 and not is_cell(values[0]):
        if is_char(values[0]):
            return values[0]
        if ((codes := naturals(np.trunc(real_array(values[0])))) > sys.maxunicode).any():
            raise ValueError("a number is too large to be the code of a character")
        return codes.astype(np.uint32).view("U1")
    items = [item for value in values for item in (flat(value) if is_cell(value) else [value])]
    return char_matrix([row for item in items for row in texts(char(item)) or [""]])


@builtin
def strvcat(*values: Any, nargout: int = 1) -> Any:
    """``strvcat(a,b,…)``: the strings as padded rows, without the empty ones."""
    return char_matrix([row for value in values for row in texts(value) if row])


@builtin
def cellstr(words: Any, *, nargout: int = 1) -> Any:
    """``cellstr(A)``: the rows of a char matrix as a cell, without their trailing blanks."""
    return words if is_cell(words) else cell_of([w.rstrip(_BLANKS) for w in texts(words)], (-1, 1))


@builtin
def blanks(n: Any, *, nargout: int = 1) -> Any:
    """``blanks(n)``: n spaces."""
    return " " * new_shape([1, n])[1]


@builtin
def newline(*, nargout: int = 1) -> Any:
    """``newline``: the line feed."""
    return "\n"


@builtin
def strcat(*parts: Any, nargout: int = 1) -> Any:
    """``strcat(a,b,…)``: joined strings. Unless one is a cell, each loses its trailing blanks."""
    if any(map(is_cell, parts)):
        cells = [part if is_cell(part) else cell_of(texts(part), (-1, 1)) for part in parts]
        return map_cell(lambda words: "".join(map(text, words)), _zipped(cells))
    cells = [cellstr(char(part)) for part in parts]
    return char_matrix(["".join(words) for words in _zipped(cells).flat])


def _zipped(cells: list[Any]) -> Any:
    """The cell of the tuples of corresponding entries."""
    cells = list(expanded(*cells))
    return cell_of(list(zip(*map(flat, cells), strict=True)), cells[0].shape)


def _each(function: Callable[[str], Any], words: Any) -> Any:
    """The function's value on a string, or the cell of its values on a cell."""
    if is_cell(words):
        return map_cell(lambda word: _each(function, word), words)
    return function(text(words))


def _rowwise(name: str, function: Callable[[str], str], meaning: str) -> Command:
    def command(words: Any, *, nargout: int = 1) -> Any:
        if is_cell(words):
            return _each(function, words)
        return char_matrix([function(row) for row in texts(words)]) if is_char(words) else words

    return named(command, name, f"``{name}(text or cell)``: {meaning}.")


upper = _rowwise("upper", str.upper, "in upper case")
lower = _rowwise("lower", str.lower, "in lower case")
deblank = _rowwise("deblank", lambda row: row.rstrip(_BLANKS), "without trailing white space")


@builtin
def strtrim(words: Any, *, nargout: int = 1) -> Any:
    """``strtrim(text or cell)``: without leading and trailing white space."""
    if is_cell(words):
        return map_cell(strtrim, words)
    rows = texts(deblank(words))
    indent = min((len(row) - len(row.lstrip(_BLANKS)) for row in rows if row.strip()), default=0)
    return char_matrix([row[indent:] for row in rows])


def _classifier(name: str, test: Callable[[str], bool], meaning: str) -> Command:
    def command(words: Any, *, nargout: int = 1) -> Any:
        A = entries(words)
        return np.vectorize(test, [bool])(A) if is_char(A) else np.zeros(A.shape, bool)

    return named(command, name, f"``{name}(text)``: which characters are {meaning}.")


isspace = _classifier("isspace", str.isspace, "white space")
isletter = _classifier("isletter", str.isalpha, "letters")


def _comparison(name: str, fold: Callable[[str], str], *, counted: bool = False) -> Command:
    def same(a: Any, b: Any, n: int | None) -> bool:
        if not (is_char(a) and is_char(b)):
            return False
        if n is None:
            return list(map(fold, texts(a))) == list(map(fold, texts(b)))
        return fold(text(a)[:n]) == fold(text(b)[:n])

    def command(a: Any, b: Any, n: Any = None, *, nargout: int = 1) -> Any:
        if counted != (n is not None):
            raise TypeError(f"{name} takes {2 + counted} arguments")
        count = whole_number(n, "n") if counted else None
        if not (is_cell(a) or is_cell(b)):
            return same(a, b, count)
        a, b = expanded(*(x if is_cell(x) else cell_of([x]) for x in (a, b)))
        return np.vectorize(same, [bool])(a, b, count)

    call, case = ("a,b,n" if counted else "a,b"), ("" if fold is str else ", but for case")
    part = "begin with the same n characters" if counted else "are the same"
    return named(command, name, f"``{name}({call})``: whether strings {part}{case}.")


strcmp = _comparison("strcmp", str)
strcmpi = _comparison("strcmpi", str.lower)
strncmp = _comparison("strncmp", str, counted=True)
strncmpi = _comparison("strncmpi", str.lower, counted=True)


def _search(name: str, test: Callable[[str, str], bool], meaning: str) -> Command:
    def command(words: Any, patterns: Any, *options: Any, nargout: int = 1) -> Any:
        ignore = any(choice(key, "ignorecase") and value for key, value in pairs(options))
        fold: Callable[[str], str] = str.lower if ignore else str
        found = _each(lambda w: any(test(fold(w), fold(p)) for p in texts(patterns)), words)
        return np.asarray(found, bool)

    return named(command, name, f"``{name}(text,pattern[,'IgnoreCase',true])``: {meaning}.")


contains = _search("contains", str.__contains__, "whether the pattern occurs")
startsWith = _search("startsWith", str.startswith, "whether the text begins with the pattern")
endsWith = _search("endsWith", str.endswith, "whether the text ends with the pattern")


@builtin
def strfind(words: Any, pattern: Any, *, nargout: int = 1) -> Any:
    """``strfind(text,pattern)``: where each occurrence starts."""
    ahead = re.compile(f"(?={re.escape(text(pattern))})" if text(pattern) else "(?!)")
    return _each(lambda word: _row([m.start() + 1 for m in ahead.finditer(word)]), words)


def _row(numbers: list[int]) -> Any:
    return np.array(numbers, float).reshape(min(len(numbers), 1), len(numbers))


@builtin
def strrep(words: Any, old: Any, new: Any, *, nargout: int = 1) -> Any:
    """``strrep(text,old,new)``: every occurrence replaced."""
    return _each(lambda word: word.replace(text(old), text(new)) if text(old) else word, words)


@builtin
def strtok(word: Any, delimiters: Any = _BLANKS, *, nargout: int = 1) -> Any:
    """``[token,rest] = strtok(text[,delimiters])``: the first word, and what follows it."""
    word, delimiters = text(word).lstrip(text(delimiters)), text(delimiters)
    end = next((k for k, letter in enumerate(word) if letter in delimiters), len(word))
    return word[:end], word[end:]


@builtin
def strsplit(word: Any, delimiters: Any = None, *options: Any, nargout: int = 1) -> Any:
    """``strsplit(text[,delimiters][,'CollapseDelimiters',false])``: the parts, as a cell."""
    collapse = all(choice(key, "collapsedelimiters") and value for key, value in pairs(options))
    marks = list(_BLANKS) if delimiters is None else map(unescaped, texts(delimiters))
    pattern = "|".join(re.escape(mark) for mark in sorted(marks, key=len, reverse=True) if mark)
    return cell_of(re.split(f"(?:{pattern or '(?!)'}){'+' * collapse}", text(word)))


@builtin
def strjoin(words: Any, delimiter: Any = " ", *, nargout: int = 1) -> Any:
    """``strjoin(cell[,delimiter])``: the strings in one."""
    return unescaped(text(delimiter)).join(texts(words))


@builtin
def strseq(prefix: Any, indices: Any, *, nargout: int = 1) -> Any:
    """``strseq('u',1:3)``: the column of names u1, u2, u3."""
    return cell_of([text(prefix) + num2str(k) for k in vector(indices)], (-1, 1))


def _compiled(pattern: Any, words: list[str]) -> re.Pattern[str]:
    source = re.sub(r"\(\?<(?=[A-Za-z])", "(?P<", text(pattern, "the pattern"))
    source = re.sub(r"\\.", lambda m: r"\b" if m[0][1] in "<>" else m[0], source)
    try:
        return re.compile(source, re.S | (re.I if "ignorecase" in words else 0))
    except re.error as error:
        raise ValueError(f"the pattern cannot be read: {error}") from None


@builtin
def regexp(word: Any, pattern: Any, *options: Any, nargout: int = 1) -> Any:
    """``regexp(text,pattern[,'match' 'tokens' 'start' 'end' 'split' 'once' 'ignorecase'])``."""
    if is_cell(word):
        return map_cell(lambda item: regexp(item, pattern, *options), word)
    kinds = ("start", "end", "match", "tokens", "split")
    word, asked = text(word), [choice(option, *kinds, "once", "ignorecase") for option in options]
    once = "once" in asked
    found = [m for m in _compiled(pattern, asked).finditer(word) if m[0]][: 1 if once else None]
    edges = [0, *(edge for m in found for edge in m.span()), len(word)]
    matches, tokens = [m[0] for m in found], [cell_of(m.groups("") or [m[0]]) for m in found]
    shape = (1, -1) if found else (0, 0)
    outputs = {
        "start": _row([m.start() + 1 for m in found]),
        "end": _row([m.end() for m in found]),
        "match": "".join(matches) if once else cell_of(matches, shape),
        "tokens": tokens[0] if once and found else cell_of(tokens, shape),
        "split": cell_of([word[a:b] for a, b in zip(edges[::2], edges[1::2], strict=True)]),
    }
    return tuple(outputs[kind] for kind in [k for k in asked if k in kinds] or kinds[:2])


@builtin
def regexprep(words: Any, pattern: Any, new: Any, *options: Any, nargout: int = 1) -> Any:
    """``regexprep(text,pattern,new[,'once'][,'ignorecase'])``: ``$1`` in new is the first token."""
    asked = [choice(option, "once", "ignorecase") for option in options]
    compiled = _compiled(pattern, asked)

    def replacement(match: re.Match[str]) -> str:
        tokens = dict(enumerate([match[0], *match.groups("")]))

        def part(m: re.Match[str]) -> str:
            return tokens.get(int(m[1]), "") if m[1] else unescaped(m[0])[-1]

        return re.sub(r"\$(\d)|\\.", part, text(new)) if match[0] else ""

    return _each(lambda w: compiled.sub(replacement, w, count="once" in asked), words)
