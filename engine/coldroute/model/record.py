"""The base of every validated, read-only part of a file."""

from typing import Annotated, Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from coldroute.model.errors import InputError, describe_invalid

# Sums and products of figures this size still keep the precision that the rules need.
LARGEST_FIGURE = 1e9

Amount = Annotated[float, Field(ge=0, le=LARGEST_FIGURE)]
Positive = Annotated[float, Field(ge=1e-6, le=LARGEST_FIGURE)]
Share = Annotated[float, Field(ge=0, le=1)]
Id = Annotated[str, Field(min_length=1)]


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
