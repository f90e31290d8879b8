"""Who may type a server's address or a file's path: only the sole user of a dashboard."""

import ipaddress
import os
from collections.abc import Container


def is_shared(listen_address: str, request_headers: Container[str]) -> bool:
    """Whether others can reach the dashboard, so that only its operator may set them."""
    if os.environ.get("COLDROUTE_SHARED", "") not in ("", "0"):
        return True
    # A proxy in front of a loopback server lets others in too.
    if any(name in request_headers for name in ("Forwarded", "X-Forwarded-For", "X-Real-Ip")):
        return True
    try:
        return not ipaddress.ip_address(listen_address).is_loopback
    except ValueError:
        return listen_address != "localhost"
