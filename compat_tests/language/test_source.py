"""Files as people save them."""

import zipfile
from pathlib import Path

import pytest

from compat_tests.language.support import FIXTURES, both_ways
from polytbx import PolytbxWarning
from polytbx.cli import main
from polytbx.matlab.errors import SourceError
from polytbx.matlab.source import MAX_BYTES, read_source

TEXT = "% Návrh regulátoru, přenos řízené soustavy\nx = [1 2\n3 4];\nif x, y = 1; end"
WORD = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1250"]
)
def test_forms(encoding, ending):
    for tail in ("", "\x1a", "\x1a\0\0"):
        Path("a.m").write_bytes((TEXT.replace("\n", ending) + tail).encode(encoding))
        assert read_source("a.m").text == TEXT


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        ("Łódź, wartość", "cp1250"),
        ("Größe in °C", "cp1252"),
        ("réponse à un échelon, modèle", "cp1252"),
        ("señal de posición máxima", "cp1252"),
        ("переходная характеристика", "cp1251"),
    ],
)
def test_a_guess_that_reaches_a_string_is_reported(words, encoding):
    Path("a.m").write_bytes(f"t = '{words}';".encode(encoding))
    with pytest.warns(PolytbxWarning, match="--encoding"):
        assert words in read_source("a.m").text


def test_the_encoding_can_be_given(capsys):
    Path("a.m").write_bytes("disp('βήμα')".encode("cp1253"))
    assert main(["run", "a.m", "--encoding", "cp1253"]) == 0
    assert capsys.readouterr() == ("βήμα\n", "")
    assert main(["--encoding", "utf-8", "run", "a.m"]) == 2
    assert main(["run", "a.m", "--encoding", "none"]) == 2


@pytest.mark.parametrize("encoding", ["utf-16", "cp1250"])
def test_a_transcript_in_another_form(encoding):
    text = (FIXTURES / "husek/example1.txt").read_text().replace(">> ", "» ").replace("\n", "\r\n")
    Path("diary").write_bytes(text.encode(encoding))
    assert main(["replay", "diary"]) == 0


def live_script(body, head=""):
    with zipfile.ZipFile("a.mlx", "w", zipfile.ZIP_DEFLATED) as archive:
        document = f"{head}<w:document {WORD}><w:body>{body}</w:body></w:document>"
        archive.writestr("matlab/document.xml", document)


def paragraph(style, text):
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr><w:r><w:t>{text}</w:t></w:r></w:p>'


def test_live_script():
    code = paragraph("code", "<![CDATA[a = 1 < 2;\nb = 1 + s;]]>")
    section = "<w:p><w:pPr><w:sectPr/></w:pPr></w:p>"
    live_script(paragraph("title", "Design") + code + section + paragraph("text", "x = 1\ny = 2"))
    assert read_source("a.mlx").lines[:4] == ["% Design", "a = 1 < 2;", "b = 1 + s;", "%%"]
    assert list(both_ways("a.mlx")) == ["a", "b"]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Path("a.mlx").write_bytes(b"x = 1"), "not a live script"),
        (lambda: live_script("<w:p>"), "damaged"),
        (lambda: live_script("", '<!DOCTYPE d [<!ENTITY a "b">]>'), "document type"),
        (lambda: live_script(" " * MAX_BYTES), "limit of 10 MB"),
        (lambda: Path("a.m").write_bytes(b"%" * (MAX_BYTES + 1)), "limit of 10 MB"),
        (lambda: Path("a.m").write_bytes((FIXTURES / "husek/example1.mat").read_bytes()), "text"),
    ],
)
def test_refusals(make, cause):
    make()
    with pytest.raises(SourceError, match=cause):
        read_source(next(Path().iterdir()))
