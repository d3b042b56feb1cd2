"""The grammar of expressions, by precedence climbing."""

from collections.abc import Iterator
from contextlib import contextmanager

from polytbx.matlab.errors import IncompleteError, SourceError
from polytbx.matlab.source import Source
from polytbx.matlab.syntax import tree
from polytbx.matlab.syntax.lexer import MAX_DEPTH, TOO_DEEP, Token

_LEVELS = ("||", "&&", "|", "&", "== ~= < <= > >=", ":", "+ -", r"* / \ .* ./ .\ ")
_PRECEDENCE = {operator: k for k, level in enumerate(_LEVELS) for operator in level.split()}
_SIGNS = ("+", "-", "~")
_DESCRIPTIONS = {"newline": "end of line", "blank": "end of line", "eof": "end of file"}


class ExpressionParser:
    """A cursor over tokens that reads expressions."""

    def __init__(self, source: Source, tokens: list[Token]) -> None:
        self.source, self.tokens = source, tokens
        self.position = self.depth = 0

    @property
    def next(self) -> Token:
        """The token that has not been read yet."""
        return self.tokens[self.position]

    def kind_after(self) -> str:
        """The kind of the token after the next."""
        return self.tokens[min(self.position + 1, len(self.tokens) - 1)].kind

    def accept(self, *kinds: str) -> Token | None:
        """Read the next token if it is of one of these kinds."""
        token = self.tokens[self.position]
        if token.kind not in kinds:
            return None
        self.position += 1
        return token

    def expect(self, *kinds: str) -> Token:
        """Read the next token, which must be of one of these kinds."""
        if token := self.accept(*kinds):
            return token
        raise self.unexpected(f"expected {'a name' if kinds[0] == 'name' else kinds[0]}")

    def unexpected(self, hint: str = "") -> SourceError:
        """The error for a next token that does not fit."""
        found = _DESCRIPTIONS.get(self.next.kind) or repr(self.next.text[:20] or "blank")
        return self.error(f"unexpected {found}{': ' * bool(hint)}{hint}", self.next)

    def error(self, message: str, token: Token, *, incomplete: bool = False) -> SourceError:
        """An error at a token."""
        kind = IncompleteError if incomplete else SourceError
        return self.source.error(message, token.line, token.column, kind)

    @contextmanager
    def nested(self) -> Iterator[None]:
        """One level deeper, for as long as the block lasts."""
        outer = self.depth
        self.deepen()
        yield
        self.depth = outer

    def deepen(self) -> None:
        """Count one more level, up to the limit."""
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.error(TOO_DEEP, self.next)

    def expression(self, lowest: int = 0) -> tree.Expression:
        """An expression whose operators have at least the precedence `lowest`."""
        node = self._signed()
        while (level := _PRECEDENCE.get(self.next.kind, -1)) >= lowest:
            rest = []
            while _PRECEDENCE.get(self.next.kind) == level:
                rest.append((self.expect(self.next.kind).kind, self.expression(level + 1)))
            node = self._ranges(node, rest) if rest[0][0] == ":" else tree.Operation(node, rest)
        return node

    def _ranges(
        self, node: tree.Expression, rest: list[tuple[str, tree.Expression]]
    ) -> tree.Expression:
        if len(rest) > MAX_DEPTH:
            raise self.error(TOO_DEEP, self.next)
        for k in range(0, len(rest), 2):
            node = tree.Range([node, *(operand for _, operand in rest[k : k + 2])])
        return node

    def _signed(self, *, exponent: bool = False) -> tree.Expression:
        """A sign binds less tightly than a power, except in an exponent: ``-a^-b^c``."""
        if sign := self.accept(*_SIGNS):
            with self.nested():
                return tree.Unary(sign.kind, self._signed(exponent=exponent))
        outer = self.depth
        node = self._subscripted()
        while not exponent and (token := self.accept("^", ".^", "'", ".'")):
            self.deepen()
            if "^" in token.kind:
                node = tree.Operation(node, [(token.kind, self._signed(exponent=True))])
            else:
                node = tree.Unary(token.kind, node)
        self.depth = outer
        return node

    def _subscripted(self) -> tree.Expression:
        name = self.accept("name")
        if name is None:
            return self._primary()
        node: tree.Expression = tree.Name(name.text, name.line)
        while token := self.accept("(", "{", "."):
            self.deepen()
            if token.kind != "." and isinstance(node, tree.Index) and not node.braces:
                raise self.error("only a field can follow ( ): assign the part first", token)
            if token.kind != ".":
                braces = token.kind == "{"
                node = tree.Index(node, self._arguments("}" if braces else ")"), braces)
            elif self.next.kind == "(":
                node = tree.Field(node, self._primary())
            else:
                node = tree.Field(node, tree.Text(self.expect("name").text))
        return node

    def _arguments(self, closing: str) -> list[tree.Expression]:
        arguments: list[tree.Expression] = []
        while not self.accept(closing):
            if arguments and not self.accept(","):
                raise self.unexpected(f"expected , or {closing}")
            if self.next.kind == ":" and self.kind_after() in (",", closing):
                self.expect(":")
                arguments.append(tree.Colon())
                continue
            if self.next.kind == "name" and self.kind_after() == "=":  # f(Name=value)
                arguments.append(tree.Text(self.expect("name").text))
                self.expect("=")
            arguments.append(self.expression())
        return arguments

    def _primary(self) -> tree.Expression:
        token = self.accept("number", "text", "string", "last", "(", "[", "{", "@")
        if token is None:
            raise self.unexpected()
        match token.kind:
            case "number":
                return tree.Number(token.text)
            case "text" | "string":
                return tree.Text(token.text, token.kind == "string")
            case "last":
                return tree.End()
        with self.nested():
            if token.kind == "@":
                return self._handle(token)
            if token.kind != "(":
                return self._matrix(token)
            node = self.expression()
            self.expect(")")
            return node

    def _matrix(self, opening: Token) -> tree.Matrix:
        closing = "]" if opening.kind == "[" else "}"
        rows: list[list[tree.Expression]] = [[]]
        while not (end := self.accept(closing)):
            if self.accept(";"):
                rows.append([])
            elif rows[-1] or not self.accept(","):
                rows[-1].append(self._entry())
                if self.next.kind not in (";", closing) and not self.accept(","):
                    raise self.unexpected(f"expected , or ; or {closing}")
        return tree.Matrix([row for row in rows if row], closing == "}", end.line > opening.line)

    def _entry(self) -> tree.Expression:
        if self.next.kind == "~" and self.kind_after() in (",", "]"):
            self.expect("~")
            return tree.Ignored()
        return self.expression()

    def _handle(self, at: Token) -> tree.Expression:
        if not self.accept("("):
            name = self.expect("name")
            return tree.Handle(tree.Name(name.text, name.line))
        start = self.position - 2
        parameters = self.names(")")
        body = self.expression()
        text = "".join(map(_spelled, self.tokens[start : self.position]))
        return tree.Lambda(parameters, body, text)

    def names(self, closing: str) -> list[str]:
        """Parameters or outputs, up to the `closing` bracket."""
        names: list[str] = []
        while not self.accept(closing):
            if names:
                self.expect(",")
            token = self.expect("name", "~")
            if token.text != "~" and token.text in names:
                raise self.error(f"{token.text} is named twice", token)
            names.append(token.text)
        return names


def _spelled(token: Token) -> str:
    """A token as ``func2str`` writes it."""
    quote = {"text": "'", "string": '"'}.get(token.kind)
    if quote is None:
        return token.text or token.kind
    return quote + token.text.replace(quote, quote * 2) + quote
