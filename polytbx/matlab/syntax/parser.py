"""The grammar of statements and files."""

import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager

from polytbx.matlab.source import Source
from polytbx.matlab.syntax import tree
from polytbx.matlab.syntax.expressions import ExpressionParser
from polytbx.matlab.syntax.lexer import MAX_DEPTH, Token, tokenize

_OPENERS = ("if", "for", "parfor", "while", "switch", "try", "spmd")
_CLOSERS = ("end", "else", "elseif", "case", "otherwise", "catch", "function", "eof")


@contextmanager
def room_to_recurse() -> Iterator[None]:
    """Python's stack, deep enough for a tree of the greatest depth allowed."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limit + 50 * MAX_DEPTH)
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


def parse(source: Source, variables: Collection[str] = ()) -> tree.Program:
    """The syntax tree of a file, or a `SourceError` with the position of its first fault."""
    with room_to_recurse():
        return _Parser(source, tokenize(source, variables)).program()


class _Parser(ExpressionParser):
    def program(self) -> tree.Program:
        body, functions = self.block(), []
        if self.next.kind == "classdef":
            return tree.Program([tree.Refused(self.next.line, "classdef is not supported")], [])
        while self.next.kind == "function":
            functions.append(self.function())
            following = self.block()
            if tree.has_code(following) or not functions[-1].body:
                body += following
            else:
                functions[-1].body += [s for s in following if isinstance(s, tree.Comment)]
        if self.next.kind != "eof":
            raise self.unexpected("no block is open that it belongs to")
        return tree.Program(body, functions)

    def block(self) -> list[tree.Statement]:
        """Statements, up to a keyword that ends or divides a block."""
        body: list[tree.Statement] = []
        while self.next.kind not in (*_CLOSERS, "classdef"):
            if token := self.accept("comment", "remark"):
                body.append(tree.Comment(token.line, token.text, token.kind == "remark"))
            elif token := self.accept("blank"):
                body.append(tree.Blank(token.line))
            elif not self.accept("newline", ",", ";"):
                body.append(self.statement())
        return body

    def close(self, opening: Token) -> None:
        if self.next.kind in ("eof", "function"):
            message = f"this {opening.text} has no end"
            raise self.error(message, opening, incomplete=self.next.kind == "eof")
        self.expect("end")

    def statement(self) -> tree.Statement:
        if token := self.accept(*_OPENERS):
            with self.nested():
                statement = self.compound(token)
            self.close(token)
            return statement
        if token := self.accept("break", "continue", "return"):
            self.terminator()
            return tree.Jump(token.line, token.kind)
        if token := self.accept("global", "persistent"):
            names = [self.expect("name").text]
            while name := self.accept("name"):
                names.append(name.text)
            self.terminator()
            return tree.Declare(token.line, token.kind, names)
        if token := self.accept("shell"):
            return tree.Refused(token.line, "! is refused: polytbx runs no shell commands")
        return self.simple()

    def simple(self) -> tree.Statement:
        start = self.next
        if self.kind_after() == "word":
            name, words = tree.Name(self.expect("name").text, start.line), list[tree.Expression]()
            while word := self.accept("word"):
                words.append(tree.Text(word.text))
            return tree.Evaluate(start.line, tree.Index(name, words), self.terminator())
        node = self.expression()
        if not self.accept("="):
            return tree.Evaluate(start.line, node, self.terminator())
        several = isinstance(node, tree.Matrix) and len(node.rows) == 1 and not node.braces
        targets = node.rows[0] if isinstance(node, tree.Matrix) and several else [node]
        if not all(isinstance(tree.unchain(t)[0], tree.Name | tree.Ignored) for t in targets):
            raise self.error("the left side of = cannot be assigned to", start)
        return tree.Assign(start.line, targets, self.expression(), self.terminator(), several)

    def terminator(self) -> bool:
        """Read the end of a statement, and tell whether its result is displayed."""
        token = self.accept(";", ",", "newline", "blank")
        if token is None and self.next.kind not in _CLOSERS:
            raise self.unexpected()
        return token is None or token.kind != ";"

    def compound(self, keyword: Token) -> tree.Statement:
        match keyword.kind:
            case "if":
                first = tree.Clause(keyword.line, self.expression(), self.block())
                return tree.If(keyword.line, [first, *self.clauses("elseif", "else")])
            case "switch":
                return self.switch(keyword)
            case "while":
                return tree.While(keyword.line, self.expression(), self.block())
            case "try":
                return self.attempt(keyword)
            case "spmd":
                self.block()
                return tree.Refused(keyword.line, "spmd is not supported")
        bracket = self.accept("(")
        name = self.expect("name")
        self.expect("=")
        values = self.expression()
        if bracket:
            self.expect(")")
        return tree.For(keyword.line, tree.Name(name.text, name.line), values, self.block())

    def clauses(self, tested: str, default: str) -> list[tree.Clause]:
        clauses = []
        while token := self.accept(tested):
            clauses.append(tree.Clause(token.line, self.expression(), self.block()))
        if token := self.accept(default):
            clauses.append(tree.Clause(token.line, None, self.block()))
        return clauses

    def switch(self, keyword: Token) -> tree.Switch:
        subject, comments = self.expression(), self.block()
        if tree.has_code(comments):
            raise self.error("this switch has a statement before its first case", keyword)
        clauses = self.clauses("case", "otherwise")
        if clauses:
            clauses[0].body[:0] = comments
        return tree.Switch(keyword.line, subject, clauses)

    def attempt(self, keyword: Token) -> tree.Try:
        body, error = self.block(), None
        if not self.accept("catch"):
            return tree.Try(keyword.line, body, None, [])
        if self.next.kind == "name" and self.kind_after() in ("newline", ";", ",", "end"):
            name = self.expect("name")
            error = tree.Name(name.text, name.line)
        return tree.Try(keyword.line, body, error, self.block())

    def function(self) -> tree.Function:
        keyword = self.expect("function")
        outputs = self.names("]") if self.accept("[") else None
        if outputs is None and self.kind_after() == "=":
            outputs = [self.expect("name").text]
        if outputs is not None:
            self.expect("=")
        if "~" in (outputs or ()):
            raise self.error("an output needs a name", keyword)
        name = self.expect("name").text
        parameters = self.names(")") if self.accept("(") else []
        with self.nested():
            body = self.function_body(keyword)
        return tree.Function(keyword.line, name, parameters, outputs or [], body)

    def function_body(self, keyword: Token) -> list[tree.Statement]:
        body: list[tree.Statement] = []
        while token := self.arguments_block():
            body.append(tree.Refused(token.line, "an arguments block is not supported"))
        body += self.block()
        if not self.functions_end():
            return body
        while self.next.kind == "function":
            inner = self.function()
            reason = f"the nested function {inner.name} is not supported: make it a local function"
            body += [tree.Refused(inner.line, reason), *self.block()]
        self.close(keyword)
        return body

    def arguments_block(self) -> Token | None:
        """Skip an ``arguments`` block, if one comes next."""
        start = self.position
        while self.accept("newline", "blank", "comment", "remark"):
            pass
        token = self.next
        if token[:2] != ("name", "arguments") or self.kind_after() not in ("newline", "("):
            self.position = start
            return None
        while self.next.kind not in _CLOSERS:
            self.position += 1
        self.close(token)
        return token

    _functions_end: bool | None = None

    def functions_end(self) -> bool:
        """Whether the file closes its functions with ``end``: it does for all, or for none."""
        if self._functions_end is None:
            kinds = [token.kind for token in self.tokens[self.position :]]
            self._functions_end = kinds.count("end") > sum(map(kinds.count, _OPENERS))
        return self._functions_end
