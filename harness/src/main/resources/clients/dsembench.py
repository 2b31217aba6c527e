"""The posterior of any dsembench descriptor, for samplers in Python. It needs only NumPy.

In a program that dsembench starts, call `chain()`. In a notebook, call `open(experiment, data)`.
The manual's page is docs/adding-a-sampler.md, and the messages are those of the Java class `Wire`.
"""

from __future__ import annotations

import enum
import functools
import io
import os
import shutil
import struct
import subprocess
import tempfile
import threading
import time
import warnings
import weakref
from collections.abc import Mapping
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["Chain", "DsembenchError", "Posterior", "Session", "chain", "open"]

Array = NDArray[np.float64]

_PROTOCOL = 1
_HEADER = struct.Struct("<2d")
_LENGTH = struct.Struct("<d")


class _Ask(enum.IntEnum):
    DESCRIBE = 0
    START = 1
    DENSITY = 2
    LOG_DENSITY = 3
    CONSTRAIN = 4
    LIKELIHOOD = 5
    HESSIAN = 6
    START_CLOCK = 7
    END_WARMUP = 8
    NAME_STATISTICS = 9
    RECORD = 10


class DsembenchError(RuntimeError):
    """dsembench refused a request, or is gone."""


def _text(numbers: Array) -> str:
    return "".join(map(chr, numbers.astype(int)))


class _Pipes:
    """One request and its reply at a time."""

    def __init__(self, requests: IO[bytes], replies: IO[bytes]) -> None:
        self._requests, self._replies = requests, replies
        self._lock = threading.Lock()
        self._owner = os.getpid()
        self.interrupted = False

    def call(self, ask: _Ask, body: bytes) -> Array:
        if os.getpid() != self._owner:
            raise DsembenchError("only the process that connected to dsembench can use the posterior")
        with self._lock:
            if self.interrupted:
                raise DsembenchError("an earlier call to dsembench was cut short")
            self.interrupted = True
            try:
                self._requests.write(_HEADER.pack(ask, len(body) // 8) + body)
                self._requests.flush()
                (length,) = _LENGTH.unpack(self._replies.read(8))
            except (BrokenPipeError, struct.error):
                raise DsembenchError("dsembench has ended") from None
            reply = np.frombuffer(bytearray(self._replies.read(8 * abs(int(length)))), "<f8")
            if len(reply) != abs(length):
                raise DsembenchError("dsembench has ended")
            self.interrupted = False
        if length < 0:
            raise DsembenchError(_text(reply))
        return reply


class Posterior:
    """A log density on the whole of real space.

    Attributes:
        dimension: the length of a position.
        names: the population parameters, as `constrain` gives them.
        coordinates: where the unknowns lie in a position. "nu" has one index, "z_nu" one for each
            participant, "z_time_nu" one for each occasion, and "states" all that are left.
    """

    def __init__(self, pipes: _Pipes) -> None:
        self._pipes = pipes
        text = _text(pipes.call(_Ask.DESCRIBE, _LENGTH.pack(_PROTOCOL)))
        self._facts = [line.split("\t") for line in text.split("\n")]
        self.dimension = int(self._rows("dimension")[0][0])
        self.names = [row[0] for row in self._rows("reported")]
        self.coordinates = {row[0]: np.array(row[1:], dtype=int) for row in self._rows("coordinates")}
        rest = np.setdiff1d(np.arange(self.dimension), np.concatenate(list(self.coordinates.values())))
        if len(rest) > 0:
            self.coordinates.setdefault("states", rest)

    def start(self) -> Array:
        """A fresh starting point, at which the density and its gradient are finite."""
        return self._call(_Ask.START)

    def density(self, x: ArrayLike) -> tuple[Any, Array]:
        """The log density and its gradient; for a matrix with a point in each row, one of each per row."""
        points = self._points(x)
        reply = self._call(_Ask.DENSITY, points.tobytes())
        if points.ndim == 1:
            return float(reply[0]), reply[1:]
        rows = reply.reshape(len(points), self.dimension + 1)
        return rows[:, 0], rows[:, 1:]

    def log_density(self, x: ArrayLike) -> Any:
        """The first part of `density` alone, which is cheaper for the marginal posterior."""
        points = self._points(x)
        reply = self._call(_Ask.LOG_DENSITY, points.tobytes())
        return float(reply[0]) if points.ndim == 1 else reply

    def constrain(self, x: ArrayLike) -> dict[str, Any]:
        """The population parameters by name: numbers for a point, and arrays for a matrix of points."""
        points = self._points(x)
        reply = self._call(_Ask.CONSTRAIN, points.tobytes())
        values = reply.tolist() if points.ndim == 1 else reply.reshape(len(points), len(self.names)).T
        return {name: values[k] for k, name in enumerate(self.names)}

    def likelihood(self, x: ArrayLike) -> Array:
        """Each participant's log-likelihood at a point of the marginal posterior."""
        return self._call(_Ask.LIKELIHOOD, self._point(x))

    def hessian(self, x: ArrayLike, vector: ArrayLike) -> Array:
        """The Hessian of the log density at a point, times a vector. It costs two gradients."""
        return self._call(_Ask.HESSIAN, self._point(x) + self._point(vector))

    def _call(self, ask: _Ask, body: bytes = b"") -> Array:
        return self._pipes.call(ask, body)

    def _rows(self, kind: str) -> list[list[str]]:
        return [row[1:] for row in self._facts if row[0] == kind]

    def _points(self, x: ArrayLike, most_axes: int = 2) -> Array:
        points = np.asarray(x, dtype="<f8")
        if not 1 <= points.ndim <= most_axes or points.shape[-1] != self.dimension:
            raise ValueError(f"a point has {self.dimension} coordinates, but this has the shape {points.shape}")
        return points

    def _point(self, x: ArrayLike) -> bytes:
        return self._points(x, most_axes=1).tobytes()


class Chain(Posterior):
    """One chain of a study. Its clock runs from `chain()` to the last draw.

    Attributes:
        settings: the sampler's settings by name, with "warmup" and "draws". Whole numbers are ints.
        seed: for the program's own random numbers.
        number: of this chain within its run, from 1.
    """

    def __init__(self, pipes: _Pipes) -> None:
        super().__init__(pipes)
        values = {name: float(value) for name, value in self._rows("setting")}
        self.settings: dict[str, Any] = {name: int(v) if v.is_integer() else v for name, v in values.items()}
        self.seed: int = self.settings.pop("seed")
        self.number: int = self.settings.pop("chain")
        self._statistics: tuple[str, ...] = ()
        self.restart_clock()

    def restart_clock(self) -> None:
        """Starts the clock, as `chain()` does. Once it runs, no call takes any work off it."""
        self._call(_Ask.START_CLOCK, self._clock())

    def end_warmup(self) -> None:
        """Says that the cost so far was warm-up. Otherwise the first draw says so."""
        self._call(_Ask.END_WARMUP, self._clock())

    def record(self, x: ArrayLike, **statistics: float) -> None:
        """Records one draw after warm-up, with any statistics, such as `diverging` or `log_weight`."""
        if tuple(statistics) != self._statistics:
            letters = [ord(letter) for letter in "\t".join(statistics)]
            self._call(_Ask.NAME_STATISTICS, np.array(letters, "<f8").tobytes())
            self._statistics = tuple(statistics)
        values = struct.pack(f"<{len(statistics)}d", *map(float, statistics.values()))
        self._call(_Ask.RECORD, self._clock() + self._point(x) + values)

    @staticmethod
    def _clock() -> bytes:
        times = os.times()
        return _LENGTH.pack(time.process_time() + times.children_user + times.children_system)


class Session(Posterior):
    """A posterior with a dsembench process of its own, which ends with `close()` or with Python.

    Attributes:
        understood: sentences that say how the data were read.
    """

    def __init__(self, command: list[str], data: IO[str] | None) -> None:
        self._command, self._data, self._directory = command, data, os.getcwd()
        self._closed = False
        self._launch()
        self.understood = [row[0] for row in self._rows("understood")]
        for row in self._rows("warning"):
            warnings.warn(row[0], stacklevel=3)

    def close(self) -> None:
        self._closed = True
        self._stop()

    def __enter__(self) -> Session:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _call(self, ask: _Ask, body: bytes = b"") -> Array:
        if self._closed:
            raise DsembenchError("the posterior was closed")
        if self._pipes.interrupted:  # Half a message may be left in the pipes.
            self._stop()
            self._launch()
        return super()._call(ask, body)

    def _launch(self) -> None:
        with tempfile.TemporaryFile("w+", errors="replace") as log:
            # In a session of its own, so that interrupting a cell does not end it.
            process = subprocess.Popen(
                self._command,
                cwd=self._directory,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                start_new_session=True,
            )
            assert process.stdin and process.stdout
            self._stop = weakref.finalize(self, _end, process, os.getpid())
            try:
                super().__init__(_Pipes(process.stdin, process.stdout))
            except DsembenchError as error:
                self._stop()
                log.seek(0)
                said = [line for line in log.read().splitlines() if not line.startswith("WARNING: Using incubator")]
                raise DsembenchError("\n".join(said) or str(error)) from None


def _end(process: subprocess.Popen[bytes], owner: int) -> None:
    if os.getpid() == owner:
        process.terminate()
        process.communicate()


@functools.cache
def chain() -> Chain:
    """Connects to the dsembench that started this program, and starts the clock."""
    folder = os.environ.pop("DSEMBENCH_CHAIN", None)
    if folder is None:
        raise DsembenchError(
            "chain() is for a program that dsembench starts, whose file says 'density: marginal' or"
            " 'density: joint'. Elsewhere use dsembench.open(experiment, data)."
        )
    return Chain(_Pipes(io.BufferedWriter(io.FileIO(f"{folder}/requests", "w")), Path(folder, "replies").open("rb")))


def open(experiment: str | os.PathLike[str], data: Any, density: str = "marginal", **options: Any) -> Session:
    """The posterior of a descriptor on a data file or a pandas data frame.

    `density` is "marginal", "joint" or "learnt". The options are those of `dsembench fit` for data, and `set` and
    `seed`, as in `open("arp", "diary.csv", id="subject", columns=["mood"], set={"p": 2})`.
    """
    copy = None
    if hasattr(data, "to_csv"):
        copy = tempfile.NamedTemporaryFile("w", suffix=".csv", encoding="utf-8")  # noqa: SIM115 (the session keeps it)
        data.to_csv(copy, index=False)
        copy.flush()
        data = copy.name
    words = [f"--{name.replace('_', '-')}={_word(value)}" for name, value in {"density": density, **options}.items()]
    return Session([_program(), "serve", *words, "--", os.fspath(experiment), os.fspath(data)], copy)


def _word(value: Any) -> str:
    if isinstance(value, Mapping):
        return ",".join(f"{name}={item}" for name, item in value.items())
    return ",".join(map(str, value)) if isinstance(value, (list, tuple)) else str(value)


def _program() -> str:
    """DSEMBENCH, or the start script of the archive or checkout that holds this file, or the one on the PATH."""
    near = [
        str(folder / name) for folder in Path(__file__).resolve().parents for name in ("bin/dsembench", "dsembench")
    ]
    given = os.environ.get("DSEMBENCH")
    for found in map(shutil.which, [given] if given else [*near, "dsembench"]):
        if found:
            return os.path.abspath(found)
    raise DsembenchError("cannot find dsembench; put it on the PATH, or its path in the variable DSEMBENCH")
