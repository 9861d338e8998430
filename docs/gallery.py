"""Draw the pictures of docs/gallery.md from the code on that page: `python docs/gallery.py`."""

import re
from pathlib import Path

import matplotlib.pyplot as plt

HERE = Path(__file__).parent
# A block of code, and the picture that follows it, if one does.
BLOCK = re.compile(r"```python\n(.*?)```\n+(?:!\[[^\]]*\]\(([^)]+)\))?", re.DOTALL)


def draw(folder=HERE):
    """Run each block, save its figure under `folder`, and list the files."""
    names, written = {}, []
    for code, picture in BLOCK.findall((HERE / "gallery.md").read_text(encoding="utf-8")):
        exec(code, names)
        if picture:
            written.append(Path(folder) / picture)
            written[-1].parent.mkdir(exist_ok=True)
            plt.gcf().savefig(written[-1], dpi=80, bbox_inches="tight")
        plt.close("all")
    return written


if __name__ == "__main__":
    print(*draw(), sep="\n")
