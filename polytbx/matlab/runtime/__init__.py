"""What ported scripts import for the language itself: operators, subscripts and the workspace."""

from polytbx.matlab.runtime.assignment import assign, braces, copy, distribute, remove
from polytbx.matlab.runtime.concatenation import cat, cell2mat, cells, horzcat, matrix, vertcat
from polytbx.matlab.runtime.display import disp, display, show
from polytbx.matlab.runtime.evaluation import (
    addpath,
    cd,
    eval,
    evalc,
    exist,
    genpath,
    help,
    input,
    lookup,
    mfilename,
    run,
    str2num,
)
from polytbx.matlab.runtime.flow import (
    caught,
    columns,
    given,
    is_true,
    lasterr,
    matches,
    nargchk,
    narginchk,
    nargoutchk,
    outputs,
    quit,
    steps,
    truth,
)
from polytbx.matlab.runtime.handles import (
    arrayfun,
    bsxfun,
    cellfun,
    feval,
    func2str,
    handle,
    inline,
    str2func,
    structfun,
)
from polytbx.matlab.runtime.indexing import content, content_at, contents, end, field, fields, index
from polytbx.matlab.runtime.operators import (
    and_,
    colon,
    ctranspose,
    eq,
    ge,
    gt,
    ldivide,
    le,
    linsolve,
    lt,
    minus,
    mldivide,
    mpower,
    mrdivide,
    mtimes,
    ne,
    not_,
    or_,
    plus,
    power,
    rdivide,
    times,
    transpose,
    uminus,
    uplus,
    xor,
)
from polytbx.matlab.runtime.strings import string, strlength
from polytbx.matlab.runtime.workspace import (
    Global,
    Shared,
    answer,
    clear,
    clearvars,
    declare_global,
    load,
    load_variables,
    recall,
    save,
    who,
    whos,
)

exit = quit

# MATLAB's own commands, which scripts can call too
__all__ = [
    "plus", "minus", "times", "rdivide", "ldivide", "power", "mtimes", "mrdivide", "mldivide",
    "mpower", "eq", "ne", "lt", "le", "gt", "ge", "and_", "or_", "xor", "not_", "uminus", "uplus",
    "transpose", "ctranspose", "colon", "linsolve", "horzcat", "vertcat", "cat", "cell2mat",
    "disp", "display", "string", "strlength", "feval", "func2str", "str2func", "inline", "cellfun",
    "arrayfun", "structfun", "bsxfun", "nargchk", "narginchk", "nargoutchk", "clear", "clearvars",
    "who", "whos", "exist", "load", "save", "eval", "evalc", "str2num", "input", "run", "mfilename",
    "addpath", "genpath", "cd", "help", "lasterr", "quit", "exit",
]  # fmt: skip
COMMANDS = tuple(__all__)

# Ours, for what is syntax in MATLAB
__all__ += [
    "matrix", "cells", "show", "index", "end", "content", "contents", "field", "fields", "assign",
    "braces", "remove", "distribute", "copy", "is_true", "truth", "matches", "steps", "columns",
    "caught", "handle", "given", "outputs", "load_variables", "lookup", "recall", "answer",
    "content_at", "declare_global", "Global", "Shared",
]  # fmt: skip
