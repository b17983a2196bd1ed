"""The first release's own code, taken from git and run in a process of its own."""

import io
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.samples import ROOT

FORMAT_1 = "8e65afdc2f432cd782f4bf1d0dc25421ae97da6c"


def release_archive():
    """Windows Python under Wine has no git, so .ci/windows hands it over."""
    if handover := os.environ.get("CAPSTAFF_HANDOVER"):
        return Path(handover, "release.zip").read_bytes()
    command = ["git", "archive", "--format=zip", FORMAT_1, "xl_capstaff", "workbook_template"]
    return subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout


def unpack_release(folder):
    """Skips in a copy without the history, such as a source archive, but never in CI."""
    try:
        archive = release_archive()
    except (OSError, subprocess.CalledProcessError):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("the released commit is not in this copy")
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    return folder


def run_in(tree, *arguments, folder=None):
    """What Python prints, with the package in `tree` ahead of the installed one."""
    done = subprocess.run(
        [sys.executable, "-P", *map(str, arguments)],
        cwd=folder or tree,
        env=os.environ | {"PYTHONPATH": str(tree), "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def surface_of(tree, folder):
    surface = json.loads(run_in(tree, Path(__file__).with_name("surface.py"), folder=folder))
    assert Path(surface["package"]).is_relative_to(tree)
    return surface
