"""What people's scripts and diaries do with objects, models and handles."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from compat_tests.language.support import both_ways, python, run, run_ported, write
from polytbx import PolytbxWarning, Struct, gram, pole, s, z
from polytbx.cli import main
from polytbx.matlab.errors import SourceError


def ported(code):
    write(main=code)
    return Struct(both_ways("main.m"))


def test_a_bare_z_takes_the_period_of_a_sampled_plant():
    with pytest.warns(PolytbxWarning, match="sampling periods 1 and 0.5: using 0.5"):
        w = Struct(run("G = sdf(c2d(tf(1,[1 1 0]),0.5)); [x,y] = axbyc(G.den,G.num,z^3);"))
    assert w.G.den * w.x + w.G.num * w.y == z.sampled(0.5) ** 3
    assert run("G = sdf(0.5,1,1,0,z);")["G"] == 1 / (z - 0.5)
    with pytest.raises(SourceError, match="mixed sampling periods"):
        run("z(0.1) + z(0.2)")


def test_a_fraction_from_a_model_has_no_leftover_coefficient():
    w = run("[N,D] = lti2lmf(ss([-1 0; 0 -2],eye(2),[1 1; 0 1],0)); d = deg(D,'ent');")
    assert w["d"].tolist() == [[1, 0], [-np.inf, 1]]


def test_a_delay_is_written_with_exp_and_sampled_between_samples():
    w = ported(
        "s = tf('s'); G = (s+3)*exp(1-0.25*s)/(s+1); t = (0:0.1:1)';"
        "y = step(c2d(G,0.1),t); x = step(c2d(ss(G),0.1),t); v = evalfr(G,2i);"
    )
    assert_allclose(w.v, (2j + 3) * np.exp(1 - 0.5j) / (2j + 1))
    exact = np.e * (3 - 2 * np.exp(0.25 - w.t)) * (w.t > 0.25)
    assert_allclose([w.y, w.x], [exact, exact], atol=1e-12)
    for code in ("exp(-s)", "exp(tf('s'))", "exp(-tf('s')^2)", "exp(tf(1,[1 1]))"):
        with pytest.raises(SourceError, match="delay"):
            run(code)


def test_arrays_of_models_have_properties():
    w = ported(
        "rng(1); M = rss(2,1,3,4,1);"
        "M.InputGroup.faults = [2 3]; F = M(:,'faults',2); D = M.d;"
        "sizes = [size(M) size(F) size(D) order(M)']; stable = isstable(M);"
        "M(:,:,3) = ss(1,[1 1 1],1,0); unstable = ~isstable(M); least = order(minreal(M-M));"
    )
    assert w.sizes.tolist() == [[1, 3, 4, 1, 1, 2, 1, 3, 4, 2, 2, 2, 2]]
    assert w.stable and w.unstable and not w.least.any()
    assert_allclose(w.D[:, 1:, 1], w.F.D)


def test_a_model_inherits_from_another():
    w = run("G = ss(1,1,1,0,0.1,'InputName','u'); H = dss(2,1,1,0,3,G); F = filt(1,[1 2],0.1);")
    assert (w["H"].Ts, w["H"].InputName.item()) == (0.1, "u")
    assert w["F"](3.0) == pytest.approx(3 / 5)


def test_one_options_struct_serves_several_tools():
    with pytest.warns(PolytbxWarning, match="belongs to another command") as warned:
        w = run(
            "opt = struct('tol',1e-7,'tolmin',1e-7,'sdeg',-3,'smarg',-2);"
            "Q = glcf(glnull(ss([1/(s-1); 1]),opt),opt);"
        )
    assert [str(x.message).split("'")[1] for x in warned] == ["tolmin", "smarg"]
    assert pole(w["Q"]) == pytest.approx(-3)


def test_handles_in_an_array_have_properties():
    pytest.importorskip("matplotlib")
    w = run(
        "h = plot(1:2,[1 2; 3 4]); h(2).LineWidth = 3; a(1) = gca; a(1).XLim = [0 9];"
        "r = rectangle('Position',[1 1 20 2],'Curvature',[1 1]); top = area([1 2; 3 4]);"
        "h = plot(1:2,[1 2; 3 4]); h(2).LineWidth = 3;"
        "widths = [get(h(2),'LineWidth'), 0 + h(1).LineWidth]; close all"
    )
    assert w["widths"].tolist() == [[3, 1]]
    with pytest.raises(SourceError, match="a double has no field"):
        run("h = [1 2]; h(1).LineWidth = 3;")


def test_other_states_give_the_same_model():
    w = Struct(
        run(
            "G = ss([-1 2 0; -2 -1 1; 0 0 -3],[1; 0; 2],[1 0 0],4); M = canon(G);"
            "[K,T] = canon(G,'companion'); [B,g] = balreal(G); P = xperm(G,[3 1 2]); h = hsvd(G);"
            "A = [-1 1; 0 -2]; [a,b,c,U,k] = ctrbf(A,[1; 0],[1 1]);"
            "[f,~,o] = obsvf(A,[1; 1],[0 1]);"
        )
    )
    assert w.M == w.K == w.B == w.P == w.G
    assert np.count_nonzero(w.M.A) == 5 and w.P.A[0, 0] == -3
    assert_allclose(w.K.A, [[0, 0, -15], [1, 0, -11], [0, 1, -5]])
    assert_allclose(w.T @ w.G.A, w.K.A @ w.T, atol=1e-13)
    assert_allclose([gram(w.B, "c"), gram(w.B, "o")], [np.diagflat(w.h)] * 2, atol=1e-12)
    assert_allclose(w.U @ w.A @ w.U.T, w.a)
    assert (w.k.tolist(), w.a[0, 1], w.b[0, 0], w.f[1, 0], w.o[0, 0]) == ([[1, 0]], 0, 0, 0, 0)
    with pytest.raises(SourceError, match="too few eigenvectors"):
        run("canon(ss([0 1; 0 0],[0; 1],[1 0],0))")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("x = f([1 2]);", ""),
        ("f([1 2]);", "Not enough output"),
        ("x = f('ab');", "Expected X to be numeric, not char"),
        ("x = f([1 2.5]);", "Expected X to be integer"),
        ("x = f([1 -2]);", "Expected X to satisfy >= 0"),
        ("x = f([1; 2]);", "Expected X to satisfy size 1 nan"),
    ],
)
def test_a_function_checks_its_call(call, message):
    checks = "validateattributes(x,{'numeric'},{'integer','>=',0,'size',[1 NaN]},'f','X')"
    write(f=f"function y = f(x)\nnargoutchk(1,1)\n{checks}\ny = sum(x);")
    if not message:
        assert run(call)["x"] == 3
        return
    with pytest.raises(SourceError, match=message):
        run(call)


def test_the_descriptor_tools_port_to_operators():
    lines = python("G = rss(3,2,1); Q = gir(glnull([G; 1])); [N,M] = glcf(Q); E = M*Q - N;")
    assert lines[1::2] == ["Q = gir(glnull(matrix([G], [1])))", "E = M * Q - N"]
    assert run("G = ss([1/(s-1); 1]); Q = glmcover1([1; 1]*glnull(G),1); E = Q*G;")["E"] == 0 * s


DIARY = """\
>> G = tf([1 2],[1 3 5])
Transfer function:
    s + 2
-------------
s^2 + 3 s + 5
>> pole(G)
ans =
  -1.5000 - 1.6583i
  -1.5000 + 1.6583i
>> H = ss(0.5,1,2,0,0.1)
a =
        x1
   x1  0.5
b =
       u1
   x1   1
c =
       x1
   y1   2
d =
       u1
   y1   0
Sampling time: 0.1
Discrete-time model.
>> H
H =
  A =
        x1
   x1  0.5
  B =
       u1
   x1   1
  C =
       x1
   y1   2
  D =
       u1
   y1   0
Sample time: 0.1 seconds
Discrete-time state-space model.
>> pformat symb, a = s+2, b = a/3, pformat
Polynomial matrix in s: 1-by-1,  degree: 1
a =
    2 + s
Polynomial matrix in s: 1-by-1,  degree: 1
b =
    0.6667 + 0.3333s
>> diary off
"""


@pytest.mark.parametrize(("misprint", "count"), [("", 6), ("y1   2", 4), ("1.6583i", 5)])
def test_a_diary_shows_models_in_the_old_form_and_the_new(misprint, count, capsys):
    Path("diary").write_text(DIARY.replace(misprint, misprint.replace("2", "7").replace("8", "9")))
    assert main(["replay", "diary"]) == bool(misprint)
    assert f"{count} of 6 results agree" in capsys.readouterr().out


def test_a_constant_solution_serves_as_a_number():
    w = ported(
        "[x,y] = axbyc(s+1,2,s+5,'miny'); k = y/x; G = ss(-1,y,1,0);"
        "facts = [y > 1, k < 1, sqrt(2*k), max(y,1), acker(0,y,-1), G.B];"
        "t = [sprintf('%g ',y) num2str(exp(y)) ' ' num2str(y/3)]; H = tf(y,[1 1]);"
    )
    assert_allclose(w.facts, [[1, 0, 2, 2, 0.5, 2]])
    assert w.t == "2 7.3891 0.66667" and 2 / (s + 1) == w.H
    for code in ("s > 1", "sqrt(s)"):
        with pytest.raises(SourceError, match="a pol"):
            run(code)


def test_a_styled_nyquist_curve_is_closed_and_found_by_its_colour():
    pytest.importorskip("matplotlib")
    w = run("nyquist(tf(2,[1 1]),'r'); x = get(findobj('Color','r'),'XData'); close all")
    assert np.nanmax(w["x"]) == 2


def test_a_struct_ports_to_keywords_where_its_names_allow():
    code = "a = struct('m2',2,'c',{1 2}); b = struct('in',1); c = struct('x',1,'x',2);"
    code += "d = struct('nargout',3); e = ~exist('f','var');"
    assert python(code)[::4] == ["a = struct(m2=2, c=cells([1, 2]))", 'e = not exist("f", "var")']
    w = ported(code)
    assert (w.a[0, 1].c, w.b["in"], w.c.x, w.d.nargout, w.e) == (2, 1, 2, 3, True)


def test_a_ported_function_file_runs_as_a_statement(capsys):
    write(f="function [a,b] = f\na = nargout + 5; b = 0;")
    assert main(["run", "f.m"]) == 0
    printed = capsys.readouterr().out
    assert main(["port", "f.m"]) == 0
    capsys.readouterr()
    run_ported("f.py")
    assert capsys.readouterr().out == printed and printed.split() == ["ans", "=", "5"]


def test_the_commands_from_before_there_were_models(capsys):
    w = ported(
        "[n,d] = cloop(1,[1 1 0]); [A,B,C,D] = cloop(0,1,2,0,1); [b,a] = c2dm(1,[1 0],0.5,'zoh');"
        "y = [dstep(1,[1 -0.5],3), dimpulse([1 0],[1 -0.5],3), dlsim(1,[1 -0.5],[2 0 0])];"
        "[v,x] = dstep(0.5,[0 1],3,[0 0],2,3); printsys(b,a,'z')"
    )
    assert (w.n.tolist(), w.d.tolist(), w.A) == ([[0, 0, 1]], [[1, 1, 1]], 2)
    assert_allclose([w.b, w.a], [[[0, 0.5]], [[1, -1]]])
    assert_allclose(w.y.T, [[0, 1, 1.5], [1, 0.5, 0.25], [0, 2, 1]])
    assert_allclose([w.v, 3 * w.x], [3 * w.y[:, :1]] * 2)
    assert "z - 1" in capsys.readouterr().out


@pytest.mark.parametrize("delay", [0.03, 0.07, 0.1, 0.3, 0.33])
def test_a_sampled_delay_goes_into_a_loop(delay):
    w = Struct(
        run(
            f"G = c2d(ss(-1,1,1,0,'InputDelay',{delay},'StateName','x'),0.1); T = feedback(G,1)\n"
            "y = step(G,0:0.1:1);"
        )
    )
    assert_allclose(w.y.ravel(), -np.expm1(delay - np.linspace(0, 1, 11)).clip(max=0), atol=1e-12)
    assert len(w.G.StateName) in (0, len(w.G.A))
    assert not w.T.has_delay and w.T(2j) == pytest.approx(w.G(2j) / (1 + w.G(2j)))
