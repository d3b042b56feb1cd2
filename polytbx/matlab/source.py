"""Scripts and transcripts as people save them: encodings, line ends and live scripts."""

import codecs
import functools
import io
import os
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from polytbx.core.errors import warn
from polytbx.matlab.errors import SourceError, UnreadableError

MAX_BYTES = 10_000_000

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}

# The letters beyond ASCII of some languages, by the Windows code page that they are saved in.
_ALPHABETS = {
    "cp1250": ("áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1252": ("äöüß", "àâçéèêëîïôœùû", "áéíñóúü", "àèéìòù", "àáâãçéêíóôõú", "åæøéäö"),
}

# In a comment a wrong guess does no harm, and in a string it does.
_IN_STRING = re.compile(r"""(?m)^(?:[^%\n'"]|'[ -&(-~]*+'|"[ !#-~]*+")*+['"][ -~]*+[^\0-\x7f]""")

_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


@dataclass(frozen=True)
class Source:
    """Text whose lines end in a line feed, and the name that messages give it."""

    text: str
    name: str = ""

    @functools.cached_property
    def lines(self) -> list[str]:
        """The lines, without their ends."""
        return self.text.split("\n")

    def error(
        self, message: str, line: int, column: int = 0, kind: type[SourceError] = SourceError
    ) -> SourceError:
        """An error at a place in this text."""
        text = self.lines[line - 1] if 0 < line <= len(self.lines) else ""
        return kind(message, self.name, line, column, text)


def read_source(path: str | os.PathLike[str], encoding: str | None = None) -> Source:
    """Read a script, a live script or a transcript. `encoding` overrides the guess."""
    name = os.fspath(path)
    with open(path, "rb") as stream:
        data = _within_limit(stream.read(MAX_BYTES + 1), name)
    if data.startswith(b"PK\x03\x04") or Path(path).suffix.lower() == ".mlx":
        text = _live_script(data, name)
    else:
        text = _decode(data, name, encoding)
    text = re.sub("\r{0,2}\n|\r", "\n", text.partition("\x1a")[0].rstrip("\0"))
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise UnreadableError("this is not text: it has a NUL character", name, line)
    return Source(re.sub("(?m)^\ufeff+", "", text), name)


def _within_limit(data: bytes, name: str) -> bytes:
    if len(data) > MAX_BYTES:
        raise UnreadableError(f"the text is over the limit of {MAX_BYTES // 10**6} MB", name)
    return data


def _decode(data: bytes, name: str, encoding: str | None) -> str:
    marked = next((code for mark, code in _MARKS.items() if data.startswith(mark)), None)
    code = encoding or marked or _unmarked_utf16(data)
    try:
        if code and "16" in code and len(data) % 2:
            data = data.removesuffix(b"\x1a")
        return data.decode(code or "utf-8")
    except LookupError:
        raise UnreadableError(f"there is no encoding {code!r}") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if code:
            message = f"this is not {code} text: give its encoding with --encoding"
            raise UnreadableError(message, name, line) from None
    code = _code_page(data)
    text = data.decode(code, "replace")
    if "\0" not in text and _IN_STRING.search(text):
        warn(f"{name} is not UTF-8 and was read as {code}; --encoding overrides this guess")
    return text


def _unmarked_utf16(data: bytes) -> str | None:
    """Code is mostly ASCII, which leaves every other byte zero."""
    even, odd = data[::2].count(0), data[1::2].count(0)
    if abs(even - odd) <= len(data) / 4:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _code_page(data: bytes) -> str:
    """The code page in which most of the bytes beyond ASCII are letters of one language."""
    high = re.sub(b"[\0-\x7f]+", b"", data)
    if sum(map(len, re.findall(b"[\xc0-\xff]{4,}", data))) > len(high) / 2:
        return "cp1251"  # whole words beyond ASCII

    def letters(code: str) -> int:
        text = high.decode(code, "replace").lower()
        return max(sum(map(text.count, alphabet + "°±²³µ")) for alphabet in _ALPHABETS[code])

    return max(_ALPHABETS, key=letters)


def _live_script(data: bytes, name: str) -> str:
    """The code of a .mlx file, with its prose as comments."""
    import zipfile
    import zlib
    from xml.etree import ElementTree

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            document = archive.open("matlab/document.xml").read(MAX_BYTES + 1)
        if b"<!DOCTYPE" in _within_limit(document, name).replace(b"\0", b""):
            raise UnreadableError("a live script has no document type, and this one does", name)
        root = ElementTree.fromstring(document)
    except (zipfile.BadZipFile, zlib.error, SyntaxError, LookupError, EOFError, RuntimeError,
            ValueError, OSError):  # fmt: skip
        raise UnreadableError("this is not a live script, or it is damaged", name) from None
    for fallback in root.findall(".//{*}Fallback"):
        fallback.clear()
    lines = []
    for paragraph in root.iter(f"{_WORD}p"):
        styles = [style.get(f"{_WORD}val", "") for style in paragraph.iter(f"{_WORD}pStyle")]
        text = "".join(run.text or "" for run in paragraph.iter(f"{_WORD}t"))
        if "code" in styles:
            lines.append(text)
        elif paragraph.find(f".//{_WORD}sectPr") is not None:
            lines.append("%%")
        else:
            lines += [f"% {line}" for line in unicodedata.normalize("NFC", text).splitlines()]
    return "\n".join(lines)
