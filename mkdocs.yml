site_name: pcamixpy
# The pages are built where they lie, so their links work in the repository too.
docs_dir: .
site_dir: build/site
strict: true
theme: readthedocs
exclude_docs: |
  /*
  !/README.md
  !/CONTRIBUTING.md
  !/datasets/
  !/docs/
  !/tutorials/
  !/css/
  !/img/
  !/js/
  !/search/
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
plugins:
  - search
  - same-dir
  # Left to itself, it would pass every page through pandoc.
  - mkdocs-jupyter: {include: ["*.ipynb"], ignore: ["*.md"], include_source: true, cache: false}
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            # Shared parameters are spliced in on import.
            force_inspection: true
            docstring_style: numpy
            docstring_options: {warn_unknown_params: false, warn_missing_types: false}
            filters: ["!^_"]
            heading_level: 3
            show_root_heading: true
            show_source: false
            show_bases: false
nav:
  - README.md
  - Tutorials:
      - tutorials/5-study.ipynb
      - tutorials/1-heart.ipynb
      - tutorials/2-survey.ipynb
      - tutorials/3-group-sparsity.ipynb
      - tutorials/4-large-data.ipynb
  - Guides:
      - docs/study.md
      - docs/files.md
      - docs/columns.md
      - docs/missing-values.md
      - docs/measurements.md
      - docs/choosing.md
      - docs/results.md
      - docs/diagnostics.md
      - docs/questionnaires.md
      - docs/classes.md
      - docs/segments.md
      - docs/reports.md
      - docs/plots.md
      - docs/gallery.md
      - docs/large-data.md
      - docs/saving.md
      - docs/names.md
  - Reference:
      - docs/api.md
      - docs/docstrings.md
      - docs/rules.md
      - docs/limits.md
      - docs/method.md
      - docs/paper.md
      - docs/performance.md
      - datasets/README.md
  - CONTRIBUTING.md
