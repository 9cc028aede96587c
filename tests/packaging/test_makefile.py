"""The Makefile, run on stand-ins for Sage, Python and pip that only record their arguments."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

# As sage or python it prints its arguments. As python3 it makes a venv of copies of itself.
STAND_IN = """
import json, os, shutil, sys
from pathlib import Path

arguments = sys.argv[1:]
if arguments[:1] == ["-c"]:
    sys.exit("find_spec" in arguments[1])
elif arguments[:2] == ["-m", "venv"]:
    Path(arguments[2], "bin").mkdir(parents=True)
    shutil.copy(sys.argv[0], Path(arguments[2], "bin", "python"))
elif arguments[:2] == ["-m", "pip"]:
    with open("pip.log", "a") as log:
        print(arguments[2], Path(".venv/wheels").exists(), file=log)
    Path(".venv/wheels").mkdir(exist_ok=True)
    sys.exit(os.environ.get("INTERRUPT") == arguments[2])
elif arguments[0].endswith("with_tools.py"):
    os.execv(sys.executable, [sys.executable, *arguments])
elif "sage_foliations" in arguments:
    print(json.dumps([sys.argv[0], *arguments]))
"""


class Checkout:
    """A copy of the build files, on a machine that has nothing but the listed commands."""

    def __init__(self, folder):
        self.root, self.bin = folder / "a clone", folder / "bin"
        shutil.copytree(ROOT / "scripts", self.root / "scripts")
        for name in ("Makefile", "setup.py"):
            shutil.copy(ROOT / name, self.root)
        self.bin.mkdir()
        for name in ("make", "sh", "cat", "dirname", "rm", "touch"):
            (self.bin / name).symlink_to(shutil.which(name))
        self.provide("python3")

    def provide(self, name):
        (self.bin / name).write_text(f"#!{sys.executable} -S\n{STAND_IN}")
        (self.bin / name).chmod(0o755)

    def make(self, *arguments, **variables):
        variables["PATH"] = str(self.bin)
        if "LD_LIBRARY_PATH" in os.environ:
            variables["LD_LIBRARY_PATH"] = os.environ["LD_LIBRARY_PATH"]
        options = {"cwd": self.root, "env": variables, "capture_output": True, "encoding": "utf-8"}
        return subprocess.run(["make", *arguments], **options)


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path)


@pytest.mark.parametrize(
    "equation",
    [
        "y' = (x+y)/(x-y)",
        "x' = \"y\", y' = 'x",
        "y' = $(shell touch made) + ${HOME} + $x + $$",
        "y' = `touch made` + $(touch made); touch made",
        "y' = $(error expanded) $(",
        "-y dx + x dy # 100% \\",
        "ẋ = y²\nẏ = *",
    ],
)
def test_equation_arrives_as_typed(checkout, equation):
    checkout.provide("sage")
    for run in (
        checkout.make("run", f"EQUATION={equation}"),
        checkout.make("run", EQUATION=equation),
    ):
        assert json.loads(run.stdout)[-4:] == ["-m", "sage_foliations", "--", equation]
    assert not (checkout.root / "made").exists()


def test_users_sage_comes_first(checkout):
    checkout.provide("sage")
    command = json.loads(checkout.make("run").stdout)
    assert command[:2] == [str(checkout.bin / "sage"), "-python"]
    assert "y' =" in command[-1]
    assert not (checkout.root / ".venv").exists()


def test_named_sage_must_exist(checkout):
    run = checkout.make("run", "SAGE=/no/such/sage")
    assert run.returncode and "/no/such/sage" in run.stderr
    assert not (checkout.root / ".venv").exists()


@pytest.mark.parametrize("stage", ["wheel", "install"])
def test_interrupted_install_resumes(checkout, stage):
    first = checkout.make("run", INTERRUPT=stage)
    assert first.returncode and "4.3 GB" in first.stderr and not first.stdout
    log = checkout.root / "pip.log"
    log.unlink()

    second = checkout.make("run")
    assert json.loads(second.stdout)[0] == str(checkout.root / ".venv/bin/python")
    assert log.read_text() == "wheel True\ninstall True\n"  # the downloads were still there
    log.unlink()

    third = checkout.make("run")
    assert (third.stdout, third.stderr) == (second.stdout, "")
    assert not log.exists()
