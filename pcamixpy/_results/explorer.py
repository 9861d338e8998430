"""`result.explore()` and `path.explore()`."""

import html
import os

from pcamixpy._files.writing import write_atomically


class Explorer:
    """An interactive page that needs no network. It shows in a notebook, and holds rows.

    Examples
    --------
    >>> pcamixpy.datasets.load_heart().pcamix.fit().explore()
    Interactive page of ... MB: show it in a notebook, or save(path)
    """

    def __init__(self, page: str) -> None:
        self._page = page

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page as one HTML file.

        Parameters
        ----------
        path : str or path
            The file to write.

        Examples
        --------
        >>> pcamixpy.datasets.load_heart().pcamix.fit().explore(hue="sex").save("heart.html")
        """
        write_atomically(path, self._page)

    def __repr__(self) -> str:
        size = len(self._page) / 1e6
        return f"Interactive page of {size:.1f} MB: show it in a notebook, or save(path)"

    def _repr_html_(self) -> str:
        source = html.escape(self._page, quote=False).replace('"', "&quot;")
        return (
            '<iframe sandbox="allow-scripts allow-downloads" title="Components" '
            f'style="width:100%;height:760px;border:0" srcdoc="{source}"></iframe>'
        )
