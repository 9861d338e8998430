"""The tables that ship with the package."""

from pathlib import Path

import pandas as pd

_HEART_LEVELS = {
    "sex": {0: "female", 1: "male"},
    "chest_pain": {1: "typical angina", 2: "atypical angina", 3: "non-anginal", 4: "asymptomatic"},
    "fasting_blood_sugar": {0: "normal", 1: "high"},
    "resting_results": {0: "normal", 1: "ST-T abnormality", 2: "hypertrophy"},
    "induced_angina": {0: "no", 1: "yes"},
    "slope": {1: "up", 2: "flat", 3: "down"},
    "thal": {3: "normal", 6: "fixed defect", 7: "reversible defect"},
    "heart_disease": {1: "absence", 2: "presence"},
}
_ACS_ORDERS = {
    "edu": ["hs or lower", "college", "grad"],
    "birth_qrtr": ["jan thru mar", "apr thru jun", "jul thru sep", "oct thru dec"],
}


def read_bundled(name: str) -> pd.DataFrame:
    """Read a file from the installed package or, in a checkout, from its datasets folder."""
    here = Path(__file__).resolve().parent
    installed = here / "files"
    return pd.read_csv((installed if installed.is_dir() else here.parents[1] / "datasets") / name)


def load_heart(*, labels: bool = False) -> pd.DataFrame:
    """Load the Statlog (Heart) data that the paper analyses, from the UCI repository.

    Parameters
    ----------
    labels : bool, default False
        Use words as levels, instead of the paper's codes.

    Returns
    -------
    DataFrame of shape (270, 14)
        Six numeric and seven categorical measurements, and the class `heart_disease`.

    Examples
    --------
    >>> list(pcamixpy.datasets.load_heart(labels=True)["slope"].cat.categories)
    ['up', 'flat', 'down']
    """
    heart = read_bundled("heart.csv").astype(dict.fromkeys(_HEART_LEVELS, "category"))
    if labels:
        for name, words in _HEART_LEVELS.items():
            heart[name] = heart[name].cat.rename_categories(words)
    return heart


def load_acs() -> pd.DataFrame:
    """Load 2,000 people from the US Census Bureau's 2012 American Community Survey.

    The sample is OpenIntro's `acs12`. Missing cells are questions that did not apply.

    Returns
    -------
    DataFrame of shape (2000, 13)
        Four numeric and nine categorical columns.

    Examples
    --------
    >>> int(pcamixpy.datasets.load_acs()["hrs_work"].count())
    959
    """
    acs = read_bundled("acs.csv")
    for name in acs.select_dtypes(exclude="number"):
        acs[name] = pd.Categorical(acs[name], categories=_ACS_ORDERS.get(str(name)))
    return acs
