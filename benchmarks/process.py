"""geordb as a user runs it: a process of its own, which verifies its answer and writes files."""

import csv
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

from benchmarks.timing import BenchmarkError, Time

PROJECTS = Path(__file__).parents[1] / "projects"
_LAUNCHER = Path(__file__).with_name("launcher.py")
#: Looking at the memory takes a core from the workers, so it is done seldom.
_POLL_SECONDS = 0.5


@dataclass(frozen=True)
class Run:
    """A finished command. Its files last as long as this object."""

    time: Time
    #: Peak resident memory; with `tree`, of all its processes together.
    megabytes: float
    folder: tempfile.TemporaryDirectory[str]

    def file(self, name: str) -> Path:
        """One of the files that it wrote."""
        return next(Path(self.folder.name).rglob(name))

    def table(self, name: str) -> list[dict[str, Any]]:
        """The rows of a table of its report."""
        return json.loads(self.file("report.json").read_text("utf-8"))["tables"][name]

    def count(self, table: str) -> int:
        """The length of a table, which may be too large to load."""
        with self.file(f"{table}.csv").open(encoding="utf-8", newline="") as lines:
            return sum(1 for _ in csv.reader(lines)) - 1


def geordb(
    command: str,
    project: str,
    *options: str,
    settings: Mapping[str, Any] | None = None,
    best_of: int = 1,
    tree: bool = False,
) -> Run:
    """The fastest of some runs of a command on an example project, with `--set` for `settings`."""
    arguments = [command, str(PROJECTS / project), *options, *_overrides(settings or {})]
    runs = (_once(arguments, tree) for _ in range(best_of))
    return min(runs, key=lambda run: run.time.seconds)


def _overrides(settings: Mapping[str, Any]) -> Iterator[str]:
    for key, value in settings.items():
        yield from ("--set", f"{key}={json.dumps(value)}")


def _once(arguments: list[str], tree: bool) -> Run:
    folder = tempfile.TemporaryDirectory(prefix="geordb-benchmark-")
    command = [sys.executable, "-S", _LAUNCHER, sys.executable, "-m", "geordb", *arguments]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=folder.name, encoding="utf-8", **pipes) as launcher:
        together = 0
        while True:
            try:
                output, errors = launcher.communicate(timeout=_POLL_SECONDS if tree else None)
                break
            except subprocess.TimeoutExpired:
                together = max(together, _resident_below(launcher.pid))
    code, seconds, cpu, peak = map(float, output.split())
    # Code 1 is an answer too, that the design fails. A crash has the same code but no report.
    if code not in (0, 1) or not any(Path(folder.name).rglob("report.json")):
        raise BenchmarkError(f"geordb {arguments[0]} exited with {code:.0f}:\n{errors.strip()}")
    return Run(Time(seconds, cpu), max(peak, together) / 1e6, folder)


def _resident_below(pid: int) -> int:
    """The memory of a process's descendants. Shared pages count in each, so it errs high."""
    total = 0
    with suppress(psutil.NoSuchProcess):
        for process in psutil.Process(pid).children(recursive=True):
            total += process.memory_info().rss
    return total
