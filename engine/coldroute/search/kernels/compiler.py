"""How kernels are compiled: once each, for the types in their annotations."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import from_dtype, types
from numba.core.registry import CPUDispatcher

from coldroute.search.kernels.bundle import Bundle, dtype_of

F = TypeVar("F", bound=Callable[..., Any])

_PLAIN = {None: types.none, int: types.int64, float: types.float64, bool: types.boolean}
# No kernel allocates, so none needs reference counts. Infinity means "infeasible": no fastmath.
_OPTIONS = {"nopython": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def _numba_type(kind: Any) -> Any:
    if kind in _PLAIN:
        return _PLAIN[kind]
    return kind._numba_type_ if issubclass(kind, Bundle) else from_dtype(dtype_of(kind))


class Kernel(CPUDispatcher):
    """Compiles on first need, and never a second copy for a literal or a narrower integer."""

    def build(self) -> None:
        if not self.overloads:
            *arguments, returned = map(_numba_type, self.py_func.__annotations__.values())
            self.compile(returned(*arguments))
            self.disable_compile()

    def get_call_template(self, args: Any, kws: Any) -> Any:
        self.build()
        return super().get_call_template(args, kws)


def kernel(function: F) -> F:
    """A function that only other kernels call."""
    return cast(F, Kernel(function, targetoptions=_OPTIONS | {"no_cpython_wrapper": True}))


def entry(function: F) -> F:
    """A kernel that Python calls; it releases the interpreter lock."""
    return cast(F, Kernel(function, targetoptions=_OPTIONS | {"nogil": True}))
