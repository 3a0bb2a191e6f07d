"""Progress bars on a terminal. Work that reports nothing still shows that it is going on, and for how long."""

import threading
from collections.abc import Iterable
from typing import Any, Self

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, Task, TaskID, TimeElapsedColumn, TimeRemainingColumn
from rich.text import Text

from bicomplex.progress import NATIVE

_PATIENCE = 0.5  # seconds before a task earns a bar
_QUIET = 1.0  # seconds after the start, or after something was printed, before any bar is drawn


class _Patient(Progress):
    def get_renderables(self) -> Iterable[Any]:
        slow = [task for task in self.tasks[1:] if (task.elapsed or 0) > _PATIENCE or task.description == NATIVE]
        yield self.make_tasks_table(slow or self.tasks[:1])


class _TimeLeft(TimeRemainingColumn):
    def render(self, task: Task) -> Text:
        return Text("") if task.time_remaining is None else super().render(task).append(" left")


class Bars:
    """A context in which `show` listens to progress."""

    def __init__(self) -> None:
        columns = "{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), _TimeLeft()
        self._bars = _Patient(
            *columns, console=Console(stderr=True), transient=True, redirect_stdout=False, redirect_stderr=False
        )
        self._bars.add_task("working", total=None)
        self._running: dict[str, TaskID] = {}
        self._lock, self._timer = threading.RLock(), threading.Timer(0, self._draw)

    def show(self, task: str, done: int, total: int) -> None:
        """Start, move or end a task's bar."""
        if done >= total:
            if task in self._running:
                self._bars.remove_task(self._running.pop(task))
        elif task in self._running:
            self._bars.update(self._running[task], completed=done, total=total)
        else:
            self._running[task] = self._bars.add_task(task, completed=done, total=total)
            if task == NATIVE:  # which may hold up every other thread
                self._draw()
                self._bars.refresh()

    def hide(self) -> None:
        """Clear the bars for a while."""
        with self._lock:
            self._stop()
            self._timer = threading.Timer(_QUIET, self._draw)
            self._timer.daemon = True
            self._timer.start()

    def _draw(self) -> None:
        with self._lock:
            if not self._timer.finished.is_set():
                self._bars.start()
                self._bars.console.show_cursor()  # a process that a signal ends could not bring it back

    def _stop(self) -> None:
        self._timer.cancel()
        if self._bars.live.is_started:
            self._bars.stop()

    def __enter__(self) -> Self:
        self.hide()
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._stop()
