"""The base of every validated, read-only part of a file."""

from functools import cache
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    field_serializer,
    model_validator,
)

from coldroute.model.errors import InputError, describe_invalid

# Sums and products of figures this size still keep the precision that the rules need.
LARGEST_FIGURE = 1e9

Amount = Annotated[float, Field(ge=0, le=LARGEST_FIGURE)]
Positive = Annotated[float, Field(ge=1e-6, le=LARGEST_FIGURE)]
Share = Annotated[float, Field(ge=0, le=1)]
Id = Annotated[str, Field(min_length=1)]
Units = dict[Id, Amount]  # further measures by name, such as roll cages


def since_format_2(default: Any = None) -> Any:
    """A field that is written only when set, so that format-1 readers never meet it."""
    return Field(default=default, exclude_if=lambda value: value == default)


class Record(BaseModel):
    """Read-only data that refuses unknown fields and reads a null as a missing field."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True
    )

    @model_validator(mode="before")
    @classmethod
    def _without_nulls(cls, data: Any) -> Any:
        if isinstance(data, dict):
            return {key: value for key, value in data.items() if value is not None}
        return data

    @classmethod
    def parse(cls, data: Any) -> Self:
        """Validate a user's data, raising an `InputError` that names each bad field."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError(describe_invalid(error)) from None

    def replace(self, **changes: Any) -> Self:
        """A checked copy with some fields changed; None resets a field to its default."""
        return self.parse(dict(self) | changes)

    @property
    def uses_format_2(self) -> bool:
        """Whether any of this record's own format-2 fields is set."""
        return any(getattr(self, name) != unset for name, unset in _format_2_fields(type(self)))


class File(Record):
    """A whole file. It claims the oldest format that can hold it, whatever it was read as."""

    format: Literal[1, 2] = 1

    def model_post_init(self, _context: Any) -> None:
        self.__dict__["format"] = self._oldest_format(self.format)

    @field_serializer("format")  # worked out again, since `model_copy` skips validation
    def _oldest_format(self, _stored: int) -> int:
        return 2 if self.uses_format_2 else 1


@cache
def _format_2_fields(record: type[Record]) -> tuple[tuple[str, Any], ...]:
    return tuple((name, f.default) for name, f in record.model_fields.items() if f.exclude_if)
