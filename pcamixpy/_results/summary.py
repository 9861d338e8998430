"""`result.summary()`."""


class Summary(str):
    """Text that shows unquoted, and as HTML in a notebook.

    Examples
    --------
    >>> "270" in pcamixpy.datasets.load_heart().pcamix.fit().summary()
    True
    """

    _html: str

    def __new__(cls, text: str, html: str = "") -> "Summary":
        """Pair the two forms."""
        self = super().__new__(cls, text)
        self._html = html
        return self

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return self._html
