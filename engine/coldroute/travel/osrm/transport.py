"""HTTP requests to one server: paced as it asks, each within a deadline, and ended on leaving."""

import ipaddress
import math
import os
import threading
import time
from contextlib import ExitStack, suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

import anyio
import httpx
from anyio.from_thread import start_blocking_portal

from coldroute.model.errors import ColdRouteError, InputError

CONNECT_TIMEOUT_S = 4.0
ANSWER_TIMEOUT_S = 15.0
MOST_ANSWER_BYTES = 64 * 1024**2
PUBLIC_REQUESTS_PER_S = 1.0  # what the public demonstration servers allow

_LOOPBACK_HOSTS = ("127.0.0.1", "::1", "localhost")
_PRIVATE_SUFFIXES = (".internal", ".local", ".lan", ".home.arpa", ".localhost")

# When each server may next be asked. A limit holds for all the users of this process together.
_next_turn: dict[bytes, float] = {}
_turns = threading.Lock()


class AnswerTooLarge(Exception):
    """Far more data than any request of ours calls for."""


class Transport:
    """Runs on an event loop, since only that can cut off a server that trickles its headers."""

    def __init__(self, url: httpx.URL, per_second: float | None = None) -> None:
        self._server, self._gap_s = url.netloc, 1 / (per_second or requests_per_second(url.host))
        try:
            self._http = httpx.AsyncClient(
                timeout=httpx.Timeout(None, connect=CONNECT_TIMEOUT_S),
                headers={"User-Agent": "coldroute"},
                trust_env=url.host not in _LOOPBACK_HOSTS,  # no proxy for this machine
            )
        except (ValueError, httpx.InvalidURL):
            raise ColdRouteError(
                "This computer's proxy setting cannot be used. Set ALL_PROXY, HTTP_PROXY or "
                "HTTPS_PROXY to an http://, https:// or socks5:// address, or unset it."
            ) from None
        self._open = ExitStack()
        self._loop = self._open.enter_context(start_blocking_portal())

    def close(self) -> None:
        """Requests still under way end at once, so that Ctrl-C waits for none of them."""
        self._loop.call(self._close)
        self._open.close()

    def get(self, url: httpx.URL, after_s: float = 0.0) -> tuple[httpx.Response, bytes]:
        """An answer and its body. `after_s` holds back every request to this server."""
        return self._loop.call(self._get, url, after_s)

    async def _close(self) -> None:
        await self._loop.stop(cancel_remaining=True)
        with anyio.CancelScope(shield=True):
            await self._http.aclose()

    async def _get(self, url: httpx.URL, after_s: float) -> tuple[httpx.Response, bytes]:
        with _turns:
            now = time.monotonic()
            turn = max(now + after_s, _next_turn.get(self._server, now))
            _next_turn[self._server] = turn + self._gap_s
        await anyio.sleep(turn - now)
        body = bytearray()
        with anyio.move_on_after(ANSWER_TIMEOUT_S):
            async with self._http.stream("GET", url) as response:
                async for chunk in response.aiter_bytes():
                    body += chunk
                    if len(body) > MOST_ANSWER_BYTES:
                        raise AnswerTooLarge
            return response, bytes(body)
        raise httpx.ReadTimeout("past the deadline")


def http_url(address: str) -> httpx.URL | None:
    """None unless a request could be sent there."""
    with suppress(httpx.InvalidURL, ValueError):
        url = httpx.URL(address.strip())
        if url.scheme in ("http", "https") and url.host and (url.port or 0) < 2**16:
            return url
    return None


def rate_set_in(variable: str, default: float) -> float:
    """The requests a second that an environment variable allows."""
    given = os.environ.get(variable) or default
    with suppress(ValueError):
        if float(given) > 0:
            return float(given)
    raise InputError(f"{variable} is {given}. Set it to requests a second, above 0.")


def requests_per_second(host: str) -> float:
    """No limit on the user's own network, and the public servers' elsewhere, unless one is set."""
    try:
        private = not ipaddress.ip_address(host).is_global
    except ValueError:
        private = "." not in host or host.endswith(_PRIVATE_SUFFIXES)
    return rate_set_in("COLDROUTE_OSRM_RATE", math.inf if private else PUBLIC_REQUESTS_PER_S)


def retry_after_s(response: httpx.Response) -> float:
    """How long a server asks to be left alone, which it gives as seconds or as a date."""
    asked = response.headers.get("Retry-After", "").strip()
    if asked.isdecimal():
        return float(asked)
    with suppress(ValueError, TypeError):
        return max(0.0, (parsedate_to_datetime(asked) - datetime.now(UTC)).total_seconds())
    return 0.0
