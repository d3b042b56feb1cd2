"""What is known of the results of commands. A test checks each entry against the command."""

from collections.abc import Callable
from typing import Any

from polytbx.matlab.names import commands
from polytbx.matlab.translation import kinds
from polytbx.matlab.translation.kinds import (
    COUNT,
    LOGICAL,
    NUMBER,
    NUMBERS,
    OBJECT,
    REAL,
    SCALAR_OBJECT,
    TEXT,
    UNKNOWN,
    Kind,
    Shape,
    kind,
)

FILLED = dict.fromkeys(
    ("zeros", "ones", "eye", "rand", "randn", "inf", "Inf", "nan", "NaN"), "real"
)
FILLED |= {"true": "logical", "false": "logical", "cell": "cell"}

FRESH = {*FILLED, "linspace", "logspace", "size"}
"""Their results share no memory with anything."""

PLOTS = {
    "step", "impulse", "initial", "lsim", "bode", "bodemag", "nyquist", "nichols", "sigma",
    "margin", "rlocus", "pzmap",
}  # fmt: skip
"""As statements they draw, and give no ``ans``."""

TESTS = {
    "isempty", "isscalar", "isvector", "isrow", "iscolumn", "ismatrix", "isnumeric", "islogical",
    "ischar", "iscell", "isstruct", "isreal", "isa", "isequal",
}  # fmt: skip
TEXTS = {"sprintf", "mat2str", "class", "func2str"}
COUNTS = {"length", "numel", "ndims", "exist"}
ALWAYS_REAL = {"abs", "real", "imag", "angle"}
KEEP_REAL = {
    "sin", "cos", "tan", "atan", "sinh", "cosh", "tanh", "exp", "floor", "ceil", "fix", "round",
    "sign", "conj", "rad2deg", "deg2rad",
}  # fmt: skip
MAY_TURN_COMPLEX = {"sqrt", "log", "log10", "log2", "asin", "acos"}
REDUCTIONS = {"sum", "prod", "mean", "max", "min"}
ROOTS = {"eig", "roots", "pole", "tzero"}
RESPONSES = {"step", "impulse", "initial", "lsim", "gensig", "bode", "margin"}
CONSTRUCTORS = {"pol", "lop", "tsp", "rdf", "ldf", "mdf", "sdf", "tf", "zpk", "ss", "dss"}
KEEP_OBJECT = {"det", "inv", "c2d", "d2c", "minreal", "feedback", "series", "parallel", "coprime"}
KEEP_OBJECT |= {"append", "pade", "reduce", "partial"}
SYSTEMS = dict.fromkeys(("gir", "gminreal", "gss2ss", "glnull", "grnull", "glsol", "grsol"), 1)
SYSTEMS |= dict.fromkeys(("glmcover1", "glmcover2", "grmcover1", "grmcover2"), 1)
SYSTEMS |= dict.fromkeys(("glcf", "grcf", "gsdec"), 2)
"""The descriptor tools, with the number of objects that they give for an object."""

MATRICES = {"abcd": 3, "ssdata": 3, "dssdata": 5, "tf2ss": 4, "ss2tf": 2, "ctrb": 1, "obsv": 1}
MATRICES |= {"lqr": 3, "dlqr": 3, "lyap": 1, "dlyap": 1}
"""So many of their first outputs are numeric matrices."""

KEEP_SIZE = {"tf", "zpk", "ss", "sdf", "rdf", "ldf", "inv", "c2d", "d2c", "minreal", "feedback"}
VALUES = {"value": 2, "evalfr": 2, "dcgain": 1}  # with the number of their arguments
SOLVERS = {"axb", "axbyc", "xab", "xaybc", "axybc"}
ONE_OUTPUT = {*FILLED, *TESTS, *COUNTS, *ALWAYS_REAL, *KEEP_REAL, *MAY_TURN_COMPLEX, *CONSTRUCTORS}
ONE_OUTPUT |= {"sum", "prod", "mean", "mod", "rem", "any", "all", "num2str", "sprintf", "strcmp"}


def result(name: str, arguments: list[Kind], nargout: int) -> list[Kind]:
    """The kind of each output of a command."""
    if name == "size" and nargout > 1:
        shape = arguments[0].shape if len(arguments) == 1 and nargout == 2 else None
        return [kinds.count(n) for n in shape or [None] * nargout]
    if name in SOLVERS and nargout <= 2 and any(k.only("object") for k in arguments[:3]):
        # Where there is no solution it is NaN, which acts alike only in arithmetic.
        is_scalar = all(k.shape == (1, 1) for k in arguments[:3] if not k.only("text"))
        return [SCALAR_OBJECT if is_scalar else kind("object")] * max(nargout, 1)
    if name in SYSTEMS and _takes_objects(arguments):
        return _first(SYSTEMS[name], OBJECT, nargout)
    if name in MATRICES:
        return _first(MATRICES[name], NUMBER._replace(shape=(None, None)), nargout)
    if name == "tfdata" and nargout <= 2 and arguments == [SCALAR_OBJECT, kinds.constant("v")]:
        return [NUMBER._replace(shape=(1, None))] * max(nargout, 1)
    if name in RESPONSES:
        return [kind("real", "complex")] * max(nargout, 1)
    if name == "meshgrid" and nargout == 2 and all(k.classes <= kinds.REALS for k in arguments):
        return [kind("real", shape=(None, None) if len(arguments) < 3 else None)] * 2
    if nargout > 1:
        return [UNKNOWN] * nargout
    return [_of_objects(name, arguments) or _of_numbers(name, arguments) or UNKNOWN]


def _first(count: int, known: Kind, nargout: int) -> list[Kind]:
    return [known if k < count else UNKNOWN for k in range(max(nargout, 1))]


def _takes_objects(arguments: list[Kind]) -> bool:
    """Whether the operands are objects: a packed matrix beside one would make the result packed."""
    plain = all(k.classes <= {"object", "struct", "text"} or k.is_scalar for k in arguments)
    return plain and bool(arguments) and arguments[0].only("object")


def _of_objects(name: str, arguments: list[Kind]) -> Kind | None:
    if name in ("rss", "drss") and all(k.is_scalar for k in arguments):
        return OBJECT if len(arguments) <= 3 else kind("object")
    if name in ("deg", "order") and arguments == [SCALAR_OBJECT]:
        return kind("int", "real", shape=(1, 1))._replace(bounds=(-COUNT, COUNT))
    if name in CONSTRUCTORS or (name in KEEP_OBJECT and arguments and arguments[0].only("object")):
        return _object(name, arguments)
    if name in VALUES and arguments[:1] == [SCALAR_OBJECT] and len(arguments) == VALUES[name]:
        return NUMBER if all(k.classes <= NUMBERS and k.is_scalar for k in arguments[1:]) else None
    if name == "struct" and len(arguments) % 2 == 0:
        if any("cell" in k.classes for k in arguments):
            return kind("struct")
        named = {k.value: value for k, value in zip(arguments[::2], arguments[1::2], strict=True)}
        return kinds.struct({} if None in named else named)
    return None


def _object(name: str, arguments: list[Kind]) -> Kind:
    operands = [k for k in arguments if not k.classes <= {"text", "struct"}]
    if name == "tf" and arguments and all(k.classes <= NUMBERS and k.shape for k in operands):
        from_rows = [k.shape and k.shape[0] for k in arguments[:2]] == [1, 1]
        return SCALAR_OBJECT if from_rows or not operands else OBJECT
    if name in KEEP_SIZE and operands[:1] == [SCALAR_OBJECT] and all(k.is_scalar for k in operands):
        return SCALAR_OBJECT
    if name in ("tf", "zpk", "ss", "dss", *KEEP_OBJECT) and not all(k.shape for k in operands):
        return kind("object")  # perhaps an array of models
    return SCALAR_OBJECT if name == "det" else OBJECT


def _of_numbers(name: str, arguments: list[Kind]) -> Kind | None:
    if name in FILLED and not any(k.only("text") for k in arguments):
        shape = _sizes(arguments) if arguments or name != "cell" else (0, 0)
        return kind(FILLED[name], shape=shape)
    if name in TESTS or name in TEXTS:
        return LOGICAL if name in TESTS else TEXT
    if not arguments:
        return kinds.constant(commands()[name].value()) if name == "eps" else None
    if name in COUNTS or name == "size":
        return _size(name, arguments)
    if name == "linspace" and all(k.classes <= NUMBERS for k in arguments):
        count = arguments[2].whole if len(arguments) == 3 else 100
        return Kind(kinds.doubles(*arguments), (1, count if count and count > 0 else None))
    if name == "logspace" and all(k.classes <= kinds.REALS for k in arguments):
        count = arguments[2].whole if len(arguments) == 3 else 50
        return kind("real", shape=(1, count if count and count > 0 else None))
    if name in ("norm", "rank"):
        return REAL._replace(classes=kinds.REALS, bounds=(0, COUNT))
    compared = arguments[name == "isfield" :]
    if name in ("strcmp", "strcmpi", "isfield") and not any("cell" in k.classes for k in compared):
        return LOGICAL
    if name in ROOTS and len(arguments) == 1:
        return kind("real", "complex", shape=(None, None) if arguments[0].shape else None)
    if name in ("evalfr", "dcgain", "freqresp"):
        return kind("real", "complex")
    if not all(k.classes <= NUMBERS for k in arguments):
        return None
    if name in ("acker", "place") and len(arguments) == 3 and arguments[1].shape:
        return Kind(kinds.doubles(*arguments[:2]), arguments[1].shape[::-1])
    if len(arguments) == 1:
        return _of_array(name, arguments[0])
    if name in ("mod", "rem", "atan2", "max", "min") and len(arguments) == 2:
        classes = kinds.doubles(*arguments) | kinds.stored(*arguments)
        return Kind(classes, kinds.broadcast(arguments[0].shape, arguments[1].shape))
    return TEXT if name == "num2str" and arguments[0].shape == (1, 1) else None


def _sizes(arguments: list[Kind]) -> Shape | None:
    """The shape of ``zeros(…)``."""
    lengths = [None if k.whole is None else max(k.whole, 0) for k in arguments]
    if len(arguments) == 1 and arguments[0].shape == (1, 2):
        return None, None
    if len(arguments) > 2 or (len(arguments) == 1 and arguments[0].shape != (1, 1)):
        return None
    return (lengths[0], lengths[-1]) if lengths else (1, 1)


def _size(name: str, arguments: list[Kind]) -> Kind | None:
    rows, columns = arguments[0].shape or (None, None)
    if name == "size" and len(arguments) == 1:
        return kind("real", shape=(1, 2 if arguments[0].shape else None))
    if name == "size":
        known = {1: rows, 2: columns}.get(arguments[1].whole or 0)
        return kinds.count(known) if arguments[1].shape == (1, 1) else None
    if rows and columns and name in ("length", "numel"):
        return kinds.count(max(rows, columns) if name == "length" else rows * columns)
    return kinds.count()


def _of_array(name: str, x: Kind) -> Kind | None:
    """The result of a function of one numeric argument."""
    rows, columns = x.shape or (None, None)
    if name in ALWAYS_REAL | KEEP_REAL | MAY_TURN_COMPLEX:
        if x.value is not None:
            return folded(commands()[name].value, x.value)
        classes = {"real"} if name in ALWAYS_REAL else kinds.doubles(x)
        return kind(*classes, *["complex"] * (name in MAY_TURN_COMPLEX), shape=x.shape)
    if name in ("isnan", "isinf", "isfinite"):
        return kind("logical", shape=x.shape)
    if name in ("inv", "expm") and x.shape:
        return Kind(kinds.doubles(x), x.shape)
    if name in ("det", "trace"):
        return Kind(kinds.doubles(x), (1, 1))
    if name == "num2str" and x.shape == (1, 1):
        return TEXT
    is_vector = 1 in (rows, columns)
    if name in ("any", "all") and is_vector:
        return LOGICAL
    if name in REDUCTIONS and is_vector and x.classes <= kinds.FLOATS:
        may_be_empty = name in ("max", "min") and not (rows and columns)
        return Kind(kinds.doubles(x), (None, None) if may_be_empty else (1, 1))
    if name in REDUCTIONS and x.classes <= kinds.FLOATS:
        return Kind(kinds.doubles(x), (None, None) if x.shape else None)
    if name == "diag" and is_vector and rows and columns:
        return Kind(kinds.doubles(x), (rows * columns,) * 2)
    return None


def folded(function: Callable[..., Any], *values: Any) -> Kind:
    """The kind of a function of known numbers, which is simply called."""
    try:
        return kinds.constant(function(*values))
    except ValueError:
        return UNKNOWN
