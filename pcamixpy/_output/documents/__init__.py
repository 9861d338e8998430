"""A document of headings, paragraphs, tables and figures, and the formats that render it."""
