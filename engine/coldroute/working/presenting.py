"""The user's own look for decks."""

from dataclasses import replace

from coldroute.working.actions import action
from coldroute.working.work import SlideTemplate, Work


@action("the change of template")
def set_template(work: Work, template: SlideTemplate | None) -> Work:
    return replace(work, template=template)
