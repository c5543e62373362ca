"""Has SciPy and NumPy write systems in every form, solves each with trisafe, and reads x back with them."""
import itertools
import subprocess

import numpy as np
import scipy.io
import scipy.linalg
import scipy.sparse

random = np.random.default_rng(1)
n = 6
real = random.integers(1, 9, (n, n)) + 40 * np.eye(n, dtype=int)
full = real / 7 + 1j * random.normal(size=(n, n))
b = random.normal(size=n) + 1j * random.normal(size=n)


def solve(*arguments, output="x.mtx", routine="zlatps"):
    subprocess.run(["trisafe", "solve", *arguments, "--routine", routine, "--output", output], check=True, stdout=subprocess.DEVNULL)
    return np.load(output) if output.endswith(".npy") else scipy.io.mmread(output).ravel()


def expect(x, matrix, uplo, trans="N", unit=False):
    wanted = scipy.linalg.solve_triangular(matrix.astype(complex), b, trans, uplo == "L", unit)
    np.testing.assert_allclose(x, wanted, rtol=1e-9)


scipy.io.mmwrite("b.mtx", b.reshape(1, n), precision=17)
skew = real - real.T
for matrix, symmetry in [(real, "general"), (real / 7, "general"), (full, "general"), (real + real.T, "symmetric"), (full + full.T, "symmetric"),
                         (full + full.conj().T, "hermitian"), (skew / 3, "skew-symmetric")]:
    unit = symmetry == "skew-symmetric"
    for form, uplo in itertools.product([np.asarray, scipy.sparse.coo_matrix], "UL"):
        scipy.io.mmwrite("A.mtx", form(matrix), symmetry=symmetry, precision=17)
        expect(solve("A.mtx", "b.mtx", "--uplo", uplo, "--diag", "U" if unit else "N"), scipy.sparse.coo_matrix(scipy.io.mmread("A.mtx")).toarray(), uplo, unit=unit)

scipy.io.mmwrite("A.mtx", scipy.sparse.coo_matrix(np.tril(real)), field="pattern")
expect(solve("A.mtx", "b.mtx", "--trans", "T"), np.ones((n, n)), "L", "T")
repeated = scipy.sparse.coo_matrix(([1.0] * n + [2.0, 3.0], ([*range(n), 0, 0], [*range(n), 3, 3])))
scipy.io.mmwrite("A.mtx", repeated)
expect(solve("A.mtx", "b.mtx"), repeated.toarray(), "U")

np.save("b.npy", b)
for kind, byte_order in itertools.product(["f4", "f8", "c8", "c16", "i8"], "<>"):
    matrix = {"f": full.real, "c": full, "i": -real}[kind[0]].astype(byte_order + kind)
    for order in "CF":
        np.save("A.npy", np.asarray(matrix, order=order))
        expect(solve("A.npy", "b.npy", "--uplo", "L", "--trans", "C", output="x.npy"), matrix, "L", "C")
    np.save("A.npy", matrix.T[np.tril_indices(n)])
    expect(solve("A.npy", "b.npy", "--uplo", "U", output="x.npy"), matrix, "U")

# Both outputs hold the same bits, in either precision.
for routine, dtype in ("clatps", np.complex64), ("zlatps", np.complex128):
    binary = solve("A.npy", "b.npy", "--uplo", "U", output="x.npy", routine=routine)
    assert binary.dtype == dtype and np.array_equal(binary, solve("A.npy", "b.npy", "--uplo", "U", routine=routine))
