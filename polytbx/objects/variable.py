"""The indeterminate of a polynomial, a fraction or a model."""

from typing import NamedTuple


class Variable(NamedTuple):
    """A symbol (``s p z q d z^-1``) with its sampling period: 0 in continuous time."""

    symbol: str = "s"
    period: float = 0.0

    @property
    def discrete(self) -> bool:
        """Whether time is discrete."""
        return self.symbol not in ("s", "p")

    @property
    def delay(self) -> bool:
        """Whether this is the backward shift: stable outside the unit disc, proper at 0."""
        return self.symbol in ("d", "z^-1")

    @property
    def forward(self) -> "Variable":
        """This variable, or for a delay the advance that is its reciprocal."""
        return self.reciprocal if self.delay else self

    @property
    def reciprocal(self) -> "Variable":
        """The variable that stands for one over this one, in discrete time."""
        return Variable(_RECIPROCALS[self.symbol], self.period)


S, Z = Variable(), Variable("z", 1.0)
"""The usual variables of continuous and of discrete time."""

SYMBOLS = ("s", "p", "z", "q", "d", "z^-1")

VARIABLE_NAMES = (*SYMBOLS, "zi")
"""What an option may call a variable."""

UNSPECIFIED = -1.0
"""The period of a discrete model that has not been given one."""

_RECIPROCALS = {"z": "z^-1", "z^-1": "z", "q": "d", "d": "q"}


def variable_named(symbol: str, period: float | None = None) -> Variable:
    """The variable with this symbol, or ``zi``; in discrete time the period is 1 by default."""
    if not isinstance(symbol, str) or symbol not in VARIABLE_NAMES:
        raise ValueError(f"unknown variable {symbol!r}; the variables are {', '.join(SYMBOLS)}")
    variable = Variable("z^-1" if symbol == "zi" else symbol)
    if period is None:
        return variable._replace(period=float(variable.discrete))
    if not variable.discrete and period != 0:
        raise ValueError(f"{symbol} is a variable of continuous time: it has no sampling period")
    if variable.discrete and not (0 < period < float("inf") or period == UNSPECIFIED):
        raise ValueError(f"a sampling period is positive, or -1 if unspecified, not {period:g}")
    return variable._replace(period=float(period))


def model_variable(period: float, symbol: str = "") -> Variable:
    """The variable of a model with this period: `symbol` if it suits, and otherwise s or z."""
    suitable = ("z", "q") if period else ("s", "p")
    return variable_named(symbol if symbol in suitable else suitable[0], period)
