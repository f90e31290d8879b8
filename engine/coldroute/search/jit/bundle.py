"""Named arrays that a kernel receives as one pointer.

Numba passes a tuple of arrays as some seven machine words per array, at every call. A `Bundle`
is one word, and its rows are indexed without the test for negative indices. Both make the kernels
quicker to run and to compile. NUMBA_BOUNDSCHECK still applies.
"""

import operator
from functools import cache
from types import SimpleNamespace
from typing import Annotated, Any, Generic, TypeVar, get_args, get_origin, overload

import numpy as np
from llvmlite import ir
from numba import from_dtype, types
from numba.core import cgutils
from numba.core.imputils import lower_builtin, lower_getattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import NativeValue, models, register_model, type_callable, unbox
from numpy.typing import NDArray

Long = Annotated[int, "64 bits"]
T = TypeVar("T")

_SCALARS = {float: np.float64, int: np.int32, bool: np.bool_, Long: np.int64}
_WORD = ir.IntType(64)


class Struct:
    """A record whose annotations are its fields."""


class Rows(Generic[T]):
    """The annotation for an array of `T`. Python sees a NumPy array."""

    @overload
    def __getitem__(self, index: int | tuple[int, int]) -> T: ...
    @overload
    def __getitem__(self, index: str | slice) -> Any: ...
    def __getitem__(self, index: Any) -> Any: ...
    def __setitem__(self, index: Any, value: Any) -> None: ...
    def __len__(self) -> int:
        raise NotImplementedError


@cache
def dtype_of(kind: Any) -> np.dtype[Any]:
    if kind in _SCALARS:
        return np.dtype(_SCALARS[kind])
    return np.dtype([(name, dtype_of(of)) for name, of in kind.__annotations__.items()], align=True)


def blank(kind: Any, *shape: int) -> NDArray[Any]:
    return np.zeros(shape or 1, dtype_of(kind))


class Bundle:
    """Annotate each field as `Rows[...]`, or as a `Struct` for a single record."""

    _numba_type_: Any

    def __init_subclass__(cls) -> None:
        fields = {}
        for name, kind in cls.__annotations__.items():
            many = get_origin(kind) is Rows
            item = from_dtype(dtype_of(get_args(kind)[0] if many else kind))
            fields[name] = _RowsType(item) if many else item
        cls._numba_type_ = _BundleType(cls.__name__, fields)

    def __init__(self, **arrays: NDArray[Any]) -> None:
        words = []
        for name, kind in type(self).__annotations__.items():
            array, many = arrays[name], get_origin(kind) is Rows
            wanted = dtype_of(get_args(kind)[0] if many else kind)
            if array.dtype != wanted or not array.flags.c_contiguous:
                raise TypeError(f"{name} must be a contiguous array of {wanted}")
            words += [array.ctypes.data, len(array), array.shape[-1]]
            setattr(self, name, array if many else array.view(np.recarray)[0])
        self._table = np.array(words, np.int64)
        self._address, self._arrays = self._table.ctypes.data, arrays

    def assign(self, row: str, **fields: Any) -> None:
        """Set every field of a single record."""
        array = self._arrays[row]
        array[0] = tuple(fields[name] for name in array.dtype.names or ())

    def for_python(self) -> SimpleNamespace:
        """The same memory, as an interpreted kernel reads it."""
        kinds = type(self).__annotations__
        rows = {name: _Rows(array) for name, array in self._arrays.items()}
        return SimpleNamespace(
            **{name: rows[name] if get_origin(kinds[name]) else rows[name][0] for name in rows}
        )


def _for_python(value: Any) -> Any:
    """Narrow integers widen as they do in a kernel; floats stay NumPy's, which divide by zero."""
    if isinstance(value, np.void):
        return _Row(value)
    return value.item() if isinstance(value, np.int32 | np.bool_) else value


class _Row:
    """NumPy's own records hide fields that are named as their methods are, `size` for one."""

    def __init__(self, record: Any) -> None:
        self.__dict__["record"] = record

    def __getattr__(self, name: str) -> Any:
        return _for_python(self.record[name])

    def __setattr__(self, name: str, value: Any) -> None:
        self.record[name] = value


class _Rows:
    def __init__(self, array: NDArray[Any]) -> None:
        self.array = array

    def __getitem__(self, index: Any) -> Any:
        if np.min(index) < 0:
            raise IndexError(f"a kernel may not count from the end: {index}")
        return _for_python(self.array[index])

    def __setitem__(self, index: Any, value: Any) -> None:
        self.array[index] = value.record if isinstance(value, _Row) else value

    def __len__(self) -> int:
        return len(self.array)


class _RowsType(types.Type):
    def __init__(self, item: Any) -> None:
        self.item = item
        super().__init__(f"Rows[{item}]")


class _BundleType(types.Type):
    def __init__(self, name: str, fields: dict[str, Any]) -> None:
        self.fields = fields
        super().__init__(name)


register_model(_BundleType)(models.OpaqueModel)
register_model(_RowsType)(models.OpaqueModel)  # points at its address, length and row width


@unbox(_BundleType)
def _unbox(_: Any, bundle: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(bundle, "_address")
    table = c.pyapi.long_as_voidptr(address)
    c.pyapi.decref(address)
    return NativeValue(table)


@infer_getattr
class _FieldTypes(AttributeTemplate):
    key = _BundleType

    def generic_resolve(self, bundle: _BundleType, name: str) -> Any:  # type: ignore[override]
        return bundle.fields.get(name)


def _word(builder: Any, entry: Any, number: int) -> Any:
    words = builder.bitcast(entry, _WORD.as_pointer())
    word = builder.load(builder.gep(words, [_WORD(number)]))
    word.set_metadata("invariant.load", builder.module.add_metadata([]))  # lets loops hoist it
    return word


@lower_getattr_generic(_BundleType)
def _field(context: Any, builder: Any, bundle: _BundleType, table: Any, name: str) -> Any:
    entry = builder.gep(table, [_WORD(24 * list(bundle.fields).index(name))])
    if isinstance(bundle.fields[name], _RowsType):
        return entry
    return builder.inttoptr(_word(builder, entry, 0), context.get_value_type(bundle.fields[name]))


def _item_pointer(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    rows, index = signature.args[:2]
    pair = isinstance(index, types.BaseTuple)
    parts = cgutils.unpack_tuple(builder, args[1]) if pair else [args[1]]
    offset = _WORD(0)
    for axis, (part, kind) in enumerate(zip(parts, index if pair else [index], strict=True)):
        number, size = (
            context.cast(builder, part, kind, types.int64),
            _word(builder, args[0], axis + 1),
        )
        if context.enable_boundscheck:
            cgutils.do_boundscheck(context, builder, number, size)
        offset = builder.add(builder.mul(offset, size), number)
    pointer_type = context.get_data_type(rows.item).as_pointer()
    return builder.gep(builder.inttoptr(_word(builder, args[0], 0), pointer_type), [offset])


@type_callable(operator.getitem)
def _type_get(_: Any) -> Any:
    return lambda rows, index: rows.item if isinstance(rows, _RowsType) else None


@type_callable(operator.setitem)
def _type_set(_: Any) -> Any:
    return lambda rows, index, value: types.none if isinstance(rows, _RowsType) else None


@type_callable(len)
def _type_len(_: Any) -> Any:
    return lambda rows: types.int64 if isinstance(rows, _RowsType) else None


@lower_builtin(operator.getitem, _RowsType, types.Any)
def _get(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    pointer = _item_pointer(context, builder, signature, args)
    return context.unpack_value(builder, signature.return_type, pointer)


@lower_builtin(operator.setitem, _RowsType, types.Any, types.Any)
def _set(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    pointer, item = _item_pointer(context, builder, signature, args), signature.args[0].item
    value = context.cast(builder, args[2], signature.args[2], item)
    if isinstance(item, types.Record):
        cgutils.raw_memmove(builder, pointer, value, _WORD(1), item.size)
    else:
        context.pack_value(builder, item, value, pointer)
    return context.get_dummy_value()


@lower_builtin(len, _RowsType)
def _len(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return _word(builder, args[0], 1)
