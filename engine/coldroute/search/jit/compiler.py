"""How kernels are compiled: once each, for the types in their annotations.

Numba would optimise every kernel, and make machine code for it, again inside each of its callers.
Here only the entry point is optimised, as one whole, which saves a third of the compile time.
"""

from collections.abc import Callable
from functools import partial
from types import SimpleNamespace
from typing import Any, TypeVar, cast, get_args

import numpy as np
from llvmlite.binding import Linkage
from numba import config, from_dtype, types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher

from coldroute.search.jit.bundle import Bundle, dtype_of

F = TypeVar("F", bound=Callable[..., Any])

_INTERPRETED = bool(getattr(config, "DISABLE_JIT"))  # noqa: B009 - numba sets it at import
_PLAIN = {None: types.none, int: types.int64, float: types.float64, bool: types.boolean}
# No kernel allocates, so none needs reference counts. Infinity means "infeasible": no fastmath.
_OPTIONS = {"nopython": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class _PartLibrary(JITCodeLibrary):
    """A kernel's code, left as it is until the entry point links it in."""

    @property
    def codegen(self) -> Any:
        return SimpleNamespace(set_env=lambda *_: None)

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0


class _WholeLibrary(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == Linkage.linkonce_odr:
                function.linkage = Linkage.internal  # so that no copy is kept once it is inlined
        super()._optimize_final_module()


class _Compiler(Compiler):
    def define_pipelines(self) -> Any:
        state = self.state
        library = _PartLibrary if state.flags.no_cpython_wrapper else _WholeLibrary
        state.library = library(state.targetctx.codegen(), "kernel")
        state.library.enable_object_caching()
        return super().define_pipelines()


def _numba_type(kind: Any) -> Any:
    if kind in _PLAIN:
        return _PLAIN[kind]
    if parts := get_args(kind):  # several results
        return types.Tuple([_PLAIN[part] for part in parts])
    return kind._numba_type_ if issubclass(kind, Bundle) else from_dtype(dtype_of(kind))


class Kernel(CPUDispatcher):
    """Compiles on first need, and never a second copy for a literal or a narrower integer."""

    def __init__(self, function: Callable[..., Any], **options: bool) -> None:
        super().__init__(function, targetoptions=_OPTIONS | options, pipeline_class=_Compiler)

    def build(self) -> None:
        if not self.overloads:
            *arguments, returned = map(_numba_type, self.py_func.__annotations__.values())
            self.compile(returned(*arguments))
            self.disable_compile()

    def get_call_template(self, args: Any, kws: Any) -> Any:
        self.build()
        return super().get_call_template(args, kws)


class _Part(Kernel):
    def __call__(self, *arguments: Any) -> Any:
        return _interpret(self.py_func, *arguments)


def _interpret(function: Callable[..., Any], *arguments: Any) -> Any:
    with np.errstate(all="ignore"):  # hashes overflow, and infinity means "infeasible"
        return function(*(a.for_python() if isinstance(a, Bundle) else a for a in arguments))


def kernel(function: F) -> F:
    """A function that other kernels call. Called from Python, as tests do, it is interpreted."""
    return function if _INTERPRETED else cast(F, _Part(function, no_cpython_wrapper=True))


def entry(function: F) -> F:
    """A kernel that Python calls; it releases the interpreter lock."""
    if _INTERPRETED:
        return cast(F, partial(_interpret, function))
    return cast(F, Kernel(function, nogil=True))
