"""A result as one HTML page that needs no other file and makes no request."""

from importlib.resources import files

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from . import pictures
from .common import Contents
from .document import COLOURS, Picture, printable


def html(contents: Contents) -> str:
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: value if isinstance(value, Markup) else printable(str(value)),
    )
    template = environment.from_string(files(__package__).joinpath("page.html").read_text(encoding="utf-8"))
    return template.render(
        **vars(contents),
        colours=COLOURS,
        kind=lambda block: type(block).__name__,
        svg=_inline_svg,
    )


def _inline_svg(picture: Picture) -> Markup:
    image = pictures.render(picture, "svg").decode()
    return Markup(image[image.index("<svg") :])
