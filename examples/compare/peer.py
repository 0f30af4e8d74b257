"""Times SciPy for the comparison. Each request is a line: seconds, matrix file, statement."""
import math
import sys
import time

import numpy as np
import scipy
import scipy.linalg as la
import scipy.signal
from threadpoolctl import threadpool_info

blas = next(pool for pool in threadpool_info() if pool["user_api"] == "blas")
print(f"SciPy {scipy.__version__} on {blas['internal_api']} {blas['version']},",
      f"{blas.get('architecture')} kernel, {blas['num_threads']} threads", flush=True)
for request in sys.stdin:
    seconds, path, statement = request.split("\t")
    a = np.fromfile(path)
    a = a.reshape(math.isqrt(a.size), -1)
    scope = {"np": np, "la": la, "dpss": scipy.signal.windows.dpss, "a": a, "b": a.copy(), "c": a.copy(),
             "h": a + a.T + 1j * (a - a.T) if len(a) <= 1024 else None, "path": path}
    code = compile(statement, "request", "exec")
    if len(a) < 2048:
        exec(code, scope)
    calls, start = 0, time.perf_counter()
    while calls == 0 or time.perf_counter() - start < float(seconds):
        exec(code, scope)
        calls += 1
    print((time.perf_counter() - start) / calls, flush=True)
