"""Every field is described, so that no rewrite of a scenario can forget one."""

import pytest

from coldroute.model.fields import FIELDS


@pytest.mark.parametrize("record", FIELDS, ids=lambda record: record.__name__)
def test_each_field_has_a_description(record):
    assert FIELDS[record].keys() == record.model_fields.keys(), "add it to model/fields.py"
