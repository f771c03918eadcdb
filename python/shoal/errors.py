"""One exception for each status of the C interface. A refused call has changed nothing."""


class Error(Exception):
    """The base of all of Shoal's exceptions. `status` is the number in shoal.h."""
    status = 0

    def __str__(self) -> str:
        return Exception.__str__(self)  # KeyError would put it in quotes.


class ArgumentError(Error, ValueError):
    """A closed object, a wrong length or a value out of range."""
    status = 1


class UnknownNameError(Error, KeyError):
    """The message lists the valid names."""
    status = 2


class OrderError(Error, RuntimeError):
    """The call needs another one first, or comes too late."""
    status = 3


class MeshError(Error, ValueError):
    """The nodes and cells make no valid mesh."""
    status = 4


class FileError(Error, OSError):
    """A file is missing, damaged or cannot be written."""
    status = 5


class StepError(Error, RuntimeError):
    """Stepping failed, and the model holds its last good state."""
    status = 6


class Cancelled(Error):
    """A progress callback stopped the advance, after a whole step."""
    status = 7


class OutOfMemoryError(Error, MemoryError):
    status = 8


class InternalError(Error, RuntimeError):
    """MPI, PETSc or Shoal itself failed."""
    status = 9


BY_STATUS = {kind.status: kind for kind in Error.__subclasses__()}
