site_name: alphafast
site_dir: build/site
strict: true
use_directory_urls: false
hooks: [.ci/site.py]
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: readthedocs
  highlightjs: false
extra_css: [site.css]

markdown_extensions:
  - tables
  - pymdownx.highlight: {noclasses: true}
  - pymdownx.superfences

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            docstring_section_style: list
            extensions: [.ci/site.py]
            filters: ["!^_"]
            inherited_members: true
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_overloads: false
            show_root_heading: true
            show_source: false

nav:
  - Overview: index.md
  - tutorial.md
  - Guides:
      - weights.md
      - choosing.md
      - streams.md
      - keys.md
      - rows.md
      - search.md
      - compiled.md
      - command-line.md
      - weight-files.md
      - variations.md
  - Reference:
      - api.md
      - formats.md
      - performance.md
      - survey.md
      - architecture.md
