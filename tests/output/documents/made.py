"""Blocks for the tests of several formats."""

import io

from PIL import Image

from pcamixpy._output.documents.blocks import Figure


def picture(width, height):
    png = io.BytesIO()
    Image.new("RGB", (1, 1)).save(png, "png")
    return Figure("Picture", png.getvalue(), width, height, "Its note")
