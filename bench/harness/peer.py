"""Times Python statements for python.ts. A request is a line of JSON, followed by the bytes of its arrays."""
import json
import os
import sys
import textwrap
import traceback

import numpy
import scipy.linalg

# The statements are pasted into a function, as timeit does, so that a call costs them nothing extra.
TIMER = """
def _sample(_calls, {names}):
    _start = _clock()
    for _ in range(_calls):
{code}
    return _clock() - _start, locals()
"""
side = {}


def libraries():
    with open("/proc/self/maps") as maps:
        paths = {line.split(maxsplit=5)[-1].strip() for line in maps}
    return [p for p in paths if os.path.basename(p).startswith(("libblas", "liblapack", "libopenblas", "libmkl"))]


def define(code, check, setup, scalars, arrays):
    blobs = [sys.stdin.buffer.read(array["bytes"]) for array in arrays]
    scope = {"np": numpy, "numpy": numpy, "scipy": scipy, **scalars}
    for array, blob in zip(arrays, blobs):
        flat = numpy.frombuffer(blob, array["dtype"]).copy()
        scope[array["name"]] = flat.reshape(array["shape"], order=array["order"])
    exec(textwrap.dedent(setup), scope)
    variables = {name: value for name, value in scope.items() if not name.startswith("_")}
    timers = []
    for statements in code:
        body = textwrap.indent(textwrap.dedent(statements), " " * 8)
        exec("from time import perf_counter as _clock" + TIMER.format(names=", ".join(variables), code=body), scope)
        timers.append(scope["_sample"])
    timer = min(timers, key=lambda timer: best_time(timer, variables)) if len(timers) > 1 else timers[0]
    side.update(timer=timer, variables=variables, check=check)


def best_time(timer, variables):
    first = timer(1, **variables)[0]
    calls = max(1, int(0.01 / first))
    return min(timer(calls, **variables)[0] / calls for _ in range(5 if first < 0.2 else 1))


def sample(calls):
    seconds, variables = side["timer"](calls, **side["variables"])
    if not eval(side["check"], variables):
        raise AssertionError("A result failed its check: " + side["check"])
    return seconds


replies, sys.stdout = sys.stdout, sys.stderr
for line in sys.stdin.buffer:
    request = json.loads(line)
    try:
        reply = {"value": {"libraries": libraries, "define": define, "sample": sample}[request.pop("op")](**request)}
    except Exception:
        reply = {"error": traceback.format_exc()}
    print(json.dumps(reply), file=replies, flush=True)
