"""Files of installed packages that the browser fetches once, and not with every redraw."""

from pathlib import Path

from streamlit.components.v1 import declare_component


def address_of(file: Path) -> str:
    """Relative to the dashboard's root. It changes with the file, which browsers would keep."""
    # Never drawn: declaring a component makes the running server offer its folder.
    folder = declare_component(file.parent.name, path=file.parent)
    return f"component/{folder.name}/{file.name}?{file.stat().st_mtime_ns}"
