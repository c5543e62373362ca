"""Prints a hash of SciPy's results. solve reaches xLATRS through xGECON, and complex eig through xTREVC3."""
import hashlib

import numpy as np
import scipy.linalg

random = np.random.default_rng(1)
real = random.standard_normal((60, 60))
digest = hashlib.sha256()
for a in (real, real + 1j * random.standard_normal((60, 60))):
    digest.update(scipy.linalg.solve(a, a[0]).tobytes())
    for part in scipy.linalg.eig(a, left=True):
        digest.update(part.tobytes())
print(digest.hexdigest())
