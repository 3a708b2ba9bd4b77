# SPDX-License-Identifier: GPL-2.0-only
"""For the tests of the devicetree's check."""

import pytest

from scripts.judge.__main__ import main
from tests.cache import run
from tests.judge.small_board import BOARD


@pytest.fixture
def compiled(tmp_path):
    def compile_with(changes=""):
        run("dtc", "-qq", "-O", "dtb", "-o", tmp_path / "board.dtb", input=BOARD + changes)
        return tmp_path / "board.dtb"
    return compile_with


@pytest.fixture
def judge(capsys):
    """Returns the exit status, and all that was printed."""
    def call(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return status, "".join(capsys.readouterr())
    return call
