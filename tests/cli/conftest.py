import shlex
import shutil

import pytest

from depthviz.cli import main


@pytest.fixture(autouse=True)
def folder(examples, tmp_path, monkeypatch):
    shutil.copytree(examples, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def run(capsys):
    def command(line, code=0):
        assert main(shlex.split(line)) == code
        return capsys.readouterr()

    return command
