"""The works that the methods may cite, in the style of the APA."""

from typing import NamedTuple

from pcamixpy._output.documents.blocks import Text, italic


class Work(NamedTuple):
    """How a work is cited, and its entry. The `source` is set in italics."""

    citation: str
    opening: str
    source: str
    closing: str

    @property
    def entry(self) -> Text:
        """The work in a list of references."""
        return [f"{self.opening} ", italic(self.source), self.closing]


BARTLETT = Work(
    "Bartlett, 1950",
    "Bartlett, M. S. (1950). Tests of significance in factor analysis.",
    "British Journal of Statistical Psychology, 3",
    "(2), 77–85.",
)
BELL = Work(
    "Bell & McCaffrey, 2002",
    "Bell, R. M., & McCaffrey, D. F. (2002). Bias reduction in standard errors for linear "
    "regression with multi-stage samples.",
    "Survey Methodology, 28",
    "(2), 169–181.",
)
BROWN = Work(
    "Brown & Forsythe, 1974",
    "Brown, M. B., & Forsythe, A. B. (1974). The small sample behavior of some statistics which "
    "test the equality of several means.",
    "Technometrics, 16",
    "(1), 129–132.",
)
BUJA = Work(
    "Buja & Eyuboglu, 1992",
    "Buja, A., & Eyuboglu, N. (1992). Remarks on parallel analysis.",
    "Multivariate Behavioral Research, 27",
    "(4), 509–540.",
)
SPARSE_PCA = Work(
    "Chavent & Chavent, 2021",
    "Chavent, M., & Chavent, G. (2021).",
    "Optimal projected variance group-sparse block PCA",
    ". arXiv:1705.00461.",
)
PCAMIX = Work(
    "Chavent et al., 2014",
    "Chavent, M., Kuentz-Simonet, V., Labenne, A., & Saracco, J. (2014).",
    "Multivariate analysis of mixed data: The R package PCAmixdata",
    ". arXiv:1411.4911.",
)
COHEN = Work(
    "Cohen, 1988",
    "Cohen, J. (1988).",
    "Statistical power analysis for the behavioral sciences",
    " (2nd ed.). Erlbaum.",
)
CRONBACH = Work(
    "Cronbach, 1951",
    "Cronbach, L. J. (1951). Coefficient alpha and the internal structure of tests.",
    "Psychometrika, 16",
    "(3), 297–334.",
)
FELDT = Work(
    "Feldt, 1965",
    "Feldt, L. S. (1965). The approximate sampling distribution of Kuder-Richardson reliability "
    "coefficient twenty.",
    "Psychometrika, 30",
    "(3), 357–370.",
)
HOLM = Work(
    "Holm, 1979",
    "Holm, S. (1979). A simple sequentially rejective multiple test procedure.",
    "Scandinavian Journal of Statistics, 6",
    "(2), 65–70.",
)
HORN = Work(
    "Horn, 1965",
    "Horn, J. L. (1965). A rationale and test for the number of factors in factor analysis.",
    "Psychometrika, 30",
    "(2), 179–185.",
)
KAISER = Work(
    "Kaiser, 1974",
    "Kaiser, H. F. (1974). An index of factorial simplicity.",
    "Psychometrika, 39",
    "(1), 31–36.",
)
KISH = Work("Kish, 1965", "Kish, L. (1965).", "Survey sampling", ". Wiley.")
MCDONALD = Work(
    "McDonald, 1999", "McDonald, R. P. (1999).", "Test theory: A unified treatment", ". Erlbaum."
)
MEHROTRA = Work(
    "Mehrotra, 1997",
    "Mehrotra, D. V. (1997). Improving the Brown-Forsythe solution to the generalized "
    "Behrens-Fisher problem.",
    "Communications in Statistics: Simulation and Computation, 26",
    "(3), 1139–1145.",
)
OLSSON = Work(
    "Olsson, 1979",
    "Olsson, U. (1979). Maximum likelihood estimation of the polychoric correlation coefficient.",
    "Psychometrika, 44",
    "(4), 443–460.",
)
WELCH = Work(
    "Welch, 1947",
    "Welch, B. L. (1947). The generalization of “Student's” problem when several different "
    "population variances are involved.",
    "Biometrika, 34",
    "(1–2), 28–35.",
)
