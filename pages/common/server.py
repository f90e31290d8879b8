"""Runs the dashboard's server in this process, for `coldroute app`."""

import gc
import sys
import threading
from pathlib import Path

from streamlit import config, net_util
from streamlit.runtime.pages_manager import PagesManager
from streamlit.web import cli

from pages.common.session import solving

APP = Path(__file__).parents[2] / "app.py"


def address(host: str, port: int) -> str:
    """Where the running server answers, under the base path and scheme that it was given."""
    scheme = "https" if config.get_option("server.sslCertFile") else "http"
    base_path = config.get_option("server.baseUrlPath").strip("/")
    name = f"[{host}]" if ":" in host else host
    return f"{scheme}://{name}:{port}/{base_path}".rstrip("/")


def _prepare() -> None:
    solving.start_compiling().join()
    # Walking the libraries' objects in every full collection would stall all pages for 0.15 s.
    gc.collect()
    gc.freeze()


def serve(host: str, port: int) -> None:
    """Serve until Ctrl-C."""
    # A folder called pages/ turns on Streamlit's old page discovery, which skips app.py when the
    # first visit is to a page's own address.
    PagesManager.uses_pages_directory = False
    # Streamlit would ask outside services for this machine's addresses when it checks an origin.
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]
    # A page lets go of the interpreter hundreds of times, and each time waits this long for a busy
    # job to hand it back. At Python's own 5 ms, Plan takes 0.64 s to draw and not 0.14 s.
    sys.setswitchinterval(0.0005)
    threading.Thread(target=_prepare, name="prepare", daemon=True).start()
    options = {
        "server.address": host,
        "server.port": port,
        "server.headless": "true",
        "server.fileWatcherType": "none",
        "browser.gatherUsageStats": "false",
        "logger.hideWelcomeMessage": "true",
    }
    flags = [f"--{name}={value}" for name, value in options.items()]
    cli.main(["run", str(APP), *flags], prog_name="coldroute")
