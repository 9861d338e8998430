"""Small results print their own numbers."""

import pcamixpy


def test_a_parallel_analysis_prints_its_count_its_arches_and_two_more_eigenvalues():
    survey = pcamixpy.datasets.make_questionnaire(random_state=0).dropna()
    found = survey.pcamix.suggest_components(0, n_permutations=10)
    text = " ".join(repr(found).split())
    assert text.startswith(f"Parallel analysis suggests {found.n_components} components")
    assert f"curves in earlier ones: {', '.join(found.arches)}" in text
    assert "missing values" not in text
    last = found.eigenvalues.iloc[found.n_components + len(found.arches) + 1]
    assert text.endswith(f"{last.name} {last['observed']:.3f} {last['threshold']:.3f}")


def test_supplementary_variables_print_their_squared_loadings(patients):
    found = patients.pcamix.fit(1, supplementary="sex", labels={"sex": "<Sex>"}).supplementary
    assert repr(found).split()[-2:] == ["<Sex>", f"{found.squared_loadings.iloc[0, 0]:.3f}"]
    assert "&lt;Sex&gt;" in found._repr_html_()
    assert repr(patients.pcamix.fit().supplementary) == "No supplementary variables."
