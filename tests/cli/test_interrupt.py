"""The progress line and Ctrl-C, with a real terminal and a real signal."""

import json
import os
import re
import select
import signal
import subprocess
import sys

import pytest

import limitpy as lp

# Only so that a fault fails the test and does not hang it.
PATIENCE = 120


def _screen_until(terminal, pattern):
    screen = ""
    while not re.search(pattern, screen):
        assert select.select([terminal], [], [], PATIENCE)[0], screen
        screen += os.read(terminal, 4096).decode(errors="replace")
    return screen


@pytest.mark.skipif(os.name != "posix", reason="it needs a pseudo-terminal")
def test_ctrl_c_gives_the_best_bracket_so_far(models):
    terminal, child_side = os.openpty()
    words = ["collapse", models / "square-clamped.yaml", "--gap", "1e-9", "--json", "--save", "slab.result"]
    with subprocess.Popen(
        [sys.executable, "-m", "limitpy", *words],
        stdout=subprocess.PIPE,
        stderr=child_side,
        env=os.environ | {"TERM": "xterm", "COLUMNS": "100"},
        # A shell starts its background jobs with the signal ignored, and they pass that on.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        os.close(child_side)
        try:
            _screen_until(terminal, r"estimate: [\d.]+ to [\d.]+ \(gap")
            child.send_signal(signal.SIGINT)
            screen = _screen_until(terminal, r"interrupted")
            answer = json.loads(child.communicate(timeout=PATIENCE)[0])
        finally:
            child.kill()
            os.close(terminal)
    assert (child.returncode, answer["status"]) == (130, "interrupted")
    assert answer["lower"] < 42.851 < answer["upper"]
    assert "\x1b[?25h" in screen, "the cursor must come back"
    assert lp.verify("slab.result").lower == pytest.approx(answer["lower"], rel=1e-5)


def _press_ctrl_c(*_, **__):
    raise KeyboardInterrupt


def test_ctrl_c_before_the_solve(limitpy, beam, monkeypatch):
    monkeypatch.setattr(lp, "load", _press_ctrl_c)
    done = limitpy("collapse", beam(), "--json")
    assert (done.code, done.json["status"]) == (130, "interrupted")


def test_ctrl_c_before_the_first_bound(limitpy, beam, monkeypatch):
    monkeypatch.setattr("limitpy.analysis.run.wait", _press_ctrl_c)
    done = limitpy("collapse", beam())
    assert done.code == 130
    assert done.out.startswith("No verified bracket")


def test_ctrl_c_while_drawing_leaves_one_answer(limitpy, beam, monkeypatch):
    monkeypatch.setattr(lp.Result, "plot", _press_ctrl_c)
    done = limitpy("collapse", beam(), "--json", "--plot", "beam.png")
    assert (done.code, done.json["status"]) == (130, "converged")


def test_a_busy_solver_thread_is_not_waited_for(beam):
    stuck = "import threading; threading.Thread(target=threading.Event().wait).start()"
    program = [sys.executable, "-c", f"{stuck}; from limitpy.cli import main; main()"]
    done = subprocess.run([*program, "collapse", beam(), "--require", "3"], capture_output=True, timeout=PATIENCE)
    assert done.returncode == 1
    assert done.stdout.startswith(b"Collapse factor")


EARLY = """
import runpy, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(lambda event, args: event == "import" and args[0] == "numpy" and signal.raise_signal(signal.SIGINT))
runpy.run_module("limitpy", run_name="__main__")
"""


def test_ctrl_c_during_the_first_imports(beam):
    done = subprocess.run([sys.executable, "-c", EARLY, "collapse", beam(), "--json"], capture_output=True)
    assert (done.returncode, json.loads(done.stdout)["status"]) == (130, "interrupted")
    assert b"Traceback" not in done.stderr
