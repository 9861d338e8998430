"""Templates of HTML and XML, which escape whatever they are given."""

import functools
from typing import Any


def fill(package: str, name: str, /, **values: Any) -> str:
    """Fill the template of this name in a package's `templates` folder."""
    return str(_environment(package).get_template(name).render(values))


@functools.cache
def _environment(package: str) -> Any:
    import jinja2

    loader = jinja2.PackageLoader(package)
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment
