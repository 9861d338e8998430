"""The methods of a study, in the past tense of a paper.

Each sentence is made from a field that the step itself recorded, and never from an option.
"""

import platform
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
import scipy

from pcamixpy._interpret.scales.measures import CONFIDENCE
from pcamixpy._interpret.study.record import StudyRecord
from pcamixpy._output.documents.blocks import Document, Text, italic
from pcamixpy._output.documents.numbers import Form, worded
from pcamixpy._shared.messages import counted, quoted
from pcamixpy._version import __version__

from . import references as works
from .prose import Nouns, joined, percent
from .references import Work
from .sample import design_words

_TRANSFORMS = {
    "log": "the natural logarithm of",
    "log1p": "the natural logarithm of 1 plus",
    "normal": "normal scores, from the ranks, of",
}


class Methods(NamedTuple):
    """Some paragraphs, and the works that they cite, in alphabetical order."""

    paragraphs: list[Text]
    works: list[Work]

    @classmethod
    def of(cls, study: StudyRecord) -> "Methods":
        """Say what was done to the data, the components, the scales and the groups."""
        writer = _Writer(study)
        parts = [writer.data(), writer.components(), writer.scales(), writer.groups(), _software()]
        paragraphs = [_spaced(sentences) for part in parts if (sentences := list(part))]
        return cls(paragraphs, sorted(writer.cited, key=lambda work: work.opening))

    def as_text(self) -> str:
        """Give them as one paragraph, and after it the works."""
        texts = [_spaced(self.paragraphs), *(work.entry for work in self.works)]
        return "\n\n".join(map(Document("", []).plain, texts))


def _spaced(texts: Sequence[Text]) -> Text:
    return [texts[0], [[" ", text] for text in texts[1:]]]


class _Writer:
    """Writes the sentences, and keeps the works that they cite."""

    def __init__(self, study: StudyRecord) -> None:
        self.study = study
        self.model = study.fit.model
        self.schema = self.model.schema
        self.nouns = Nouns.of(study.of_items)
        self.cited: set[Work] = set()

    def cite(self, *cited: Work) -> str:
        self.cited.update(cited)
        return "; ".join(work.citation for work in cited)

    def data(self) -> Iterator[str]:
        """Say what was analysed, and how it was prepared."""
        row, noun, value = self.nouns
        counts = self.schema.answering
        variables = self.model.terms.variables
        yield (
            f"We analysed {counted(len(variables), noun)} in {counted(counts.n_positive, row)}, by "
            f"principal component analysis of mixed data (PCAmix; {self.cite(works.PCAMIX)})."
        )
        if counts.n_dropped:
            yield f"We dropped {counted(counts.n_dropped, row)} with a missing {value}."
        if self.schema.weighted:
            yield (
                f"The {row}s were weighted, for an effective sample size of "
                f"{counts.effective_size:,.0f} ({self.cite(works.KISH)})."
            )
        if weighted := [variable for variable in variables if variable.weight != 1]:
            listed = joined(
                f"{variable.weight:g} for {quoted(variable.name)}" for variable in weighted
            )
            others = ", and 1 for the others" if len(weighted) < len(variables) else ""
            yield f"The weight of the {noun}s in the components was {listed}{others}."
        yield from (
            choice.for_methods
            for choice in self.study.decisions
            if choice.for_methods and choice.step != "count"
        )
        yield from self._measurements()
        yield from self._ordered_values()
        yield from self._missing_values()

    def _measurements(self) -> Iterator[str]:
        """Say which numbers were not analysed as they were written."""
        codebook = self.schema.codebook
        limited = codebook.select(
            lambda entry: entry.is_analysed and any(code == "limits" for code, _ in entry.remarks)
        )
        if limited:
            yield (
                f"In {joined(map(quoted, limited))}, a value below a detection limit counted as "
                "half of the limit, and one above a limit as that limit."
            )

        transformed = defaultdict(list)
        for variable in self.model.terms.variables:
            if variable.transform is not None:
                transformed[variable.transform.name].append(quoted(variable.name))
        clauses = [f"{_TRANSFORMS[how]} {joined(names)}" for how, names in transformed.items()]
        if clauses:
            yield f"For the components, we took {'; '.join(clauses)}."

    def _ordered_values(self) -> Iterator[str]:
        variables = self.model.terms.variables
        n_latent = sum(variable.attenuation != 1 for variable in variables)
        ordered = "answers" if self.study.of_items else "categories"
        if n_latent:
            others = ", and with the others polyserial" if n_latent < len(variables) else ""
            yield (
                f"Among {self.nouns.variable}s with ordered {ordered}, the correlations were "
                f"polychoric ({self.cite(works.OLSSON)}){others}."
            )
        elif any(variable.kind == "ordinal" for variable in variables):
            yield f"For the components, ordered {ordered} were scored 1, 2, 3 and so on."

    def _missing_values(self) -> Iterator[str]:
        missing = self.study.missing_values
        rule = self.schema.missing_rule
        row, noun, value = self.nouns
        if missing.as_level:
            names = joined(map(quoted, missing.as_level), 5)
            yield f"In {names}, an empty cell was a category of its own."
        if not missing.share:
            return

        # Polychoric correlations are taken pair by pair, whatever the rule.
        all_latent = all(variable.attenuation != 1 for variable in self.model.terms.variables)
        on_pairs = f"rested on the {row}s that had both {value}s."
        if all_latent or (rule.predicts and rule.one_pass):
            yield f"Each correlation {on_pairs}"
        else:
            if missing.in_latent:
                yield f"Each polychoric correlation {on_pairs}"
            yield self._estimated("The other" if self.model.terms.is_latent else "The")

        if self.study.scales is None and rule.predicts:
            yield f"For the scores, a missing value was predicted from the other {noun}s."
        elif self.study.scales is None and all_latent:
            yield "In the scores, a missing value counted as average."

    def _estimated(self, which: str) -> str:
        """Say how correlations were had from rows with missing values, if not pair by pair."""
        missing = self.study.missing_values
        if self.schema.missing_rule.predicts:
            return f"{which} correlations were estimated from all the values by the EM algorithm."
        filled = ["number"] if missing.in_numbers else []
        if missing.in_ordered:
            filled.append("ordered answer" if self.study.of_items else "ordered category")
        clauses = []
        if filled:
            clauses.append(f"a missing {' or '.join(filled)} took its {self.nouns.variable}'s mean")
        if missing.in_categories:
            clauses.append("a missing category counted towards none")
        return f"For {which.lower()} correlations, {joined(clauses)}."

    def components(self) -> Iterator[str]:
        """Say how the components were counted, made and measured."""
        model = self.model
        if self.study.adequacy is not None:
            kmo = worded(self.study.adequacy.kmo, Form.BOUNDED)
            yield (
                f"We checked sampling adequacy by the Kaiser-Meyer-Olkin measure (KMO = {kmo}; "
                f"{self.cite(works.KAISER)}) and the test of sphericity "
                f"({self.cite(works.BARTLETT)})."
            )
        yield from self._count()
        yield (
            f"The components came from group-sparse block PCA ({self.cite(works.SPARSE_PCA)})"
            f"{self._selection()}."
        )
        yield (
            f"A regression on the scores reproduced {percent(model.reproduced)} of the total "
            "variance, which is the sum of the communalities over that total. "
            f"The optimal projected variance, which counts only the {self.nouns.variable}s "
            f"selected for a component, was {percent(self.study.proportion)} of the total."
        )

    def _count(self) -> Iterator[str]:
        parallel = self.study.parallel
        null = "tables in which each column was shuffled"
        if not parallel.is_shuffled:
            null = "correlation matrices drawn from the normal approximation to shuffled columns"
        yield (
            f"Parallel analysis ({self.cite(works.BUJA, works.HORN)}) compared the eigenvalues "
            f"with the {100 * parallel.quantile:g}th percentile of those of {parallel.n_draws:,} "
            f"{null}."
        )
        found = counted(parallel.n_components, "component")
        if n_arches := int(parallel.is_arch.sum()):
            found += f" above chance, besides {n_arches} that only curved around earlier ones"
        else:
            found += " above chance"
        yield f"It found {found}, and we kept {self.model.n_components}."
        yield from (
            choice.for_methods
            for choice in self.study.decisions
            if choice.for_methods and choice.step == "count"
        )

    def _selection(self) -> str:
        run = self.model.run
        assert run is not None
        if run.is_disjoint:
            return ", in a variant that puts each item in one component"
        assert run.share is not None
        if run.goal == "reproduce":
            return (
                f", with enough variables in each to reproduce {run.share:.0%} of what as many "
                "full components do"
            )
        return (
            f", at the sparsest of a grid of thresholds that kept {run.share:.0%} of the variance "
            "of as many full components"
        )

    def scales(self) -> Iterator[str]:
        """Say how the scales were scored and measured."""
        scales = self.study.scales
        if scales is None:
            return
        if not self.study.has_keys:
            yield "The items of each component made a scale."
        else:
            yield "The items of each scale were set beforehand, and not taken from the components."

        scoring = scales.scoring
        reversal = ", after reverse-scoring" if scales.items["reversed"].any() else ""
        yield f"A score was the {scoring.score} of a scale's items{reversal}."
        if self.study.missing_values.share:
            filled = "A missing answer counted as the mean of the respondent's others"
            yield (
                f"It needed answers to at least {scoring.min_answered:.0%} of them. {filled}, and "
                "reliability rested on the respondents who answered each pair of items."
            )
        yield from self._reliability()
        if self.study.agreement is not None and len(self.study.agreement.matches) > 1:
            yield (
                "We took an item to fit another scale better if it correlated more with that than "
                "with the rest of its own, by over two standard errors."
            )

    def _reliability(self) -> Iterator[str]:
        scales = self.study.scales
        assert scales is not None
        if scales.reliability["alpha"].notna().any():
            independent = ", which ignores the sampling design" if self.schema.has_design else ""
            yield (
                f"We report alpha ({self.cite(works.CRONBACH)}) with its {CONFIDENCE:.0%} "
                f"confidence interval ({self.cite(works.FELDT)}){independent}."
            )
        n_omegas = scales.reliability["omega"].count()
        if not n_omegas:
            return
        yield (
            f"Omega ({self.cite(works.MCDONALD)}) came from one common factor, fitted to the "
            "items' correlations by iterated principal axes."
        )
        if scales.ordinal_omegas:
            which = ""
            if len(scales.ordinal_omegas) < n_omegas:
                which = f" for {joined(scales.ordinal_omegas)}"
            yield f"Those were polychoric{which}, so omega is ordinal; alpha is that of the scores."

    def groups(self) -> Iterator[Text]:
        """Say how the groups were compared."""
        sizes = [len(compared.classes.levels) for compared in self.study.comparisons.values()]
        if not sizes:
            return
        welch: Text = ["Welch's ", italic("t"), f" test ({self.cite(works.WELCH)})"]
        if min(sizes) == 2:
            yield ["Two groups were compared by ", welch, "."]
        if max(sizes) > 2:
            yield [
                "Three or more groups were compared by an ",
                italic("F"),
                " test that allows for unequal variances ",
                f"({self.cite(works.BROWN, works.MEHROTRA)}), and their pairs by ",
                welch,
                f", with a correction for the number of pairs ({self.cite(works.HOLM)}).",
            ]
        yield [
            "Tests were two-sided, and ",
            italic("d"),
            f" is a difference over the pooled standard deviation ({self.cite(works.COHEN)}).",
        ]

        followed = ["the weights"] if self.schema.weighted else []
        if self.schema.has_design:
            followed.append(f"the design of {design_words(self.study.fit)}")
        if followed:
            yield (
                f"Standard errors and degrees of freedom followed {joined(followed)}, by "
                "linearisation. The errors of tests and differences had a correction for small "
                f"samples ({self.cite(works.BELL)}), and those of single means had none."
            )


def _software() -> Iterator[str]:
    yield (
        f"The analysis used pcamixpy {__version__} with Python {platform.python_version()}, "
        f"NumPy {np.__version__}, SciPy {scipy.__version__} and pandas {pd.__version__}."
    )
