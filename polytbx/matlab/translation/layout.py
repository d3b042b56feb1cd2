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
    statements: dict[tuple[str, str], list[str]] = {}  # an alias has a statement of its own
    for local, (module, name) in sorted(imports.items(), key=lambda item: _order(item[1])):
        if local in used and (module, name) != ("builtins", local):
            alias = f" as {local}" * (local != (name or module))
            statements.setdefault((module, alias), []).extend([name] * bool(name))
    groups: list[list[str]] = [[], [], []]
    for (module, alias), names in statements.items():
        groups[_group(module)].append(_statement(module, names) + alias)
    if groups[2]:  # neighbours are the project's own or not, by where a linter is started
        groups[2].insert(0, "# isort: split\n")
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


def _statement(module: str, names: list[str]) -> str:
    line = f"from {module} import {', '.join(names)}" if names else f"import {module}"
    if len(line) <= _WIDTH or len(names) < 2:
        return line
    return "\n".join([f"from {module} import (", *(f"    {name}," for name in names), ")"])
