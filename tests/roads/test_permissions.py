"""Only a dashboard's sole user may type a server's address or a file's path."""

import pytest

from coldroute.travel.permissions import is_shared


@pytest.mark.parametrize(
    ("address", "headers", "shared"),
    [
        ("127.0.0.1", ["Host"], False),
        ("::1", [], False),
        ("localhost", [], False),
        ("0.0.0.0", [], True),
        ("plans.example.com", [], True),
        ("127.0.0.1", ["Forwarded"], True),
        ("127.0.0.1", ["X-Forwarded-For"], True),
        ("127.0.0.1", ["X-Real-Ip"], True),
    ],
)
def test_another_address_or_a_proxy_makes_a_dashboard_shared(address, headers, shared):
    assert is_shared(address, headers) is shared
