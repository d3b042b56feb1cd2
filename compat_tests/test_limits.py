"""What is over a limit is refused by name, by every route, before memory or time is spent on it.

The limits of MAT-files are tested with their readers.
"""

from compat_tests.capped import run_capped

IMPORTS = """
from polytbx.matlab.execution import Session
from polytbx.matlab.source import read_source
"""

RUN = """
for script in sys.argv[1:]:
    try:
        session = Session()
        session.run_text("P = s^6000 + 1; M = [P 1; s P]; long = ones(1, 20002);", "start.m")
        if script.endswith(".m"):
            read_source(script)
        else:
            session.run_text(script, "case.m")
        print("accepted")
    except Exception as error:
        print(" ".join(str(error).split()))
"""

DEGREES = """
s^20000 | s^1e9 | (1+s)^20000 | z^-20000 | (z+zi)^20000 | (1/s)^20000 | [1 s; 0 s]^1e9
tf('s')^20000 | zpk('s')^20000 | P*P | M*M | P.*P | 1/P + 1/(P+1) | tf(P)*tf(P) | tsp(z^6000)*z^6000
kron(P,P) | conv(P,P) | prod([P P]) | pmul(P,P) | det(M) | invratm(M) | rmul(P,1,P,1)
P{1e9} = 1 | shift(s,10000) | shift(z,-1e9) | mono(1e9) | rev(s,1e9) | integral(s^10000)
prand(20000) | trand(20000) | lrand(20000) | pade(1,20000) | deriv(1/(s+1),1e9)
pol(long,20001) | ppck(long,20001) | mat2pol(long) | tf(1,long) | zpk([],long,1) | root2pol(long)
pdet([long 20001; 0*long NaN]) | axbyc(s,s+1,1,20000) | pnull([1 s],20000)
pinterp([0 1],[],[1 2],1e9) | laurent(1/(z-0.5),1e9) | sylv(s,1e9)
"""

SIZES = """
zeros(1e5) | eye(1e5) | rand(1e5) | 1:1e12 | linspace(0,1,1e10) | x(1e9,1e9) = 1 | M(1e5,1e5) = s
kron(ones(300),ones(300)) | kron(pol(ones(300)),ones(300)) | repmat(s,1e5,1e5) | repmat(P,1000,1000)
pol(ones(1e5,1))*ones(1,1e5) | P*ones(1000) | P + ones(1000) | shift(pol(ones(300)),9000)
prand(2,1e5) | prand(9000,300) | rss(1e5) | ss(-1,1,1,0)^20000 | sylv(prand(1,10),9000)
axbyc(s,s+1,1,9000) | step(1/(z-0.5),1e12)
"""


def assert_refused(scripts, cause):
    answers = dict(zip(scripts, run_capped(IMPORTS, RUN, scripts), strict=True))
    assert not {script[:60]: answer for script, answer in answers.items() if cause not in answer}


def statements(table):
    return [f"{x};" for line in table.strip().splitlines() for x in line.split(" | ")]


def test_a_degree_over_10000():
    assert_refused(statements(DEGREES), "over the limit of 10,000")


def test_huge_sizes():
    assert_refused(statements(SIZES), "over the limit of")


def test_a_long_or_deeply_nested_script(tmp_path):
    with (path := tmp_path / "long.m").open("wb") as file:
        file.truncate(2**30)  # a hole, which takes no room on the disk
    nested = ["x = " + "(" * 50_000 + "1" + ")" * 50_000, "if 1\n" * 5000 + "end\n" * 5000]
    assert_refused([str(path), *nested], "the limit of")
