"""Saves one system in every form that `trisafe solve` reads or names, with the tools that people use."""
import bz2
import csv
import gzip
import lzma
import pickle
import shlex
import sqlite3
import subprocess
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import scipy.io
import scipy.linalg
import scipy.sparse

random = np.random.default_rng(2)
n = 6
A = np.tril(random.normal(size=(n, n))) + 5 * np.eye(n)
A[4, 1] = 0
Z = A + 1j * np.tril(random.normal(size=(n, n)))
B = random.normal(size=(n, 3))
b = B[:, 0]
ones = np.ones(n)


def run(arguments, stdin=b""):
    return subprocess.run(["trisafe", "solve", *shlex.split(arguments)], input=stdin, capture_output=True)


def solves(arguments, matrix=A, right=ones, stdin=b"", says=""):
    ran = run(arguments + " --routine zlatps --output x.npy", stdin)
    assert ran.returncode == 0 and says in ran.stdout.decode(), ran
    np.testing.assert_allclose(np.load("x.npy"), scipy.linalg.solve_triangular(matrix, right, lower=True), rtol=1e-11, err_msg=arguments)


def refused(arguments, *causes):
    ran = run(arguments)
    assert ran.returncode == 2 and all(cause in ran.stderr.decode() for cause in causes), ran


def compressed_files():
    for extension, module in ("gz", gzip), ("bz2", bz2), ("xz", lzma):
        packed = module.compress(Path("A.mtx").read_bytes())
        Path(f"A.mtx.{extension}").write_bytes(packed)
        solves(f"A.mtx.{extension}")
        Path("cut").write_bytes(packed[:-20])
        refused("cut", "damaged or truncated")
    subprocess.run(["zstd", "-qk", "A.mtx"], check=True)
    solves("A.mtx.zst")
    solves("- b.mtx", right=b, stdin=Path("A.mtx.gz").read_bytes())
    # Stored without compression, a changed digit is caught by the checksum alone.
    Path("changed.gz").write_bytes(gzip.compress(b"123.5\n", 0).replace(b"123", b"124"))
    refused("changed.gz", "damaged")


def archives():
    with tarfile.open("bus.tar.gz", "w:gz") as archive:
        for file, name in ("b.mtx", "bus/bus_b.mtx"), ("A.mtx", "bus/bus.mtx"), ("b.mtx", "bus/bus_x.mtx"):
            archive.add(file, name)
    solves("bus.tar.gz", says="A is bus/bus.mtx; its right-hand side is bus.tar.gz:bus/bus_b.mtx")
    solves("bus.tar.gz bus.tar.gz:bus/bus_b.mtx", right=b)
    np.savez("system.npz", A=A, b=b)
    with zipfile.ZipFile("mixed.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write("A.mtx.gz", "größe/my A.mtx.gz")
        archive.write("system.npz")
        archive.writestr("README.txt", "words")
        archive.writestr("__MACOSX/._system.npz", b"\0\5")
    refused("mixed.zip", "holds 2 arrays", "'mixed.zip:größe/my A.mtx.gz'")
    refused("mixed.zip:system.npz", "mixed.zip:system.npz:A")
    solves("'mixed.zip:größe/my A.mtx.gz' mixed.zip:system.npz:b", right=b)


def numpy_files():
    refused("system.npz", "A (6 by 6), b (length 6)", "choose one as in system.npz:A")
    refused("system.npz:C", "no numeric array named 'C'", "A (6 by 6)")
    solves("/dev/stdin:A /dev/stdin:b", right=b, stdin=Path("system.npz").read_bytes())
    np.savez_compressed("a:b.npz", Z)
    solves("a:b.npz", Z)
    np.save("half.npy", A.astype("f2"))
    solves("half.npy", A.astype("f2").astype(float))
    for form in "csr", "csc", "coo", "dia":
        scipy.sparse.save_npz("sparse.npz", scipy.sparse.coo_matrix(Z).asformat(form))
        solves("sparse.npz", Z)
    scipy.sparse.save_npz("sparse.npz", scipy.sparse.bsr_matrix(A, blocksize=(2, 3)), compressed=False)
    solves("sparse.npz")
    np.savez("broken.npz", format="csr", shape=[2, 2], data=[1.0], indices=[2], indptr=[0, 1, 1])
    refused("broken.npz", "(1,3) lies outside")


def matlab_files():
    for options in {"format": "4"}, {}, {"do_compression": True}:
        scipy.io.savemat("all.mat", {"A": A, "S": scipy.sparse.csc_matrix(Z), "b": b, "B": B, "title": "text"}, **options)
        solves("all.mat:A all.mat:b", right=b)
        solves("all.mat:S all.mat:B", Z, B)
    refused("all.mat", "A (6 by 6), S (6 by 6), b (1 by 6), B (6 by 3)", "all.mat:A")
    for logical in A != 0, scipy.sparse.csc_matrix(A != 0):
        scipy.io.savemat("logical.mat", {"L": logical})
        solves("logical.mat", 1.0 * (A != 0))
    scipy.io.savemat("bus.mat", {"Problem": {"title": "bus", "A": scipy.sparse.csc_matrix(A), "id": 1, "b": B, "aux": {"c": b}}})
    solves("bus.mat bus.mat:Problem.aux.c", right=b, says="bus.mat:Problem.b")
    solves("-", stdin=gzip.compress(Path("bus.mat").read_bytes()))


def text_files():
    np.savetxt("b.txt", B, header="three right-hand sides")
    for matrix, delimiter in (A, " "), (A, ","), (Z, " "), (Z, ","), (Z, "\t"):
        np.savetxt("A.txt", matrix, delimiter=delimiter)
        solves("A.txt b.txt", matrix, B)
    for encoding, delimiter in ("utf-8-sig", ";"), ("utf-16", "\t"), ("cp1252", ","):
        with open("A.csv", "w", encoding=encoding, newline="") as file:
            csv.writer(file, delimiter=delimiter).writerows([["Größe"] * n] + [[repr(float(v)).replace(".", ",") for v in row] for row in A])
        solves("A.csv", says="commas are taken as decimal marks")
    scipy.io.hb_write("A.rua", scipy.sparse.csc_matrix(A))
    solves("A.rua")
    Path("b.csv").write_text("1,5\n" * n)
    refused("A.mtx b.csv", "--decimal comma")
    solves("A.mtx b.csv --decimal comma", right=1.5 * ones)
    solves("A.mtx -", right=ones, stdin=f"%%MatrixMarket vector array real general\n{n}\n".encode() + b"1\n" * n)


def foreign_files():
    Path("A.pkl").write_bytes(pickle.dumps(A))
    refused("A.pkl", "pickle", "numpy.save")
    np.save("object.npy", scipy.sparse.csr_matrix(A))
    refused("object.npy", "pickled", "save_npz")
    scipy.io.netcdf_file("A.nc", "w").close()
    refused("A.nc", "NetCDF")
    sqlite3.connect("A.db").execute("create table a(x)")
    refused("A.db", "SQLite")
    with zipfile.ZipFile("A.xlsx", "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
    refused("A.xlsx", ".xlsx workbook", "CSV")
    A.tofile("A.bin")
    refused("A.bin", "is binary", "numpy.fromfile")
    for start, name in (b"\x89HDF\r\n\x1a\n", "HDF5"), (b"PAR1\x15\x04", "Parquet"), (b"[[1, 0], [2, 3]]", "JSON"), (b"<!DOCTYPE html>", "HTML"), (b"", "empty"):
        Path("A.data").write_bytes(start)
        refused("A.data", name)


def outputs():
    np.save("Z.npy", Z)
    solves("Z.npy b.txt", Z, B)
    x = np.load("x.npy")
    readers = {"mtx": scipy.io.mmread, "npz": lambda file: np.load(file)["x"], "mat": lambda file: scipy.io.loadmat(file)["x"],
               "csv": lambda file: np.loadtxt(file, complex, delimiter=","), "txt": lambda file: np.loadtxt(file, complex)}
    for extension, read in readers.items():
        assert run(f"Z.npy b.txt --routine zlatps --output x.{extension}").returncode == 0
        assert np.array_equal(read(f"x.{extension}"), x), extension
    assert np.load("x.npz")["s"].tolist() == scipy.io.loadmat("x.mat")["s"].ravel().tolist() == [1, 1, 1]


scipy.io.mmwrite("A.mtx", scipy.sparse.coo_matrix(A), precision=17)
scipy.io.mmwrite("b.mtx", B[:, :1], precision=17)
for check in compressed_files, archives, numpy_files, matlab_files, text_files, foreign_files, outputs:
    check()
