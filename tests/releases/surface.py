"""All that a program can rely on, one item to a line.

    python -m tests.releases.surface > tests/releases/VERSION.txt

keeps a release's surface, which every later one must still hold.
"""

import inspect
from pathlib import Path
from typing import get_args, get_type_hints

import pydantic
import typer.main

import coldroute
from coldroute.cli.main import build_app

PAGES = Path(coldroute.__file__).parents[2] / "pages"


def arguments(name, function):
    yield f"{name}()"
    for place, given in enumerate(inspect.signature(function).parameters.values()):
        where = "" if given.kind is given.KEYWORD_ONLY else f" at {place}"
        default = "" if callable(given.default) else f" = {given.default!r}"  # `empty` is a class
        yield f"{name}({given.name}{where}{default})"


def records_in(annotation):
    if getattr(annotation, "__module__", "").startswith("coldroute") and inspect.isclass(
        annotation
    ):
        yield annotation
    for part in get_args(annotation):
        yield from records_in(part)


def members(name, kind):
    if issubclass(kind, Exception):
        yield from (f"{name} is a {base.__name__}" for base in kind.__mro__[:-1])
        return
    fields = get_type_hints(kind)
    for member in {*dir(kind), *fields} - set(dir(pydantic.BaseModel)):
        if not member.startswith("_"):
            yield f"{name}.{member}"
            for inner in records_in(fields.get(member)):
                if inner.__name__ not in coldroute.__all__:
                    yield from members(f"{name}.{member}", inner)


def surface():
    for name in coldroute.__all__:
        item = getattr(coldroute, name)
        yield from members(name, item) if inspect.isclass(item) else arguments(name, item)
    for name, command in typer.main.get_command(build_app()).commands.items():
        for option in command.params:
            for flag in option.opts + option.secondary_opts:
                if flag.startswith("-"):
                    yield f"coldroute {name} {flag}"
    yield from (f"/{page.stem.removesuffix('_page')}" for page in PAGES.glob("*_page.py"))


if __name__ == "__main__":
    print(*sorted(set(surface())), sep="\n")
