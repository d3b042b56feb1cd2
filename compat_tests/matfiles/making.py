"""Files made without polytbx: level 4 and 5 byte by byte, and version 7.3 with h5py."""

import shutil
import struct
import subprocess
import zlib
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse
from scipy.io.matlab import MatlabObject

from polytbx import Struct
from polytbx.objects.base import MatrixObject
from polytbx.objects.containers import UnknownObject

FIXTURES = Path(__file__).parents[2] / "matlab_fixtures" / "files"

CELL, STRUCT, OBJECT, CHAR, SPARSE, DOUBLE, OPAQUE, COMPLEX = 1, 2, 3, 4, 5, 6, 17, 0x800
_TYPES = {"i1": 1, "u1": 2, "i2": 3, "u2": 4, "i4": 5, "u4": 6, "f4": 7, "f8": 9}

needs_octave = pytest.mark.skipif(not shutil.which("octave-cli"), reason="needs GNU Octave")


def run_octave(code, folder):
    """Run code that asserts, in a folder."""
    command = ["octave-cli", "--norc", "--eval", f"{code}; disp('finished')"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=60)
    assert "finished" in done.stdout, done.stderr


def cell(*rows):
    """An object array, from a list for each row."""
    array = np.empty((len(rows), len(rows[0])), object)
    for at in np.ndindex(array.shape):
        array[at] = rows[at[0]][at[1]]
    return array


def old_object(classname, wrapper=MatlabObject, /, **fields):
    """An object of a class in an @ folder, for scipy.io to write."""
    record = np.empty((1, 1), [(name, object) for name in fields])
    for name, value in fields.items():
        record[0, 0][name] = value
    return wrapper(record, classname)


def assert_same(got, wanted, where="the value"):
    """Equal in type, shape and every bit, at any depth."""
    assert type(got) is type(wanted), where
    if isinstance(wanted, MatrixObject | UnknownObject):
        assert_same(vars(got), vars(wanted), where)
    elif isinstance(wanted, dict | Struct):
        assert sorted(got) == sorted(wanted), where
        for name in wanted:
            assert_same(got[name], wanted[name], f"{where}.{name}")
    elif isinstance(wanted, tuple):
        assert_same(dict(enumerate(got)), dict(enumerate(wanted)), where)
    elif scipy.sparse.issparse(wanted):
        assert_same(got.toarray(), wanted.toarray(), where)
    elif not isinstance(wanted, np.ndarray):
        assert got == wanted, where
    else:
        assert (got.shape, got.dtype) == (wanted.shape, wanted.dtype), where
        if wanted.dtype == object:
            assert_same(tuple(got.flat), tuple(wanted.flat), where)
        else:
            assert got.tobytes() == wanted.tobytes(), f"{where}: {got} is not {wanted}"


def level4(name, values, dtype="<f8", machine=None, kind=0):
    """One real matrix."""
    machine = "<>".index(dtype[0]) if machine is None else machine
    code = 1000 * machine + 10 * ["f8", "f4", "i4", "i2", "u2", "u1"].index(dtype[1:]) + kind
    values = np.atleast_2d(np.asarray(values, dtype))
    header = struct.pack(dtype[0] + "5i", code, *values.shape, 0, len(name) + 1)
    return header + name.encode() + b"\0" + values.tobytes("F")


class Level5:
    """The parts of a level-5 file, in one byte order."""

    def __init__(self, order="<"):
        self.order = order

    def file(self, *variables, subsystem=b""):
        offset = 128 + sum(map(len, variables)) if subsystem else 0
        mark = struct.pack(self.order + "QHH", offset, 0x100, 0x4D49)
        return b"MATLAB 5.0 MAT-file".ljust(116) + mark + b"".join(variables) + subsystem

    def element(self, kind, data):
        return struct.pack(self.order + "II", kind, len(data)) + data + bytes(-len(data) % 8)

    def numbers(self, values, dtype="f8"):
        return self.element(_TYPES[dtype], np.asarray(values, self.order + dtype).tobytes("F"))

    def word(self, text):
        return self.element(1, text.encode())

    def array(self, flags, shape, *parts, name=""):
        header = self.numbers([flags, 0], "u4") + self.numbers(shape, "i4") + self.word(name)
        return self.element(14, header + b"".join(parts))

    def matrix(self, values, name=""):
        values = np.atleast_2d(values)
        return self.array(DOUBLE, values.shape, self.numbers(values), name=name)

    def text(self, text, name=""):
        units = np.frombuffer(text.encode("utf-16-le"), "<u2")
        return self.array(CHAR, (1, len(units)), self.numbers(units, "u2"), name=name)

    def record(self, classname="", name="", **fields):
        names = b"".join(field.encode().ljust(32, b"\0") for field in fields)
        parts = [self.word(classname)] if classname else []
        parts += [self.numbers([32], "i4"), self.element(1, names), *fields.values()]
        return self.array(OBJECT if classname else STRUCT, (1, 1), *parts, name=name)

    def opaque(self, system, classname, content, name=""):
        words = b"".join(map(self.word, (name, system, classname)))
        return self.element(14, self.numbers([OPAQUE, 0], "u4") + words + content)

    def compressed(self, variable):
        packed = zlib.compress(variable)
        return struct.pack(self.order + "II", 15, len(packed)) + packed


def version73(path, fill):
    """An HDF5 file under MATLAB's header; `fill` gets its root."""
    h5py = pytest.importorskip("h5py")
    with h5py.File(path, "w", userblock_size=512) as file:
        fill(file)
    with open(path, "r+b") as stream:
        stream.write(b"MATLAB 7.0 MAT-file".ljust(116) + bytes(8) + b"\0\2IM")
    return path


def put(group, name, values, kind="double", **attributes):
    """A dataset of a MATLAB class, with its dimensions reversed; a group if `values` is None."""
    if values is None:
        node = group.create_group(name)
    else:
        node = group.create_dataset(name, data=np.asarray(values).T)
    node.attrs["MATLAB_class"] = np.bytes_(kind)
    node.attrs.update({f"MATLAB_{key}": value for key, value in attributes.items()})
    return node
