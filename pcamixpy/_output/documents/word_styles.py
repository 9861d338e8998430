"""The page and the named styles of a Word file. A user restyles the whole file by editing them."""

from typing import Any, NamedTuple

# In inches: A4, with margins of an inch.
_PAGE_WIDTH = 8.27
_PAGE_HEIGHT = 11.69
_MARGIN = 1.0
TEXT_WIDTH = _PAGE_WIDTH - 2 * _MARGIN
TEXT_HEIGHT = _PAGE_HEIGHT - 2 * _MARGIN

_SERIF = "Times New Roman"
_MONOSPACED = "Courier New"


class _Look(NamedTuple):
    """A paragraph style. Sizes and spaces are in points."""

    size: float
    before: float = 0
    after: float = 0
    bold: bool = False
    keep_with_next: bool = False
    hanging: float = 0
    font: str = _SERIF


_LOOKS = {
    "Normal": _Look(11),
    "Title": _Look(16, after=12, bold=True, keep_with_next=True),
    "Heading 1": _Look(13, before=16, after=6, bold=True, keep_with_next=True),
    "Heading 2": _Look(11, before=12, after=4, bold=True, keep_with_next=True),
    "Body Text": _Look(11, after=7),
    "List Bullet": _Look(11, after=5),
    "Caption": _Look(11, before=10, after=4, keep_with_next=True),
    "Table Text": _Look(9, before=1, after=1),
    "Picture": _Look(11, keep_with_next=True),
    "Note": _Look(9, before=3, after=10),
    "Bibliography": _Look(10, after=4, hanging=28),
    "Code": _Look(8.5, after=7, font=_MONOSPACED),
}


def set_up(file: Any) -> None:
    """Give a blank python-docx file its page, its page numbers and its styles."""
    from docx.enum.style import WD_STYLE_TYPE
    from docx.shared import Inches

    section = file.sections[0]
    section.page_width = Inches(_PAGE_WIDTH)
    section.page_height = Inches(_PAGE_HEIGHT)
    section.left_margin = section.right_margin = Inches(_MARGIN)
    section.top_margin = section.bottom_margin = Inches(_MARGIN)
    _number_pages(section)

    for name, look in _LOOKS.items():
        if name not in file.styles:
            file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = file.styles["Normal"]
        _restyle(file.styles[name], look)
    file.styles.add_style("Inline Code", WD_STYLE_TYPE.CHARACTER).font.name = _MONOSPACED

    # Word would otherwise open the file in its mode for documents of 2010.
    for setting in file.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(f"{{{setting.nsmap['w']}}}val", "15")


def _restyle(style: Any, look: _Look) -> None:
    from docx.shared import Pt

    # The blank file's theme fonts, colours and rules would win over what is set below.
    for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:contextualSpacing"):
        inherited.getparent().remove(inherited)
    style.font.name = look.font
    style.font.size = Pt(look.size)
    style.font.bold = look.bold

    paragraph = style.paragraph_format
    paragraph.space_before = Pt(look.before)
    paragraph.space_after = Pt(look.after)
    paragraph.line_spacing = 1.05
    paragraph.keep_with_next = look.keep_with_next
    paragraph.widow_control = True
    if look.hanging:
        paragraph.left_indent = Pt(look.hanging)
        paragraph.first_line_indent = Pt(-look.hanging)


def _number_pages(section: Any) -> None:
    from docx.enum.text import WD_ALIGN_PARAGRAPH
    from docx.oxml import parse_xml
    from docx.oxml.ns import nsdecls

    paragraph = section.footer.paragraphs[0]
    paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
    field = f'<w:fldSimple {nsdecls("w")} w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>'
    paragraph.add_run().element.addnext(parse_xml(field))
