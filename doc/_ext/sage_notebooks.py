"""Bring the notebooks into the manual, and run them on this checkout with the Sage at hand."""

import json
import os
import shutil
import sys
from pathlib import Path


def _prepend(variable, path):
    os.environ[variable] = os.pathsep.join(filter(None, [str(path), os.environ.get(variable)]))


def _copy_notebooks(app, config):
    folder = Path(app.srcdir) / "notebooks"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for notebook in (Path(app.srcdir).parent / "notebooks").glob("*.ipynb"):
        shutil.copy(notebook, folder)


def _provide_kernel(app, config):
    """Define the kernel ``sagemath``: an installed one may be missing, or be another Sage."""
    jupyter = Path(app.doctreedir) / "jupyter"
    kernel = jupyter / "kernels" / "sagemath"
    kernel.mkdir(parents=True, exist_ok=True)
    command = [sys.executable, "-m", "sage.repl.ipython_kernel", "-f", "{connection_file}"]
    specification = {"argv": command, "display_name": "SageMath", "language": "sage"}
    (kernel / "kernel.json").write_text(json.dumps(specification), encoding="utf-8")
    _prepend("JUPYTER_PATH", jupyter)
    _prepend("PYTHONPATH", Path(app.srcdir).parent)
    os.environ["TQDM_DISABLE"] = "1"  # a finished page has no use for progress bars


def setup(app):
    app.connect("config-inited", _copy_notebooks)
    app.connect("config-inited", _provide_kernel)
    app.set_html_assets_policy("always")  # MathJax, for formulas that only an output contains
