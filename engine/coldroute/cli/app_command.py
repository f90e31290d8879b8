"""``coldroute app``: start the dashboard."""

import errno
import os
import socket
import sys
import threading
import time
import webbrowser
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from coldroute.cli.road_options import OsmFlag, OsrmFlag, offer_roads
from coldroute.model.errors import ColdRouteError, InputError

DEFAULT_PORTS = range(8501, 8601)

_INSTALLED = Path(__file__).parents[1] / "_app"
_FOLDER = _INSTALLED if _INSTALLED.is_dir() else Path(__file__).parents[3]
_THIS_MACHINE = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def app_command(
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="Default: the first free one from 8501.")
    ] = None,
    host: Annotated[
        str, typer.Option(help="The address to listen on. The default admits this computer only.")
    ] = "127.0.0.1",
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Open no browser.")] = False,
    osrm: OsrmFlag = None,
    osm: OsmFlag = None,
    nominatim: Annotated[
        str | None,
        typer.Option(metavar="URL", help="A Nominatim server that users may send addresses to."),
    ] = None,
) -> None:
    """Open the dashboard."""
    from coldroute.report.maps.route_map import configured_tiles

    configured_tiles()  # a wrong setting is reported now, and not on every map
    offer_roads(osrm, osm)
    if nominatim is not None:
        from coldroute.travel.addresses.nominatim import server_url

        os.environ["COLDROUTE_NOMINATIM"] = str(server_url(nominatim))
    port = free_port(host, port)
    if host not in ("127.0.0.1", "::1", "localhost"):
        typer.echo(
            f"Listening on {host}. ColdRoute has no login: whoever can reach this address can "
            "use it and see all saved work.",
            err=True,
        )
    reachable = _THIS_MACHINE.get(host, host)
    # The pages are not part of the package, so that nothing in it depends on Streamlit.
    sys.path.insert(0, str(_FOLDER))
    server = import_module("pages.common.server")
    told = (reachable, port, server.address, not no_browser)
    threading.Thread(target=_announce, args=told, daemon=True).start()
    server.serve(host, port)


def free_port(host: str, wanted: int | None) -> int:
    """The wanted port if it can be had; with none wanted, the first free default one."""
    for port in [wanted] if wanted else DEFAULT_PORTS:
        if _is_free(host, port):
            return port
    if not wanted:  # one reserved range can cover them all
        with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            probe.bind((host, 0))
            return int(probe.getsockname()[1])
    raise ColdRouteError(
        f"Port {wanted} is in use, perhaps by a ColdRoute that is already running, or is reserved "
        "by the system. Open that ColdRoute, stop it, or choose another port with --port."
    )


def _is_free(host: str, port: int) -> bool:
    if not host.strip():
        raise InputError("--host is empty. Leave it out, or give an address of this computer.")
    try:
        with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            if os.name != "nt":  # on Windows this option would take over a port that is in use
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((host, port))
    except (OSError, TypeError) as error:
        # Windows refuses the ranges that it reserves, as for Hyper-V, with "access denied".
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE or (isinstance(error, PermissionError) and port > 1023):
            return False
        raise InputError(
            f"Cannot listen on {host}, port {port}: {getattr(error, 'strerror', error)}. "
            "Give an address of this computer with --host, and a port above 1023 with --port."
        ) from None
    return True


def _announce(host: str, port: int, address: Callable[[str, int], str], open_browser: bool) -> None:
    """Give the address once the server answers, so that the first visit never fails."""
    for _ in range(600):
        try:
            socket.create_connection((host, port), timeout=1).close()
        except OSError:
            time.sleep(0.2)
            continue
        url = address(host, port)
        typer.echo(f"ColdRoute is running at {url}. Press Ctrl-C to stop it.")
        if open_browser:
            webbrowser.open(url)
        return
