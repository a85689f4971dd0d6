"""The package as someone outside the checkout gets it."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SOLVE = """
import sys
sys.path.insert(0, sys.argv[1])
import greenvendor
from greenvendor.examples import light_bulbs
assert greenvendor.__file__.startswith(sys.argv[1]), greenvendor.__file__
print(f"{greenvendor.solve(light_bulbs()).expected_profit:.2f}")
"""


def run(*command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_import_loads_only_the_numerical_core(tmp_path):
    heavy = "{'sympy', 'pandas', 'matplotlib', 'ipywidgets', 'altair', 'tqdm'}"
    code = f"import sys, greenvendor; print({heavy} & set(sys.modules))"
    assert run(sys.executable, "-c", code, folder=tmp_path) == "set()"


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_installed_copy_solves_light_bulbs(route, tmp_path):
    source, target = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT / "src", source / "src", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    pip = (sys.executable, "-m", "pip")
    offline = ("--no-deps", "--no-build-isolation", "--no-index")
    if route == "wheel":
        run(*pip, "wheel", *offline, source, folder=tmp_path)
        (wanted,) = tmp_path.glob("*.whl")
    else:
        identity = ("-c", "user.name=test", "-c", "user.email=test", "-c", "commit.gpgsign=false")
        for step in (("init",), ("add", "."), ("commit", "-m", "Copy")):
            run("git", *identity, *step, folder=source)
        wanted = f"git+{source.as_uri()}"
    run(*pip, "install", *offline, "--target", target, wanted, folder=tmp_path)
    assert run(sys.executable, "-c", SOLVE, target, folder=tmp_path) == "34073.16"
