"""Fits models with dsembench from Python, and gives samplers the posterior of any descriptor.

To fit a data frame, call `fit(model, data)`, which needs pandas. The manual's page is docs/fitting.md.

Samplers need only NumPy. In a program that dsembench starts, call `chain()`. In a notebook, call
`open(experiment, data)`. Their page is docs/adding-a-sampler.md, and the messages are those of the Java class
`BridgeProtocol`.

Both parts are in one file, so that copying it beside a script is all the installation there is.
"""

from __future__ import annotations

import collections
import contextlib
import datetime
import enum
import functools
import io
import os
import re
import shutil
import struct
import subprocess
import sys
import tempfile
import threading
import time
import warnings
import weakref
from collections.abc import Container, Iterable, Iterator, Mapping
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, Literal, Union, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    import pandas as pd

__all__ = [
    "Chain",
    "DsembenchError",
    "DsembenchWarning",
    "Fit",
    "Posterior",
    "Session",
    "chain",
    "compare",
    "fit",
    "open",
]

Array = NDArray[np.float64]
_Path = Union[str, os.PathLike[str]]

# `dsembench clients` fills in the program that wrote this file.
_WRITTEN_BY = ""
_JAVA_NOTICE = "WARNING: Using incubator"
_KEPT_DRAWS = 10_000
_TEXT_COLUMNS = ("id", "variable", "meaning", "sampler", "variables", "message", "fit")
_FRAME_VERSION = 1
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


class DsembenchWarning(UserWarning):
    """The results are in doubt."""


# Python would otherwise be silent about a second fit with the same warning. The user's own filters still come first.
warnings.simplefilter("always", DsembenchWarning, append=True)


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

    def __init__(self, command: list[str], frame: bytes) -> None:
        self._command, self._frame, self._directory = command, frame, os.getcwd()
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
            _send(process.stdin, self._frame)
            try:
                super().__init__(_Pipes(process.stdin, process.stdout))
            except DsembenchError as error:
                self._stop()
                log.seek(0)
                said = [line for line in log.read().splitlines() if not line.startswith(_JAVA_NOTICE)]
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


def open(experiment: _Path, data: pd.DataFrame | _Path, density: str = "marginal", **options: object) -> Session:
    """The posterior of a descriptor on a data file or a pandas data frame.

    `density` is "marginal", "joint" or "learnt". The options are those of `dsembench fit` for data, and `set` and
    `seed`, as in `open("arp", "diary.csv", id="subject", columns=["mood"], set={"p": 2})`.
    """
    words, frame = _arguments(experiment, data, {"density": density, **options})
    return Session([_program(), "serve", *words], frame)


class Fit:
    """The results of `fit`. Each other CSV file of the folder is an attribute too, such as `natural` and `people`.

    With several samplers, their tables are stacked and begin with the column `sampler`.

    Attributes:
        estimates: a row for each population parameter, as in summary.csv.
        draws: a column for each population parameter, after `chain` and `draw`, which count from 0 as in ArviZ.
        warnings: a row for each note or warning.
        report: the path of the fit's page.
        folder: the path of the fit's folder.
    """

    draws: pd.DataFrame
    warnings: pd.DataFrame

    def __init__(self, folder: Path, tables: Mapping[str, pd.DataFrame]) -> None:
        vars(self).update(tables)
        self.estimates = tables["summary"]
        self.report, self.folder = folder / "report.html", folder

    def __getattr__(self, name: str) -> pd.DataFrame:
        raise AttributeError(f"this fit has no {name}; it has {', '.join(vars(self))}")

    def __fspath__(self) -> str:
        return str(self.folder)

    def __repr__(self) -> str:
        shown = self.estimates.filter(["sampler", "variable", "mean", "sd", "q2.5", "q97.5"])
        lines = shown.to_string(index=False, float_format="{:.4g}".format).splitlines()
        rows = map("{}  {}".format, lines, ["meaning", *self.estimates["meaning"]])
        return "\n".join([*rows, "", f"Report: {self.report}"])


@overload
def fit(model: _Path, data: pd.DataFrame | _Path, *, dry_run: Literal[True], **options: object) -> None: ...
@overload
def fit(model: _Path, data: pd.DataFrame | _Path, *, dry_run: Literal[False] = ..., **options: object) -> Fit: ...
def fit(model: _Path, data: pd.DataFrame | _Path, **options: object) -> Fit | None:
    """Fits a bundled model or a descriptor to a data frame or a data file.

    The options are those of `dsembench fit`, as in
    `fit("diary-var", diary, id="subject", columns=["happy", "sad"], missing={"sad": [98, 99]}, until_ess=2000)`.
    Without `out`, each fit gets a new folder under results/. Estimates that are in doubt raise a `DsembenchWarning`.
    An interrupt returns the draws so far, and a second one gives up.
    """
    import pandas as pd

    words, frame = _arguments(model, data, {"keep_draws": _KEPT_DRAWS, **options})
    facts = _run("fit", words, frame)
    if not facts["folder"]:
        return None
    folder = Path(facts["folder"][0][0])
    parts: dict[str, list[pd.DataFrame]] = collections.defaultdict(list)
    for file, sampler in facts["table"]:
        table = _read_draws(folder / file) if Path(file).stem == "draws" else _read_table(folder / file)
        if frame and facts["ids"] and "id" in table:
            column, rows = facts["ids"][0]
            row_of_person = np.array(rows.split(), dtype=int)
            ids = _columns(data)[int(column)]
            table["id"] = ids.iloc[row_of_person[pd.factorize(table["id"])[0]]].reset_index(drop=True)
        if sampler:
            table.insert(0, "sampler", sampler)
        parts[Path(file).stem].append(table)
    return Fit(folder, {name: pd.concat(tables, ignore_index=True) for name, tables in parts.items()})


def compare(*fits: _Path) -> pd.DataFrame:
    """Ranks fits of the same data, or their folders, by how well they predict a new person."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "comparison.csv")
        _run("compare", [f"--out={file}", "--", *(os.path.expanduser(fit) for fit in fits)])
        return _read_table(file)


def _read_table(file: Path) -> pd.DataFrame:
    import pandas as pd

    def unescaped(cell: str) -> str:
        """Drops the apostrophe that keeps a spreadsheet from taking text for a formula."""
        return re.sub(r"^'(?=\s*[=+@-])", "", cell)

    return pd.read_csv(file, converters=dict.fromkeys(_TEXT_COLUMNS, unescaped), float_precision="round_trip")


def _read_draws(file: Path) -> pd.DataFrame:
    import pandas as pd

    draws = pd.read_csv(file, dtype=float, float_precision="round_trip")
    for position, (name, stored) in enumerate([("chain", ".chain"), ("draw", ".iteration")]):
        draws.insert(position, name, draws.pop(stored).astype(int) - 1)
    return draws


def _run(command: str, words: list[str], frame: bytes = b"") -> dict[str, list[list[str]]]:
    """Runs a command, shows its progress, and returns its facts by kind. See the Java class `ClientOption`."""
    facts: dict[str, list[list[str]]] = collections.defaultdict(list)
    error: list[str] = []
    interrupted = False
    # In a session of its own, so that only this function hears Ctrl-C.
    process = subprocess.Popen(
        [_program(), command, "--client=python", *words],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,
    )
    assert process.stdin and process.stdout
    output = io.TextIOWrapper(process.stdout, errors="replace")

    def follow() -> None:
        for line in (line.rstrip("\n") for line in output):
            if line.startswith("@dsembench\t"):
                _, kind, *fields = line.split("\t")
                facts[kind].append(fields)
            elif error or line.startswith("error: "):
                error.append(line.removeprefix("error: "))
            elif not line.startswith(_JAVA_NOTICE):
                print(line, file=sys.stderr, flush=True)

    try:
        _send(process.stdin, frame)
        try:
            follow()
        except KeyboardInterrupt:
            if command != "fit":
                raise
            interrupted = True
            _send(process.stdin, b"!")
            follow()
    finally:
        with contextlib.suppress(BrokenPipeError):
            process.stdin.close()
        output.close()
        process.wait()
    if interrupted and not facts["folder"]:
        raise KeyboardInterrupt
    if process.returncode != 0 and not facts["folder"]:
        raise DsembenchError("\n".join(error) or f"dsembench ended with the status {process.returncode}")
    if facts["warning"]:
        warnings.warn("\n".join(line for (line,) in facts["warning"]), DsembenchWarning, stacklevel=3)
    return facts


def _send(pipe: IO[bytes], message: bytes) -> None:
    """Writes to dsembench. If it has ended, its output says why."""
    with contextlib.suppress(BrokenPipeError):
        pipe.write(message)
        pipe.flush()


def _arguments(model: _Path, data: pd.DataFrame | _Path, options: Mapping[str, object]) -> tuple[list[str], bytes]:
    """The words that follow a command's name, and the data frame to send on standard input, if there is one."""
    if isinstance(data, (str, os.PathLike)):
        source, names, frame = os.path.expanduser(data), [], b""
    else:
        columns = _columns(data)
        source, names = "(data frame)", [str(column.name) for column in columns]
        frame = b"".join([struct.pack("<3d", _FRAME_VERSION, len(data), len(columns)), *map(_encoded, columns)])
    return [*_options(options, names), "--", os.path.expanduser(model), source], frame


def _options(options: Mapping[str, object], column_names: Container[str] = ()) -> Iterator[str]:
    """A word for each value of each option. True is a flag, and a mapping gives NAME=VALUE."""

    def texts(value: object) -> Iterator[str]:
        if isinstance(value, Mapping):
            yield from (f"{name}={text}" for key in value for name in texts(key) for text in texts(value[key]))
        elif isinstance(value, Iterable) and not isinstance(value, str):
            yield from (text for item in value for text in texts(item))
        elif isinstance(value, datetime.timedelta):
            yield f"{value.total_seconds()}s"
        elif str(value) in column_names:
            yield re.sub("[,=]", r"\\\g<0>", str(value))
        else:
            yield str(value).removesuffix(".0") if isinstance(value, float) else os.path.expanduser(str(value))

    for name, value in options.items():
        option = "--" + name.replace("_", "-")
        if isinstance(value, (bool, np.bool_)):
            yield from [option] if value else []
        elif value is not None:
            yield from (f"{option}={text}" for text in texts(value))


def _columns(data: object) -> list[pd.Series[Any]]:
    """A data frame's columns, and then the levels of its index, which may hold the id and the time."""
    import pandas as pd

    if hasattr(data, "to_pandas"):
        data = data.to_pandas()
    frame = data.to_frame() if isinstance(data, pd.Series) else data
    if not isinstance(frame, pd.DataFrame):
        raise TypeError(f"the data must be a data frame or the path of a file, not {type(data).__name__}")
    columns = [column for _, column in frame.items()]
    for level, name in enumerate(frame.index.names):
        label = "index" if name is None else name
        if label not in frame.columns and (name is not None or not isinstance(frame.index, pd.RangeIndex)):
            columns.append(pd.Series(frame.index.get_level_values(level), name=label))
    return columns


def _encoded(column: pd.Series[Any]) -> bytes:
    """A column as the Java class `DataFrame` reads it."""
    import pandas as pd

    labels: Iterable[object] = ()
    values: ArrayLike
    second = pd.Timedelta(seconds=1)
    if column.dtype.kind == "M":
        stamps = pd.DatetimeIndex(column)
        utc = stamps.tz_convert(None) if stamps.tz else stamps
        offsets = (stamps.tz_localize(None) - utc) / second if stamps.tz else np.full(len(utc), np.nan)
        kind, values = "stamp", np.concatenate([(utc - pd.Timestamp(0, unit="s")) / second, offsets])
    elif column.dtype.kind == "m":
        kind, values = "duration", pd.TimedeltaIndex(column) / second
    elif column.dtype.kind in "fb" or (
        column.dtype.kind in "iu" and column.between(-(2**53), 2**53).sum() == column.count()
    ):
        kind, values = "number", column.to_numpy(dtype=float, na_value=np.nan)
    else:
        if isinstance(column.dtype, pd.CategoricalDtype):
            kind = "ordered" if column.cat.ordered else "factor"
        else:
            kind, column = "text", column.astype(object).map(str, na_action="ignore").astype("category")
        labels = column.cat.categories
        values = np.where(column.isna(), np.nan, column.cat.codes + 1.0)
    text = "".join(str(word).replace("\0", " ") + "\0" for word in [kind, column.name, *labels]).encode(
        errors="replace"
    )
    numbers = np.asarray(values, dtype="<f8")
    return struct.pack("<2d", len(text), len(numbers)) + text + numbers.tobytes()


def _program() -> str:
    """The first of DSEMBENCH, the archive or checkout that holds this file, the PATH, and the file's writer."""
    near = [
        str(folder / name) for folder in Path(__file__).resolve().parents for name in ("bin/dsembench", "dsembench")
    ]
    given = os.environ.get("DSEMBENCH")
    for found in map(shutil.which, [given] if given else [*near, "dsembench", _WRITTEN_BY]):
        if found:
            return os.path.abspath(found)
    raise DsembenchError("cannot find dsembench; put it on the PATH, or its path in the variable DSEMBENCH")
