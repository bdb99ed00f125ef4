"""Small models with known answers, and two ways to run the command: in this process, and as a user does."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from limitpy.cli import run

# A beam with fixed ends collapses at w = 16 Mp / L², which here is a factor of 2.
BEAM = {
    "limitpy": 1,
    "title": "Fixed beam",
    "sections": {"beam": {"Mp": 80}},
    "nodes": {"A": [0, 0], "B": [8, 0]},
    "members": {"AB": {"nodes": ["A", "B"], "section": "beam"}},
    "supports": {"A": "fixed", "B": "fixed"},
    "loads": {"floor": [{"member": "AB", "wy": -10}]},
}


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        data = json.loads(self.out, parse_constant=lambda name: pytest.fail(f"{name} is not strict JSON"))
        assert isinstance(data, dict)
        return data


@pytest.fixture(autouse=True)
def _scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def models(pytestconfig):
    return pytestconfig.rootpath / "models"


@pytest.fixture
def beam():
    """Write the beam with some of its tables replaced, and give the file's name."""

    def write(**tables):
        Path("beam.yaml").write_text(json.dumps(BEAM | tables, indent=1))
        return "beam.yaml"

    return write


@pytest.fixture
def limitpy(capsys):
    def call(*words):
        code = run([str(word) for word in words])
        return Outcome(code, *capsys.readouterr())

    return call


@pytest.fixture
def process():
    def call(*words, env=None, stdout=subprocess.PIPE):
        command = [sys.executable, "-m", "limitpy", *map(str, words)]
        done = subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, env=os.environ | (env or {}), timeout=300)
        assert b"Traceback" not in done.stderr
        return Outcome(done.returncode, (done.stdout or b"").decode(), done.stderr.decode())

    return call
