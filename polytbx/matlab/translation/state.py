"""The kind of every variable, at the point that the translation has reached."""

from collections.abc import Iterable, Mapping

from polytbx.matlab.translation.kinds import UNDEFINED, UNKNOWN, Kind, join

Changes = dict[str, Kind]

OPEN = "*"
"""The entry that is defined once ``load`` or ``eval`` may have made variables of any name."""


class State:
    """Branches are explored by rewinding, so that their cost is that of what they assign."""

    def __init__(self) -> None:
        self.kinds: dict[str, Kind] = {}
        self.reachable = True
        self.history: list[tuple[str, Kind]] = []  # every assignment, also those rewound
        self._undo: list[tuple[str, Kind]] = []

    def __getitem__(self, name: str) -> Kind:
        return self.kinds.get(name, UNDEFINED)

    def __setitem__(self, name: str, kind: Kind) -> None:
        self._undo.append((name, self[name]))
        self.history.append((name, kind))
        self._put(name, kind)

    def _put(self, name: str, kind: Kind) -> None:
        if kind == UNDEFINED:
            self.kinds.pop(name, None)
        else:
            self.kinds[name] = kind

    @property
    def is_open(self) -> bool:
        """Whether there may be variables that the translator does not know of."""
        return OPEN in self.kinds

    def variables(self) -> list[str]:
        """The names that may be defined."""
        return [name for name in self.kinds if name != OPEN]

    def update(self, changes: Mapping[str, Kind]) -> None:
        """Assign several."""
        for name, kind in changes.items():
            self[name] = kind

    def open(self) -> None:
        """Anything may have been assigned."""
        for name, kind in list(self.kinds.items()):
            self[name] = join(kind, UNKNOWN)
        self[OPEN] = UNKNOWN

    def mark(self) -> int:
        """A point to come back to."""
        return len(self._undo)

    def since(self, mark: int) -> Changes | None:
        """What has been assigned after a mark, or None if this point is never reached."""
        return {name: self[name] for name, _ in self._undo[mark:]} if self.reachable else None

    def before(self, name: str, mark: int) -> Kind:
        """The kind that a variable had at a mark."""
        return next((old for key, old in self._undo[mark:] if key == name), self[name])

    def rewind(self, mark: int) -> Changes | None:
        """Go back to a mark, and return what had been assigned."""
        changes = self.since(mark)
        while len(self._undo) > mark:
            self._put(*self._undo.pop())
        self.reachable = True
        return changes

    def joined(self, branches: Iterable[Changes | None]) -> Changes | None:
        """The changes of any one of several branches that start here."""
        live = [changes for changes in branches if changes is not None]
        result: Changes = {}
        for name in dict.fromkeys(name for changes in live for name in changes):
            kind = live[0].get(name, self[name])
            for changes in live[1:]:
                kind = join(kind, changes.get(name, self[name]))
            result[name] = kind
        return result if live else None

    def merge(self, branches: Iterable[Changes | None]) -> None:
        """Go on after any one of several branches that start here."""
        changes = self.joined(branches)
        self.update(changes or {})
        self.reachable = changes is not None
