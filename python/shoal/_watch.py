"""The progress callback that every model has, so that Ctrl-C and exceptions end an advance."""
from __future__ import annotations

import ctypes
import signal
import threading
from contextlib import contextmanager
from typing import Any, Callable, Iterator

from .errors import Cancelled


class Watch:
    def __init__(self) -> None:
        self.callback: Callable[[float], object] | None = None
        self.c_callback = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_double, ctypes.c_void_p)(self._after_step)
        self._raised: BaseException | None = None

    def _after_step(self, time: float, _context: Any) -> bool:
        try:
            return self._raised is not None or (self.callback is not None and bool(self.callback(time)))
        except BaseException as error:  # It cannot pass through the library.
            self._raised = error
            return True

    def _interrupt(self, *_: Any) -> None:
        self._raised = KeyboardInterrupt()

    @contextmanager
    def advancing(self) -> Iterator[None]:
        # Python's own handler would raise as the callback begins, where nothing can catch it.
        takes_over = (threading.current_thread() is threading.main_thread()
                      and signal.getsignal(signal.SIGINT) is signal.default_int_handler)
        if takes_over:
            signal.signal(signal.SIGINT, self._interrupt)
        try:
            yield
        except Cancelled:
            if self._raised is None:
                raise
        finally:
            if takes_over:
                signal.signal(signal.SIGINT, signal.default_int_handler)
            raised, self._raised = self._raised, None
        if raised is not None:
            raise raised
