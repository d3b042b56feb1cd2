"""The text of a ported file: its heading, its imports and its lines."""

import ast
import sys
from collections.abc import Iterable

from polytbx.matlab.translation.code import Line
from polytbx.matlab.translation.scope import Import

_WIDTH = 88


def render(lines: Iterable[Line]) -> tuple[str, list[int]]:
    """The text, and for each of its lines the line of the script."""
    texts, origins = [], []
    for indent, text, origin in lines:
        for part in text.split("\n"):
            texts.append(f"{'    ' * indent}{part}\n" if part else "\n")
            origins.append(origin)
    return "".join(texts), origins


def import_block(imports: dict[str, Import], body: ast.Module) -> str:
    """The imports that the body uses, in the customary groups and order."""
    used = {node.id for node in ast.walk(body) if isinstance(node, ast.Name)}
    modules: dict[str, list[str]] = {}
    groups: list[list[str]] = [[], [], []]
    for local, (module, name) in sorted(imports.items(), key=lambda item: _order(item[1])):
        if local not in used or (module, name) == ("builtins", local):
            continue
        text = (name or module) + f" as {local}" * (local != (name or module))
        if not name:
            groups[_group(module)].append(f"import {text}")
        elif local != name:
            groups[_group(module)].append(f"from {module} import {text}")
        elif modules.setdefault(module, []).append(text) or len(modules[module]) == 1:
            groups[_group(module)].append(module)
    for group in groups:
        group[:] = [_from(line, modules[line]) if line in modules else line for line in group]
    return "\n\n".join("\n".join(group) for group in groups if group)


def _group(module: str) -> int:
    package = module.partition(".")[0]
    return 0 if package in sys.stdlib_module_names else 1 if package in ("numpy", "polytbx") else 2


def _order(item: Import) -> tuple[bool, str, bool, bool, str]:
    constant = len(item.name) > 1 and item.name.isupper()
    return (
        bool(item.name),
        item.module.lower(),
        not constant,
        not item.name[:1].isupper(),
        item.name.lower(),
    )


def _from(module: str, names: list[str]) -> str:
    line = f"from {module} import {', '.join(names)}"
    if len(line) <= _WIDTH:
        return line
    return "\n".join([f"from {module} import (", *(f"    {name}," for name in names), ")"])


def exemptions(body: ast.Module, imports: Iterable[str]) -> list[str]:
    """The rules of linters that the script itself breaks, and so its translation too."""
    names = [node for node in ast.walk(body) if isinstance(node, ast.Name | ast.arg)]
    stored = {_name(n) for n in names if not isinstance(getattr(n, "ctx", None), ast.Load)}
    functions = [node for node in body.body if isinstance(node, ast.FunctionDef)]
    rules = {
        "E741": stored & {"l", "I", "O"},
        "F821": _unbound(body.body, {*imports, *(function.name for function in functions)}),
        "F841": any(_unread(function) for function in functions),
    }
    return [rule for rule, broken in rules.items() if broken]


def _name(node: ast.Name | ast.arg) -> str:
    return node.id if isinstance(node, ast.Name) else node.arg


def _split(node: ast.AST) -> tuple[set[str], set[str]]:
    """The names that are read, and those that are bound."""
    read: set[str] = set()
    bound: set[str] = set()
    for part in ast.walk(node):
        if isinstance(part, ast.Name | ast.arg):
            (read if isinstance(getattr(part, "ctx", None), ast.Load) else bound).add(_name(part))
    return read, bound


def _unbound(statements: list[ast.stmt], known: set[str]) -> bool:
    """Whether a name is read that only ``load``, ``eval`` or a calling script can have bound."""
    known = known | {"_error"}
    for statement in statements:
        read, bound = _split(statement)
        if isinstance(statement, ast.Assign):
            read, local = _split(statement.value)
            if read - known - local:
                return True
        elif read - known - bound:
            return True
        if not isinstance(statement, ast.FunctionDef):
            known |= bound
    return False


def _unread(function: ast.FunctionDef) -> set[str]:
    read, bound = _split(function)
    return {name for name in bound - read - _split(function.args)[1] if not name.startswith("_")}
