"""pyproject.toml declares what the project imports, and the pins lie inside its ranges."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import nbformat
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
OWN = {"greenvendor", "tests", "tools"}


def declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    groups = [project["dependencies"], *project["optional-dependencies"].values()]
    wanted = [Requirement(line) for group in groups for line in group]
    return {canonicalize_name(one.name): one.specifier for one in wanted if one.name not in OWN}


def sources():
    for folder in ("src", "tools", "tests"):
        yield from (path.read_text(encoding="utf-8") for path in ROOT.glob(f"{folder}/**/*.py"))
    for path in ROOT.glob("book/*.ipynb"):
        cells = nbformat.read(path, as_version=4).cells
        yield from (cell.source for cell in cells if cell.cell_type == "code")


def imported():
    for source in sources():
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


def test_every_pin_lies_in_its_declared_range():
    text = (ROOT / "constraints.txt").read_text(encoding="utf-8")
    pins = {canonicalize_name(name): pin for name, pin in re.findall(r"(?m)^(\S+)==(\S+)", text)}
    assert [name for name, span in declared().items() if pins[name] not in span] == []


def test_every_import_is_declared():
    providers, names = packages_distributions(), declared()
    foreign = set(imported()) - OWN - sys.stdlib_module_names
    missing = {
        module
        for module in foreign
        if not any(canonicalize_name(one) in names for one in providers.get(module, []))
    }
    assert missing == set()
