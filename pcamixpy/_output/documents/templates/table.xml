{# A table in WordprocessingML, with a rule above and below it and one under its headings. #}
{% macro run(text, style="plain") %}
<w:r><w:rPr>{% if style == "bold" %}<w:b/>{% elif style == "italic" %}<w:i/>{% endif %}</w:rPr><w:t xml:space="preserve">{{ text|replace("\n", " ") }}</w:t></w:r>
{% endmacro %}
{% macro paragraph(keep_with_next, is_numeric=false, indented=false) %}
<w:p><w:pPr><w:pStyle w:val="TableText"/>
{% if keep_with_next %}<w:keepNext/>{% endif %}
{% if indented %}<w:ind w:left="170"/>{% endif %}
{% if is_numeric %}<w:jc w:val="right"/>{% endif %}
</w:pPr>{{ caller() }}</w:p>
{% endmacro %}
<w:tbl xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
<w:tblPr>
<w:tblW w:w="{{ widths|sum }}" w:type="dxa"/>
<w:tblBorders><w:top w:val="single" w:sz="8"/><w:bottom w:val="single" w:sz="8"/></w:tblBorders>
<w:tblLayout w:type="fixed"/>
<w:tblCellMar><w:left w:w="60" w:type="dxa"/><w:right w:w="60" w:type="dxa"/></w:tblCellMar>
</w:tblPr>
<w:tblGrid>{% for width in widths %}<w:gridCol w:w="{{ width }}"/>{% endfor %}</w:tblGrid>
<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>
{% for column in columns %}
<w:tc><w:tcPr><w:tcW w:w="{{ widths[loop.index0] }}" w:type="dxa"/>
<w:tcBorders><w:bottom w:val="single" w:sz="4"/></w:tcBorders><w:vAlign w:val="bottom"/></w:tcPr>
{% call paragraph(true, column.is_numeric, column.follows_numbers) %}{% for span in column.heading %}{{ run(span.text, span.style) }}{% endfor %}{% endcall %}
</w:tc>
{% endfor %}
</w:tr>
{% for row in range(table.n_rows) %}
{# The last row stays with the note. #}
{% set keep_with_next = is_short or loop.last %}
{% if row in groups %}
<w:tr><w:trPr><w:cantSplit/></w:trPr>
<w:tc><w:tcPr><w:tcW w:w="{{ widths|sum }}" w:type="dxa"/><w:gridSpan w:val="{{ columns|length }}"/></w:tcPr>
{% call paragraph(true) %}{{ run(groups[row], "bold") }}{% endcall %}
</w:tc></w:tr>
{% endif %}
<w:tr><w:trPr><w:cantSplit/></w:trPr>
{% for column in columns %}
{% set cell = column.cells[row] %}
<w:tc><w:tcPr><w:tcW w:w="{{ widths[loop.index0] }}" w:type="dxa"/></w:tcPr>
{% call paragraph(keep_with_next, column.is_numeric, table.is_under_a_heading(row) if loop.first else column.follows_numbers) %}{{ run(cell.text, "bold" if cell.is_strong else "plain") }}{% endcall %}
</w:tc>
{% endfor %}
</w:tr>
{% endfor %}
</w:tbl>
