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
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            docstring_options: {warn_unknown_params: false, warn_missing_types: false}
            filters: ["!^_"]
            heading_level: 3
            show_root_heading: true
            show_source: false
            show_bases: false
nav:
  - README.md
  - Using:
      - docs/files.md
      - docs/columns.md
      - docs/gaps.md
      - docs/questionnaires.md
      - docs/choosing.md
      - docs/results.md
      - docs/diagnostics.md
      - docs/plots.md
      - docs/gallery.md
      - docs/segments.md
      - docs/large-data.md
      - docs/saving.md
  - Reference:
      - docs/api.md
      - docs/docstrings.md
      - docs/names.md
      - docs/method.md
      - docs/paper.md
      - docs/performance.md
      - datasets/README.md
  - CONTRIBUTING.md
