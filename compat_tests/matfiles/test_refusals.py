"""Files that are damaged, foreign or over a limit get an error that names the cause."""

import gzip
import struct
import zlib

import numpy as np
import pytest

from compat_tests.capped import run_capped
from compat_tests.matfiles.making import (
    CELL,
    DOUBLE,
    FIXTURES,
    SPARSE,
    STRUCT,
    Level5,
    level4,
)
from polytbx import load
from polytbx.formats.matfile.limits import MatFileError
from polytbx.formats.matfile.listing import listing

mat = Level5()
SOUND = mat.file(mat.matrix(np.ones((4, 4)), "A"))


@pytest.mark.parametrize(
    ("cause", "content"),
    [
        ("VAX D-float", level4("A", 1, machine=2)),
        ("VAX G-float", level4("A", 1, machine=3)),
        ("Cray", level4("A", 1, ">f8", machine=4)),
        ("web page", b"\n<!DOCTYPE html><html>"),
        ("Git LFS pointer", b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n"),
        ("gzip", gzip.compress(SOUND, mtime=0)),
        ("Octave's binary format", b"Octave-1-L\0\1"),
        ("empty", b""),
        ("neither a MAT-file nor text", bytes(range(256))),
        ("truncated", SOUND[:100]),
        ("truncated", SOUND[:-8]),
        ("truncated", level4("A", [1, 2])[:-1]),
        ("truncated", mat.file(mat.compressed(SOUND[128:]))[:-1]),
        ("damaged", mat.file(mat.compressed(SOUND[128:]))[:-1] + b"?"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_cause_is_named(load_bytes, cause, content):
    with pytest.raises(MatFileError, match=rf"data\.mat: .*{cause}"):
        load_bytes(content)


def test_a_sparse_index_out_of_range(load_bytes):
    parts = mat.numbers([7], "i4"), mat.numbers([0, 1], "i4"), mat.numbers([1])
    with pytest.raises(MatFileError, match="S is damaged"):
        load_bytes(mat.file(mat.array(SPARSE, (2, 1), *parts, name="S")))


def test_a_folder_and_a_missing_file(tmp_path):
    with pytest.raises(OSError, match="Not a regular file"):
        load(tmp_path)
    with pytest.raises(FileNotFoundError, match=r"absent\.mat"):
        load(tmp_path / "absent.mat")


@pytest.mark.parametrize("content", [SOUND, level4("A", np.ones((4, 4))), b"1 1 1 1\n" * 4])
def test_an_argument_moves_the_limit(load_bytes, content):
    with pytest.raises(MatFileError, match=r"limit of 127 bytes.*max_bytes"):
        load_bytes(content, max_bytes=127)
    assert load_bytes(content, max_bytes=128)


def zeros_as_bytes(megabytes):
    """A compressed matrix of doubles, stored as one byte each."""
    count = megabytes << 20
    body = mat.array(DOUBLE, (2**20, megabytes), name="A")[8:] + struct.pack("<II", 2, count)
    deflater = zlib.compressobj(1)
    head = deflater.compress(struct.pack("<II", 14, len(body) + count) + body)
    head += deflater.flush(zlib.Z_FULL_FLUSH)
    block = deflater.compress(bytes(1 << 20)) + deflater.flush(zlib.Z_FULL_FLUSH)
    data = head + block * megabytes
    return mat.file(struct.pack("<II", 15, len(data)) + data)


def nested(depth):
    value = mat.matrix(1)
    for level in range(depth, 0, -1):
        value = mat.array(CELL, (1, 1), value, name="c" * (level == 1))
    return mat.file(value)


IMPORTS = """
import scipy.io, scipy.sparse
from polytbx import load
from polytbx.formats.matfile.limits import MatFileError
"""

LOAD = """
for path in sys.argv[1:]:
    try:
        print(list(load(path)))
    except MatFileError as error:
        print(error)
"""


def test_limits_hold_within_128_mb_and_10_seconds(tmp_path):
    huge = (10**6, 10**6)
    no_fields = mat.numbers([1], "i4") + mat.element(1, b"")
    octave = b"# name: A\n# type: "
    pol = {"s": mat.matrix(huge), "c": mat.matrix(np.empty((0, 0))), "v": mat.text("s")}
    cases = [
        ("limit of 2 GiB", zeros_as_bytes(2100)),
        ("limit of 2 GiB", zeros_as_bytes(300)),
        ("limit of 2 GiB", mat.file(mat.array(STRUCT, huge, no_fields, name="A"))),
        ("limit of 2 GiB", mat.file(mat.record("pol", "A", **pol))),
        ("limit of 2 GiB", level4("A", [[1, 2**30, 0]], kind=2)),
        ("limit of 2 GiB", octave + b"double_range\n1 1e12 1\n"),
        ("limit of 2 GiB", octave + b"permutation matrix\n# size: 99999\n# orient: c\n1\n"),
        ("limit of 100", nested(2000)),
        ("limit of 100", (octave + b"cell\n# rows: 1\n# columns: 1\n") * 2000),
        ("claims", mat.file(mat.array(DOUBLE, huge, mat.numbers([1]), name="A"))),
        ("claims", mat.file(mat.array(CELL, huge, name="A"))),
        ("claims", struct.pack("<5i", 0, *huge, 0, 2) + b"A\0"),
        ("claims", octave + b"matrix\n# rows: 999999\n# columns: 999999\n1\n"),
    ]
    paths = [tmp_path / f"{k}.mat" for k in range(len(cases))]
    for path, (_, content) in zip(paths, cases, strict=True):
        path.write_bytes(content)
    for line, (cause, _) in zip(run_capped(IMPORTS, LOAD, paths), cases, strict=True):
        assert cause in line


@pytest.mark.filterwarnings("ignore::polytbx.PolytbxWarning")
@pytest.mark.parametrize("sample", sorted(FIXTURES.glob("*.mat")), ids=lambda path: path.stem)
def test_damage_gives_values_or_a_named_error(path, sample):
    sound, rng, refused = sample.read_bytes(), np.random.default_rng(0), 0
    for trial in range(40):
        content, at = bytearray(sound), rng.integers(len(sound))
        content[at] ^= 1 << rng.integers(8)
        path.write_bytes(content if trial % 4 else content[:at])
        try:
            listing(path)
        except MatFileError:
            refused += 1
    assert refused
