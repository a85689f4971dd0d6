# Only Python and pip come from conda, so this cannot drift from pyproject.toml.
name: greenvendor
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[book,dev]
