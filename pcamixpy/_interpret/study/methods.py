"""The methods paragraph of a study, with the works that it cites."""

import platform

import numpy as np
import pandas as pd
import scipy

from pcamixpy._shared.messages import counted
from pcamixpy._table.schema.schema import Schema
from pcamixpy._version import __version__

from .record import StudyRecord

# Each work in full, under the words that cite it.
_WORKS = {
    "Bartlett, 1950": "Bartlett, M. S. (1950). Tests of significance in factor analysis. British "
    "Journal of Statistical Psychology, 3(2), 77–85.",
    "Bell & McCaffrey, 2002": "Bell, R. M., & McCaffrey, D. F. (2002). Bias reduction in standard "
    "errors for linear regression with multi-stage samples. Survey Methodology, 28(2), 169–181.",
    "Brown & Forsythe, 1974": "Brown, M. B., & Forsythe, A. B. (1974). The small sample behavior "
    "of some statistics which test the equality of several means. Technometrics, 16(1), 129–132.",
    "Chavent & Chavent, 2021": "Chavent, M., & Chavent, G. (2021). Optimal projected variance "
    "group-sparse block PCA. arXiv:1705.00461.",
    "Chavent et al., 2014": "Chavent, M., Kuentz-Simonet, V., Labenne, A., & Saracco, J. (2014). "
    "Multivariate analysis of mixed data: The R package PCAmixdata. arXiv:1411.4911.",
    "Cronbach, 1951": "Cronbach, L. J. (1951). Coefficient alpha and the internal structure of "
    "tests. Psychometrika, 16(3), 297–334.",
    "Feldt, 1965": "Feldt, L. S. (1965). The approximate sampling distribution of Kuder-Richardson "
    "reliability coefficient twenty. Psychometrika, 30(3), 357–370.",
    "Holm, 1979": "Holm, S. (1979). A simple sequentially rejective multiple test procedure. "
    "Scandinavian Journal of Statistics, 6(2), 65–70.",
    "Horn, 1965": "Horn, J. L. (1965). A rationale and test for the number of factors in factor "
    "analysis. Psychometrika, 30(2), 179–185.",
    "Kaiser, 1974": "Kaiser, H. F. (1974). An index of factorial simplicity. Psychometrika, 39(1), "
    "31–36.",
    "Mehrotra, 1997": "Mehrotra, D. V. (1997). Improving the Brown-Forsythe solution to the "
    "generalized Behrens-Fisher problem. Communications in Statistics: Simulation and "
    "Computation, 26(3), 1139–1145.",
    "Olsson, 1979": "Olsson, U. (1979). Maximum likelihood estimation of the polychoric "
    "correlation coefficient. Psychometrika, 44(4), 443–460.",
}
_MISSING_RULES = {
    "fill": "A missing number took its variable's mean, and a missing category no level.",
    "level": "Missing categories were a level of their own.",
    "pairwise": "Each correlation was taken on the rows that had both variables.",
    "impute": "Correlations were estimated from the incomplete rows by the EM algorithm.",
}


def paragraph(study: StudyRecord) -> str:
    """Say what was done, in the past tense of a paper."""
    sentences = [*_of_data(study.fit.model.schema), *_of_components(study), *_of_scores(study)]
    sentences.append(
        f"The analysis used pcamixpy {__version__} with Python {platform.python_version()}, "
        f"NumPy {np.__version__}, SciPy {scipy.__version__} and pandas {pd.__version__}."
    )
    return " ".join(sentences)


def references(text: str) -> list[str]:
    """List the works that a text cites, in alphabetical order."""
    return [work for citation, work in _WORKS.items() if citation in text]


def _of_data(schema: Schema) -> list[str]:
    counts = schema.answering
    variables = schema.active.variables
    sentences = [
        f"We analysed {counted(len(variables), 'variable')} in {counted(counts.n_positive, 'row')} "
        "by principal component analysis of mixed data (PCAmix; Chavent et al., 2014)."
    ]
    if schema.weighted:
        sentences.append(
            f"Rows were weighted, for an effective size of {counts.effective_size:,.0f}."
        )
    if schema.active.is_latent:
        sentences.append("The correlations of ratings were polychoric (Olsson, 1979).")
    elif any(variable.kind == "ordinal" for variable in variables):
        sentences.append("Ratings entered by their ranks.")
    if counts.n_dropped:
        sentences.append(f"We dropped {counted(counts.n_dropped, 'incomplete row')}.")
    has_missing_level = any(variable.missing_position >= 0 for variable in variables)
    if (schema.filled or has_missing_level) and schema.missing_rule.name in _MISSING_RULES:
        sentences.append(_MISSING_RULES[schema.missing_rule.name])
    return sentences


def _of_components(study: StudyRecord) -> list[str]:
    model = study.fit.model
    sentences = []
    if study.adequacy is not None:
        sentences.append(
            f"We checked sampling adequacy by the KMO measure ({study.adequacy.kmo:.2f}; Kaiser, "
            "1974) and by the test of sphericity (Bartlett, 1950)."
        )
    sentences.append(
        f"Parallel analysis (Horn, 1965), at the {100 * study.parallel.quantile:g}th percentile of "
        f"shuffled tables, found {counted(study.parallel.n_components, 'component')} above chance, "
        f"and we kept {model.n_components}."
    )
    share = model.variance.sum() / model.terms.total_variance
    rule = "with the fewest variables that kept 80% of the variance of the full components"
    if study.of_items:
        rule = "in a variant that puts each item in exactly one component"
    sentences.append(
        f"The components came from group-sparse block PCA (Chavent & Chavent, 2021), {rule}. "
        f"They explained {share:.1%} of the variance."
    )
    return sentences


def _of_scores(study: StudyRecord) -> list[str]:
    sentences = []
    if study.scales is not None:
        sentences.append(
            "A scale's score was the mean of its items, after reversing those that ran against "
            "it, in rows that answered at least half of them. We report alpha (Cronbach, 1951) "
            "with its 95% interval (Feldt, 1965)."
        )
    if study.comparisons:
        sentences.append(
            "Classes were compared by an F test that allows for unequal variances (Brown & "
            "Forsythe, 1974; Mehrotra, 1997), and pairs of classes by Welch's test with a "
            "correction for their number (Holm, 1979)."
        )
        schema = study.fit.model.schema
        if schema.has_design or schema.weighted:
            sentences.append(
                "Errors and degrees of freedom followed the sampling design, by linearisation "
                "with a correction for small samples (Bell & McCaffrey, 2002)."
            )
    return sentences
