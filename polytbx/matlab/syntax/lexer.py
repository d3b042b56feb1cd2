"""Text to tokens.

What depends on blanks is settled here, so that the parser never sees one: a blank that separates
the entries of a matrix becomes a comma, a line break there a semicolon, ``'`` a transpose or a
string, and the words after a command tokens of their own.
"""

import re
from collections.abc import Collection
from typing import NamedTuple

from polytbx.matlab.errors import IncompleteError, SourceError
from polytbx.matlab.source import Source

MAX_DEPTH = 200
TOO_DEEP = f"this is nested deeper than the limit of {MAX_DEPTH}"

KEYWORDS = frozenset({
    "break", "case", "catch", "classdef", "continue", "else", "elseif", "end", "for", "function",
    "global", "if", "otherwise", "parfor", "persistent", "return", "spmd", "switch", "try", "while",
})  # fmt: skip

_SPACE = r"[^\S\n]"
_OPERATOR = r"\.[*/\\^']|[=~<>]=|&&|\|\||[-+*/\\^<>&|~=:@.,;]"
_TOKEN = re.compile(
    rf"""(?P<space>{_SPACE}+) | (?P<newline>\n) | (?P<comment>%.*) | (?P<continuation>\.\.\..*\n?)
    | (?P<number>0[xX][0-9a-fA-F]+ | 0[bB][01]+
        | (?:[0-9]+(?:\.(?![*/\\^']|\.\.)[0-9]*)? | \.[0-9]+) (?:[eEdD][-+]?[0-9]+)? [ijIJ]?)
    | (?P<name>[A-Za-z][A-Za-z0-9_]*) | (?P<quote>['"]) | (?P<opening>[(\[{{])
    | (?P<closing>[)\]}}]) | (?P<operator>{_OPERATOR})""",
    re.VERBOSE,
)
_QUOTED = {quote: re.compile(f"{quote}((?:[^{quote}\n]|{quote * 2})*+){quote}") for quote in "'\""}
_COMMAND = re.compile(rf"{_SPACE}++(?![(,;%\n]|=(?!=)|\.\.\.|\Z|(?:{_OPERATOR})(?:\s|\.\.\.))")
_ASSIGNED = re.compile(r"(?m)(?:^|[,;])[ \t]*+([A-Za-z]\w*+)[ \t]*+=(?!=)")
_ENTRY = re.compile(r"""[\w'"(\[{@]|\.[0-9]|~(?!=)|[-+](?!\s|\.\.\.)""")
_BLOCK_MARK = re.compile(rf"{_SPACE}*%([{{}}]){_SPACE}*")
_VALUES = frozenset({"number", "name", "text", "string", ")", "]", "}", "'", ".'", "last"})
_CLOSING = {"(": ")", "@(": ")", "[": "]", "{": "}", "x{": "}"}
_HINTS = {"#": "; a comment starts with %", "!": "; 'not' is written ~"}


class Token(NamedTuple):
    """The `kind` of an operator, a bracket or a keyword is its text."""

    kind: str
    text: str
    line: int
    column: int


def tokenize(source: Source, variables: Collection[str] = ()) -> list[Token]:
    """The tokens, ending with one of kind ``eof``. `variables` are never taken for commands."""
    return _Lexer(source, variables).run()


class _Lexer:
    def __init__(self, source: Source, variables: Collection[str]) -> None:
        self.source, self.text = source, source.text
        self.variables = {*variables, *_ASSIGNED.findall(source.text)}
        self.tokens: list[Token] = []
        self.brackets: list[Token] = []
        self.held: list[Token] = []  # comments inside a statement, which come out after it
        self.position = self.line_start = 0
        self.line = 1
        self.after_value = False
        self.at_statement = True

    def run(self) -> list[Token]:
        while self.position < len(self.text):
            match = _TOKEN.match(self.text, self.position)
            if match is None:
                self.stray(self.text[self.position])
            else:
                getattr(self, str(match.lastgroup))(match.group())
        if self.brackets:
            _, text, line, column = self.brackets[-1]
            raise self.source.error(f"this {text} is never closed", line, column, IncompleteError)
        self.end_line()
        self.emit("eof", "")
        return self.tokens

    @property
    def in_matrix(self) -> bool:
        return bool(self.brackets) and self.brackets[-1].kind in ("[", "{")

    def token(self, kind: str, text: str) -> Token:
        return Token(kind, text, self.line, self.position - self.line_start + 1)

    def emit(self, kind: str, text: str, length: int | None = None) -> None:
        self.tokens.append(self.token(kind, text))
        self.position += len(text) if length is None else length
        self.after_value = kind in _VALUES
        starters = ("newline", ",", ";", "else", "try", "catch", "otherwise")
        self.at_statement = kind in starters and not self.brackets

    def error(self, message: str, kind: type[SourceError] = SourceError) -> SourceError:
        return self.source.error(message, self.line, self.position - self.line_start + 1, kind)

    def next_line(self) -> None:
        self.position = self.line_start = self.line_start + len(self.current_line) + 1
        self.line += 1

    @property
    def current_line(self) -> str:
        return self.source.lines[self.line - 1]

    def end_line(self) -> None:
        self.emit("newline", "")
        self.tokens += self.held
        self.held = []

    # One method for each group of _TOKEN

    def space(self, text: str) -> None:
        self.position += len(text)
        if self.after_value and self.in_matrix and _ENTRY.match(self.text, self.position):
            self.emit(",", "")

    def newline(self, text: str) -> None:
        if self.in_matrix:
            self.emit(";", "")
        elif self.brackets:
            raise self.error(f"the line ends inside {self.brackets[-1].text}; ... continues a line")
        elif not self.current_line.strip() and self.at_statement:
            self.emit("blank", "")
            self.at_statement = True
        else:
            self.end_line()
        self.next_line()

    def continuation(self, text: str) -> None:
        if remark := text[3:].strip().removeprefix("%"):
            self.held.append(self.token("comment", " " + remark.lstrip()))
        self.next_line()
        if self.position >= len(self.text):
            raise self.source.error("nothing follows ...", self.line - 1, 0, IncompleteError)
        while self.line < len(self.source.lines) and self.current_line.lstrip().startswith("%"):
            self.held.append(self.token("comment", self.current_line.lstrip()[1:]))
            self.next_line()
        self.space("")

    def comment(self, text: str) -> None:
        mark = _BLOCK_MARK.fullmatch(self.current_line)
        if mark and mark[1] == "{":
            self.block_comment()
            return
        alone = self.current_line.lstrip() == text
        self.held.append(self.token("comment" if alone else "remark", text[1:]))
        self.position += len(text)

    def block_comment(self) -> None:
        depth = 0
        while True:
            if mark := _BLOCK_MARK.fullmatch(self.current_line):
                depth += 1 if mark[1] == "{" else -1
            else:
                self.held.append(self.token("comment", " " + self.current_line))
            if not depth or self.line == len(self.source.lines):
                self.position = self.line_start + len(self.current_line)
                return
            self.next_line()

    def number(self, text: str) -> None:
        self.emit("number", text)
        if re.match(r"\w|\.[0-9]", self.text[self.position : self.position + 2]):
            raise self.error(f"an operator is missing after {text:.20}")

    def name(self, text: str) -> None:
        if text in KEYWORDS and not (self.tokens and self.tokens[-1].kind == "."):
            self.emit("last" if text == "end" and self.brackets else text, text)
            return
        may_be_command = self.at_statement and text not in self.variables
        self.emit("name", text)
        if may_be_command and _COMMAND.match(self.text, self.position):
            self.command_words()

    def quote(self, mark: str) -> None:
        if mark == "'" and self.after_value:
            self.emit("'", mark)
        else:
            value, length = self.quoted()
            self.emit("text" if mark == "'" else "string", value, length)

    def quoted(self) -> tuple[str, int]:
        mark = self.text[self.position]
        match = _QUOTED[mark].match(self.text, self.position)
        if match is None:
            raise self.error(f"this {mark} is not closed on its line")
        return match[1].replace(mark * 2, mark), len(match[0])

    def opening(self, text: str) -> None:
        if len(self.brackets) >= MAX_DEPTH:
            raise self.error(TOO_DEEP)
        if text == "{" and self.after_value:
            role = "x{"
        else:
            role = "@(" if text == "(" and self.tokens and self.tokens[-1].kind == "@" else text
        self.brackets.append(self.token(role, text))
        self.emit(text, text)

    def closing(self, text: str) -> None:
        if not self.brackets or _CLOSING[self.brackets[-1].kind] != text:
            raise self.error(f"this {text} closes nothing that is open")
        self.emit(text, text)
        self.after_value = self.brackets.pop().kind != "@("

    def operator(self, text: str) -> None:
        self.emit(text, text)

    def stray(self, character: str) -> None:
        if character != "!" or not self.at_statement:
            raise self.error(f"unexpected character {character!r}{_HINTS.get(character, '')}")
        self.emit("shell", self.current_line[self.position - self.line_start :])

    def command_words(self) -> None:
        """The rest of ``hold on`` or ``load 'my file' A``. Quotes and brackets keep blanks."""
        word, depth, start = list[str](), 0, self.token("word", "")
        while True:
            character = self.text[self.position : self.position + 1]
            continued = self.text.startswith("...", self.position)
            over = character in ("", "\n", "%") or (character in ",;" and not depth)
            if word and (over or continued or (character.isspace() and not depth)):
                self.tokens.append(start._replace(text="".join(word)))
                word = []
            if over:
                return
            if continued:
                self.continuation(self.current_line[self.position - self.line_start :])
                continue
            piece, length = self.quoted() if character == "'" else (character, 1)
            if character == "'" or depth or not character.isspace():
                word.append(piece)
            depth = max(depth + (character in "([{") - (character in ")]}"), 0)
            self.position += length
