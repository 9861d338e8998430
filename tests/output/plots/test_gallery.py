"""The gallery's code runs, and its page has every picture."""

from pathlib import Path

from docs import gallery


def test_the_gallery_is_drawn():
    drawn = {path.name for path in gallery.draw(Path())}
    assert drawn == {path.name for path in (gallery.HERE / "figures").glob("gallery-*.png")}
