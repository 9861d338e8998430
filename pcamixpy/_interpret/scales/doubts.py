"""What can make a scale doubtful. Its scales or items take the place of the braces."""

from pcamixpy._shared.cautions import Caution

RANGES = Caution(
    "scales",
    "The items of {} lie on different ranges, so the widest rule the score and alpha.",
    "Rescale them first; alpha_standardized and omega are not affected.",
)
GUESSED_ENDS = Caution(
    "scales",
    "Reversed between the lowest and highest answers seen, which may not be the ends of the "
    "scale: {}.",
    "Give those, as in ends=(1, 5).",
)
WORDED_ENDS = Caution(
    "scales",
    "These items keep the values of their answers, and not the ends given for their scale: {}.",
    "ends= is for bare numbers. Change the values in the codebook.",
)
NO_DIRECTION = Caution(
    "scales",
    "Two answers with no known order were scored as they sort, with 1 for {}.",
    "Give their order, lowest first, in ordinal= or the codebook.",
)
SINGLE = Caution(
    "scales", "{} has one item that varies, or none, so its reliability is unknown.", "Add items."
)
APART = Caution(
    "scales",
    "Some items of {} were hardly ever answered together, so its reliability is unknown.",
    "Drop the emptiest.",
)
CONSTANT = Caution(
    "scales", "Everyone gave the same answer to {}, which counts in the score but not in alpha."
)
AGAINST = Caution(
    "scales",
    "Some items run against their scale: {}.",
    "Add them to reverse=, or take them out of it.",
)
NO_ERROR = Caution(
    "scales",
    "One factor fits badly, since it gives a loading of 1 to {}. That makes omega too high.",
    "Report alpha, or split the scale.",
)
