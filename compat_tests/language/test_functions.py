"""Functions, neighbouring files and the workspace commands, run and ported."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from compat_tests.language.support import both_ways, run, write
from polytbx import load, s, save
from polytbx.matlab.errors import SourceError

LOCAL = """
a = add(1); b = add(1, 2); c = add('a', true);
[lo, hi] = ends([3 1 2]); only = ends([3 1]); [~, top] = ends(1:4);
x = [1 2]; y = changed(x);
[v1, v2, v3] = spread(7, 8); n = count(1, 'b', {});
f = fact(5); g = feval('fact', 3); h = cellfun(@fact, {2, 4}); e = eval('fact(4)');
t = [tick() tick() tick()];
global G, G = [1 2]; before = G; bump(G); after = G;
early = first_negative([1 -2 -3]); quiet; asked = ans;
hi2 = relay([5 9]); [~, hi2] = relay([5 9]);
scaled = twice(2) + twice([1 2]);

function r = add(a, b)
  if nargin < 2, b = 10; end
  r = a + b;
end
function [lo, hi] = ends(v)
  lo = min(v);
  if nargout > 1, hi = max(v); end
end
function v = changed(v)
  v(1) = 9;
end
function [first, varargout] = spread(varargin)
  first = nargin;
  for k = 1:nargout - 1, varargout{k} = varargin{k}; end
end
function n = count(~, varargin)
  narginchk(1, 5);
  n = [nargin numel(varargin)];
end
function r = fact(n)
  if n <= 1, r = 1; return, end
  r = n * fact(n - 1);
end
function r = tick
  persistent calls
  if isempty(calls), calls = 0; end
  calls = calls + 1; r = calls;
end
function bump(old)
  global G
  G(1) = 5; G(3) = old(1);
end
function k = first_negative(v)
  for k = 1:numel(v)
    if v(k) < 0, return, end
  end
end
function r = quiet()
  r = nargout;
end
function varargout = relay(v)
  [varargout{1:nargout}] = ends(v);
end
function y = twice(x)
  y = 2 * x;
end
"""


def check(found, **expected):
    for name, value in expected.items():
        assert_array_equal(np.squeeze(found[name]), value, name)


def test_local_functions():
    write(main=LOCAL)
    found = run(LOCAL)
    check(found, a=11, b=3, c=98, lo=1, hi=3, only=1, top=4, x=[1, 2], y=[9, 2], v1=2, v2=7, v3=8)
    check(found, n=[3, 2], f=120, g=6, h=[2, 24], e=24, t=[1, 2, 3], before=[1, 2], after=[5, 2, 1])
    check(found, early=2, asked=0, hi2=9, scaled=[6, 8])
    both_ways("main.m")


def test_neighbours():
    Path("lib").mkdir()
    write(
        main="addpath lib\nn = 4; v = [1 2];\nsetup\nv(2) = 7;\nr = [is_even(n) is_even(3) "
        "signal(2) rank(0) far(1) feval('by_name')]; w = K * s; run('setup.m')",
        setup="kept = v; v(1) = n; K = n + 1;\nif K, return, end\nK = 0;",
        is_even="function r = is_even(n)\nr = n == 0 || is_odd(n - 1);",
        is_odd="function r = is_odd(n)\nr = n ~= 0 && is_even(n - 1);",
        signal="% Named otherwise inside\nfunction y = other(x)\ny = helper(x);\n"
        "function y = helper(x)\ny = 10 * x;",
        rank="function r = rank(~)\nr = 42;\nend",
        by_name="function r = by_name\nr = 8;",
        **{"lib/far": "function y = far(x)\ny = -x;"},
    )
    found = both_ways("main.m")
    check(found, r=[1, 0, 20, 42, -1, 8], v=[4, 7], kept=[4, 7], K=5)
    assert found["w"] == 5 * s


def test_a_script_and_its_caller_share_no_memory():
    write(main="v = [1 2]; u = v; other; v(2) = 7;", other="w = v; u(1) = 9;")
    check(both_ways("main.m"), v=[1, 7], u=[9, 2], w=[1, 2])


def test_closures_and_objects_keep_the_values_they_were_given():
    code = """v = [1 2]; f = keep(v); outer = @(a) @() a; g = outer(v); A = -eye(2); B = [1; 2];
    G = ss(A, B, v, 0); H = tf(v, [1 3]); P = pol(v); Q = pol(v, 1); P.user = v;
    v(1) = 9; A(1) = 9; B(1) = 9; M = G.A; M(1) = 7; [M, N] = ssdata(G); N(1) = 7;
    r = [f() g() G.A(1) G.B(1) G.C(1) H.num{1}(1) P{0}(1) Q{0} P.user(1)];
    function f = keep(x)
      f = @() x;
    end"""
    check(run(code), r=[1, 2, 1, 2, -1, 1, 1, 1, 1, 1, 1])


def test_variables_shadow_commands_until_they_are_cleared():
    write(
        main="a = 1 + p; p = 3; b = p * 2; clear p\nc = p^2; char = 'x'; d = [char char];\n"
        "clearvars -except a b c d char; clear char; e = char(65); T = z(0.1); h = T.h;"
    )
    found = both_ways("main.m")
    assert (found["a"].var, found["c"].deg) == ("p", 2)
    check(found, b=6, d="xx", e="A", h=0.1)
    assert list(found) == ["T", "a", "b", "c", "d", "e", "h"]


@pytest.mark.parametrize(
    "statement",
    ["load data", "load('data.mat', 'd', 'num', 'i', 'index')", "name = {'data'}; load(name{1})"],
)
def test_loaded_names_shadow_commands(statement):
    save("data.mat", {"d": 2, "num": [[3, 4]], "i": 5, "index": 6})
    write(main=f"x = 1:3;\n{statement}\nr = [d num i index x(d)]; y = s * d; m = num(2);")
    check(both_ways("main.m"), r=[2, 3, 4, 5, 6, 2], m=4)


def test_load_and_eval_in_a_function():
    save("data.mat", {"a": 1, "b": 2})
    code = """r = f('data'); t = g('data');
    function r = f(file)
      a = 0; load(file); eval('c = a + b; a = 7;'); clear b
      r = [a c exist('b', 'var') numel(who)];
    end
    function r = g(~)
      load data
      S = load('data'); r = a + b + S.b;
    end"""
    check(run(code), r=[7, 3, 0, 3], t=5)


def test_save_and_load_again():
    write(
        main="A = [1 2; 3 4]; ab = 'text'; P = 1 + s; S.x = 1; lambda = 2;\nsave all\n"
        "save some A a* -v6\nsave('fields.mat', '-struct', 'S')\nsave table.txt A -ascii\n"
        "clear\nload all\nT = load('table.txt'); Q = P * lambda;"
    )
    found = both_ways("main.m")
    assert found["Q"] == 2 + 2 * s
    check(found, T=[[1, 2], [3, 4]], ab="text")
    assert [list(load(f)) for f in ("some", "fields")] == [["A", "ab"], ["x"]]


def test_an_unknown_name_may_be_guarded():
    write(
        main="if exist('gain', 'var'), r = gain; else r = 1; end\ntry, sim('m'); catch, r = 2; end"
    )
    check(both_ways("main.m"), r=2)


@pytest.mark.filterwarnings("ignore:the equation has no")
@pytest.mark.parametrize("A", ["s", "[s 0; 0 s]"])
def test_a_script_can_test_for_no_solution(A):
    code = f"A = {A}; [x, y] = axbyc(A, A, A^0); r = isnan(x(1,1)) && all(all(isnan(2*y')));"
    assert run(code)["r"]


def test_objects():
    write(
        main="""P = [1+s s^2; 2 s]; Q = P; Q(1,2) = 5; Q{0}(2,1) = 7; Q(3,:) = [s 1]; Q(1,:) = [];
        c = P{1}; e = P(end); row = P(2,:); n = P(1,2).deg; F = P(1,1) / P(2,2); top = F.num;
        for k = 1:2, V(k) = s^k; end
        W = P; symbol(W, 'z'); letters = [W.var P.var]; shifted = P(1,1); shifted = shifted(2*s);
        M = ss(zeros(2,1,2,1));
        for k = 1:3, M(:,:,k) = ss(-k, 1, [1; 2], 0); end
        M = [1 1] * M; second = M(:,:,2); gain = dcgain(second); count = size(M, 3);
        G = tf(1, [1 2]); G.InputName = 'u'; G.num{1}(2) = 4; picked = dcgain(G(1, 'u'));"""
    )
    found = both_ways("main.m")
    assert repr(found["Q"]) == repr(run("Q = [7 s; s 1];")["Q"])
    assert (found["e"], found["top"], found["shifted"]) == (s, 1 + s, 1 + 2 * s)
    assert (found["V"].shape, found["row"].shape, found["P"][1, 0]) == ((1, 2), (1, 2), 2)
    check(found, c=[[1, 0], [0, 1]], n=2, letters="zs", count=3, picked=2)
    assert found["gain"] == pytest.approx(1.5)


@pytest.mark.parametrize(
    ("code", "value"),
    [
        ("r = true(1, 2); r(2) = 0.5;", [True, True]),
        ("r = 'abc'; r(2) = 65;", "aAc"),
        ("r = 1 + 5i < 2;", True),
        ("k = 1; for k = 1:0, end, r = isempty(k);", True),
        ('n = "k = "; r = n + 2 + "!";', "k = 2!"),
        ('r = "abc" == "abd";', False),
        ("r = [1 1 1] \\ 3;", [3, 0, 0]),
        ("try, error('why'); catch, r = lasterr; end", "why"),
        ("c = {1, 2}; e = cell(1, 2); [e{:}] = c{:}; [e{2:2}] = c{1}; r = [e{:}];", [1, 1]),
        ("f = inline('a*x + 1'); r = f(2, 3);", 7),
    ],
)
def test_where_matlab_is_not_octave(code, value):
    assert_array_equal(np.squeeze(run(code)["r"]), value)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("r = [1 1] && 1;", "need scalars"),
        ("if NaN, end", "neither true nor false"),
        ("c = {1}; c(1) = 2;", "use { }"),
        ("r = ['ab'; 'c'];", "sizes do not match"),
        ('r = ["a", "b"];', "arrays of strings"),
        ("x = zeros(2); x(1e9, 1e9) = 1;", "limit"),
        ("x = 1:1e12;", "limit"),
        ("x = [1 2]; y = x(3);", "index 3 is out of range: there are 2 columns"),
        ("x = [1 2] * [3 4];", "sizes do not match"),
        ("x = [1 2] + [3 4 5];", "sizes do not match: 1-by-2 and 1-by-3"),
        ("gain = 1; y = gian;", "did you mean gain?"),
        ("x = 1; clear x; y = x;", "no function or variable x"),
        ("y = axybcc(1);", "did you mean axybc?"),
        ("syms x", "Symbolic Toolbox"),
        ("y = zeros(2); y = y.a;", "has no field a"),
        ("y = sin(1, 2);", "too many arguments: sin takes 1, not 2"),
        ("[a, b] = f(1);\nfunction y = f(x)\ny = x;\nend", "too many outputs"),
        ("a = f(1);\nfunction y = f(x)\nend", "never assigned"),
        ("a = f();\nfunction y = f(x)\ny = x;\nend", "not enough arguments"),
        ("a = f(1);\nfunction y = f(x)\ny = f(x);\nend", "nested too deeply"),
        ("eval('x = (')", "never closed"),
        ("eval('system(''ls'')')", "runs no shell commands"),
        ("feval('delete', 'f')", "deletes no files"),
        ("feval('__import__', 'os')", "no function or variable"),
        ("f = @sin; g = f.function;", "has no field"),
        ("x.a = 1; y = x.('__class__');", "has no field"),
    ],
)
def test_errors(code, message):
    with pytest.raises(SourceError) as raised:
        run(code)
    assert message in raised.value.message
    assert (raised.value.file, raised.value.line > 0) == ("case.m", True)
