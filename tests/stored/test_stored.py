"""What a release has stored must open in every later one."""

import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from sage.all import save
from stored_objects import OBJECTS

from sage_foliations import verify_certificate
from sage_foliations.certificates.envelope import _QUESTIONS

HERE = Path(__file__).parent
CERTIFICATES = [
    json.loads(line) for line in (HERE / "certificates_1.jsonl").read_text().splitlines()
]
PICKLES = pickle.loads((HERE / "objects_1.pickle").read_bytes())


def name_of(certificate):
    return certificate["claim"]["question"], certificate["proof"]["method"]


@pytest.mark.parametrize("certificate", CERTIFICATES, ids=lambda data: "-".join(name_of(data)))
def test_a_stored_certificate_is_accepted(certificate):
    assert verify_certificate(certificate)


def test_every_method_has_a_stored_certificate():
    methods = {
        (question, method) for question, (_, checks) in _QUESTIONS.items() for method in checks
    }
    assert methods <= set(map(name_of, CERTIFICATES))


@pytest.mark.parametrize("name", OBJECTS)
def test_a_stored_pickle_opens(name):
    assert OBJECTS[name][1](pickle.loads(PICKLES[name]))


def test_save_and_load_in_a_new_process(tmp_path):
    file = str(tmp_path / "objects.sobj")
    save({name: make() for name, (make, _) in OBJECTS.items()}, file)
    script = """if True:
        import sys
        from sage.all import latex, load
        loaded = load(sys.argv[1])
        from stored_objects import OBJECTS
        for name, (make, holds) in OBJECTS.items():
            item = loaded[name]
            assert holds(item), name
            if not isinstance(item, Exception):
                assert item == make() and hash(item) == hash(make()), name
                assert repr(item) and latex(item), name
    """
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, [HERE, *sys.path]))}
    run = subprocess.run(
        [sys.executable, "-c", script, file], env=environment, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
