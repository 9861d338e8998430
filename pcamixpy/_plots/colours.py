"""The palette, which the pictures and the interactive page share."""

# Okabe and Ito's colours, then two of Tol's: all safe for colour-blind readers.
COLOURS = (
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#332288", "#882255",
    "#DDCC77",
)  # fmt: skip
BLUE, RED, GREEN = COLOURS[:3]
GREY = "#999999"
# For coloured text, which must be dark, beside the red of supplementary variables.
INKS = (BLUE, GREEN, "#B0578A", "#332288", "#A87400", "#882255", "#2A8FA8", "#5C6B1F", "#555555")
