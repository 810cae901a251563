"""The Jinja environment that every page is rendered in. Whatever a template prints is escaped."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from pert_robust_plugin.analysis import advice_wording, headlines
from pert_robust_plugin.model import count_of


def number(value: float) -> str:
    """'1,250', '2.5': two decimals at most."""
    return f"{round(value, 2) + 0:,.2f}".rstrip("0").rstrip(".")


@cache
def environment() -> Environment:
    jinja = Environment(
        loader=PackageLoader("pert_robust_plugin.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    jinja.filters.update(
        date=headlines.spoken_date, share=headlines.spoken_share, count_of=count_of, number=number
    )
    # For text that spells options. The app, which has no flags, puts their labels in.
    jinja.filters["with_options"] = str
    jinja.globals.update(headlines=headlines, advice_wording=advice_wording, in_app=False)
    return jinja


def render(template: str, /, **context: object) -> str:
    """A page from `templates/`. Pages extend base.html, which holds the frame and the shared styles."""
    page = environment().get_template(template).render(context)
    # A file's name can hold bytes that are not text, and those could not be saved.
    return page.encode("utf-8", "replace").decode("utf-8")
