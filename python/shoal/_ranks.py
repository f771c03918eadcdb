"""The ranks of a model, for the checks that Python makes before it calls the library."""
from __future__ import annotations

from contextlib import contextmanager
from typing import Any, Iterator

from .errors import ArgumentError


class Ranks:
    """Members are collective."""

    def __init__(self, comm: Any = None) -> None:
        if comm is not None and not (hasattr(comm, "py2f") and comm and comm.Is_intra()):
            raise ArgumentError(f"comm is {comm!r}; give an intracommunicator of mpi4py, or None")
        # A duplicate, so that our messages never meet the host's.
        self.comm = comm.Dup() if comm is not None and comm.size > 1 else None

    def free(self) -> None:
        if self.comm is not None:
            from mpi4py import MPI
            if not MPI.Is_finalized():
                self.comm.Free()
            self.comm = None

    @property
    def leads(self) -> bool:
        return self.comm is None or self.comm.rank == 0

    def from_leader(self, value: Any) -> Any:
        return value if self.comm is None else self.comm.bcast(value)

    @contextmanager
    def together(self) -> Iterator[None]:
        """Runs work that does not communicate. If it raises on any rank, this raises on all."""
        try:
            yield
        except Exception as error:
            if self.comm is not None:
                self.comm.allgather(f"on rank {self.comm.rank}: {error}")
            raise
        for fault in self.comm.allgather(None) if self.comm is not None else ():
            if fault:
                raise ArgumentError(fault)


ALONE = Ranks()
