import bz2
import contextlib
import gzip
import io
import pickle
import struct
import tracemalloc
import zipfile

import numpy as np
import pytest
from scipy.io import savemat

from ginibre_core import AmbiguousColumns, read_points
from ginibre_core.reading import limits

Z = np.random.default_rng(0).normal(size=(12, 2)) @ [1, 1j]
XY = np.column_stack([Z.real, Z.imag])
CSV = "".join(f"{x},{y}\n" for x, y in XY).encode()


def saved(save, *arrays, **options):
    save(file := io.BytesIO(), *arrays, **options)
    return file.getvalue()


def zipped(name):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr(name, CSV)
    return file.getvalue()


def octave(name, kind, matrix, rows=None):
    write = (lambda z: f"({z.real},{z.imag})") if "complex" in kind else str
    height, width = rows or matrix.shape
    body = "".join(f" {' '.join(map(write, row))}\n" for row in matrix)
    return f"# name: {name}\n# type: {kind}\n# rows: {height}\n# columns: {width}\n{body}\n\n".encode()


OCTAVE = b"# Created by Octave 9.2.0\n# name: n\n# type: scalar\n12\n\n\n"
HANDLE = b"# name: f\n# type: function handle\n@<anonymous>\n@(k) P (k, 1) + 2\n"
FILES = {
    "gzip": gzip.compress(CSV),
    "npy": saved(np.save, Z),
    "npy under gzip": gzip.compress(saved(np.save, Z)),
    "npy table": saved(np.save, np.asfortranarray(XY.astype(">f8"))),
    "npy rows": saved(np.save, XY.T),
    "npy records": saved(np.save, np.rec.fromarrays([Z.imag, Z.real, ["a"] * 12], names="y,x,kind")),
    "npz": saved(np.savez, Z),
    "npz of x and y": saved(np.savez_compressed, y=Z.imag, x=Z.real, t=np.arange(50.0)),
    "npz with its matrix": saved(np.savez, A=np.outer(Z, Z), w=Z, n=12, about={"seed": 1}),
    "mat": saved(savemat, {"z": Z}),
    "mat 4": saved(savemat, {"z": Z}, format="4"),
    "mat 4 after a float32": saved(savemat, {"n": np.float32(12), "z": Z}, format="4"),
    "mat 4 after text": saved(savemat, {"about": "trees", "z": Z}, format="4"),
    "mat 4 big-endian": struct.pack(">5i2sh5i2s24d", 1030, 1, 1, 0, 2, b"n", 12, 1000, 12, 2, 0, 2, b"P", *XY.T.flat),
    "mat of eig": saved(savemat, {"V": np.outer(Z, Z), "D": np.diag(Z), "about": "a"}, do_compression=True),
    "mat structure": saved(savemat, {"cells": {"x": Z.real, "y": Z.imag, "area": abs(Z)}}),
    "Octave column": OCTAVE + octave("z", "complex matrix", Z[:, None]),
    "Octave row": octave("A", "matrix", np.eye(12)) + octave("z", "complex matrix", Z[None]),
    "Octave diagonal": octave("D", "complex diagonal matrix", Z[:, None], (12, 12)),
    "Octave handle last": octave("P", "matrix", XY) + HANDLE,
    "Octave handle with a copy": HANDLE + b"# length: 1\n" + 2 * octave("P", "matrix", XY),
    "Octave table": OCTAVE + octave("P", "matrix", XY),
}


@pytest.mark.parametrize("data", FILES.values(), ids=FILES)
def test_saved_points_come_back_exactly(data):
    reading = read_points(data)
    assert np.array_equal(reading.points, Z)
    assert reading.rows == tuple(range(1, 13))
    assert not any("no number" in note for note in reading.notes)


@pytest.mark.parametrize("kind", ["int32", "uint8"])
def test_octave_saves_integers_a_column_at_a_time(kind):
    text = f"# name: p\n# type: {kind} matrix\n# ndims: 2\n 3 2\n 1\n 2\n 3\n 7\n 8\n 9\n\n\n"
    assert read_points(OCTAVE + text.encode()).points.tolist() == [1 + 7j, 2 + 8j, 3 + 9j]


def test_the_variables_left_out_are_named_and_a_choice_is_asked_for():
    assert read_points(FILES["npz with its matrix"]).notes[1] == "Left out the variables “A”, “n” and “about”."
    data = saved(np.savez, first=Z, second=Z[:5])
    with pytest.raises(AmbiguousColumns, match="“first” and “second”; choose the one"):
        read_points(data)
    assert np.array_equal(read_points(data, columns="second").points, Z[:5])
    table = saved(np.savez, cells=np.column_stack([XY, XY + 1]), sides=[0, 1])
    assert np.array_equal(read_points(table, columns=("cells 1", "cells 2")).points, Z)
    assert np.array_equal(read_points(saved(np.save, [Z, 2 * Z]), columns=2).points, 2 * Z)


class Trap:
    def __reduce__(self):
        return pytest.fail, ("the file was unpickled",)


KML = """<?xml version="1.0" encoding="UTF-8"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder>
<Placemark><name>a</name><Point><coordinates> 1,50,0 </coordinates></Point></Placemark>
<Placemark><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark>
<Placemark><Point><coordinates>1.1,50.2</coordinates></Point></Placemark></Folder></Document></kml>"""
GPX = """<gpx xmlns="http://www.topografix.com/GPX/1/1"><wpt lat="50" lon="1"><name>a</name></wpt>
<!-- <wpt lat="9" lon="9"/> --><wpt lon="1.1" lat="50.2"/></gpx>"""


MAPS = {
    "KML": KML,
    "GPX": GPX,
    "a comment first": f"<!-- 1, 2\n3, 4 -->\n{KML}",
    "a comment and no declaration": f"<!-- trees -->{GPX}",
    "HTML": KML.replace("</name>", "</name><description><![CDATA[<!DOCTYPE html><p>1<br>]]></description>"),
    "nested": KML.replace("<Point>", "<MultiGeometry>" * 2 + "<Point>").replace(
        "</Point>", "</Point>" + "</MultiGeometry>" * 2
    ),
}


@pytest.mark.parametrize("text", MAPS.values(), ids=MAPS)
def test_a_map_file_gives_what_a_table_of_degrees_gives(text):
    assert np.array_equal(read_points(text.encode()).points, read_points(b"lon,lat\n1,50\n1.1,50.2").points)
    assert read_points(text.encode(), where={"name": "a"}).rows == (1,)


REAL_MAT = saved(savemat, {"x": Z.real, "y": Z.imag})  # byte 145 says whether x has an imaginary part
REFUSED = {
    "objects": (saved(np.save, np.array([Trap()])), "Python objects, which are not safe"),
    "objects in npz": (saved(np.savez, z=np.array([Trap()])), "Python objects, which are not safe"),
    "pickle": (pickle.dumps(Trap()), "a Python pickle"),
    "real vector": (saved(np.save, Z.real), "no complex numbers"),
    "cube": (saved(np.savez, cube=np.ones((3, 3, 3))), "must be a vector.*“cube”"),
    "many rows": (saved(np.savez_compressed, np.zeros((limits.MAX_ROWS + 1, 2), "i1")), "200,000 rows"),
    "overstated shape": (FILES["npy"].replace(b"(12,), }" + b" " * 10, b"(120000000000,), }"), "damaged"),
    "cut gzip": (FILES["gzip"][:-20], "gzip file is damaged"),
    "cut mat": (FILES["mat"][:-20], "mat file cannot be read"),
    "mat that SciPy crashes on": (REAL_MAT[:145] + b"\x08" + REAL_MAT[146:], "mat file cannot be read"),
    "cut npz": (FILES["npz"][:-30], "damaged or cut short"),
    "cut Octave": (FILES["Octave table"][:-50], "Octave file is damaged"),
    "cut KML": (KML[:-5].encode(), "not valid XML.*line 4"),
    "entities": (KML.replace("<kml", '<!DOCTYPE a [<!ENTITY b "1">]><kml').encode(), "has a DOCTYPE"),
    "MATLAB 7.3": (b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF", "MATLAB 7.3.*-v7"),
    "shapefile": (struct.pack(">7i", 9994, 0, 0, 0, 0, 0, 50), "shapefile.*ogr2ogr"),
    "zipped shapefile": (zipped("trees.shp"), "shapefile.*ogr2ogr"),
    "Parquet": (b"PAR1\x15\x04\x15\x90", "Parquet.*read_parquet"),
    "KMZ": (zipped("doc.kml"), "KMZ"),
    "zip": (zipped("trees.csv"), "zip archive; unpack"),
    "bzip2": (bz2.compress(CSV), "archive; unpack"),
    "gzip twice": (gzip.compress(FILES["gzip"]), "archive; unpack"),
    "LAMMPS": (b"ITEM: TIMESTEP\n0\nITEM: ATOMS id x y\n1 2.5 3\n", "LAMMPS dump; save"),
    "NUL inside": (b"1,2\n3,4\n\0\0\0\n5,6\n", "line 3 has NUL bytes"),
}


@pytest.mark.parametrize(("data", "message"), REFUSED.values(), ids=REFUSED)
def test_a_refusal_names_the_format_or_the_fault(data, message):
    with pytest.raises(ValueError, match=message):
        read_points(data)


@pytest.mark.parametrize(
    "pack",
    [
        lambda zeros: gzip.compress(zeros, 1),
        lambda zeros: saved(np.savez_compressed, zeros),
        lambda zeros: saved(savemat, {"z": zeros}, do_compression=True),
    ],
    ids=["gzip", "npz", "mat"],
)
def test_unpacking_stops_at_the_limit(pack, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 100_000)
    data = pack(np.zeros(10**6))
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="100,000 bytes once unpacked"):
            read_points(data)
        assert tracemalloc.get_traced_memory()[1] < 1_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("name", ["npy records", "npz", "mat", "mat 4", "mat structure", "Octave row", "gzip"])
def test_a_damaged_byte_gives_finite_points_or_a_message(name):
    rng = np.random.default_rng(0)
    for _ in range(60):
        data = bytearray(FILES[name])
        data[rng.integers(min(len(data), 320))] = rng.integers(256)
        with contextlib.suppress(ValueError):
            assert np.isfinite(read_points(data).points).all()
