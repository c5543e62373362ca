"""SciPy's `solve` reaches xLATRS through its condition estimate, and its complex `eig` through xTREVC3."""
import sys
import warnings

import numpy as np
import scipy.linalg

random = np.random.default_rng(1)


def solve():
    a = random.standard_normal((120, 120))
    b = random.standard_normal(120)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        np.testing.assert_allclose(a @ scipy.linalg.solve(a, b), b, atol=1e-10)
        np.testing.assert_allclose(a.T @ a @ scipy.linalg.solve(a.T @ a, b, assume_a="pos"), b, atol=1e-6)
    # The second inverse is far beyond the range of a double.
    for ill_conditioned in scipy.linalg.hilbert(14), np.eye(60) - 1e8 * np.eye(60, k=1):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            scipy.linalg.solve(ill_conditioned, np.zeros(len(ill_conditioned)))
        assert [warning.category for warning in caught] == [scipy.linalg.LinAlgWarning], caught


def eig():
    # The second matrix has one eigenvalue, so its vectors need scaling.
    for a in random.standard_normal((90, 90)) + 1j * random.standard_normal((90, 90)), np.triu(np.ones((90, 90), complex)):
        values, left, right = scipy.linalg.eig(a, left=True)
        np.testing.assert_allclose(np.linalg.norm([left, right], axis=1), 1)
        np.testing.assert_allclose(a @ right, right * values, atol=1e-11)
        np.testing.assert_allclose(a.conj().T @ left, left * values.conj(), atol=1e-11)


{"solve": solve, "eig": eig}[sys.argv[1]]()
