"""The clients, installed outside the checkout by the commands of docs/game.md.

A git URL gives the last commit, not the working tree.
"""

import json
import re
import shlex
import sys

import pytest
from archives import ROOT, run, unpack


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return unpack(tmp_path_factory.mktemp("an archive"))


def documented(tool, source, home):
    """The manual's arguments for that tool, with the places filled in."""
    commands = re.findall(f"`{tool} (install .*?)`", (ROOT / "docs" / "game.md").read_text())
    (command,) = (command for command in commands if source in command)
    places = {"URL": ROOT.as_uri(), "IMAGO": str(home)}
    return [word.replace(source, places[source]) for word in shlex.split(command)]


def printed(*command, **options):
    ended = run(*command, **options)
    assert ended.returncode == 0, ended.stdout + ended.stderr
    return ended.stdout.strip()


@pytest.mark.parametrize("source", ["URL", "IMAGO"])
def test_pip_installs_the_client_alone(source, home, tmp_path):
    before = set(home.rglob("*"))
    arguments = documented("pip", source, home)
    printed(sys.executable, "-m", "pip", *arguments, "--target", ".", cwd=tmp_path)
    assert {each.name.split("-")[0] for each in tmp_path.iterdir()} == {"imago_client"}
    assert (tmp_path / "imago_client" / "py.typed").exists()
    code = "import imago_client; print(imago_client.Command('left', 1, 2).cue)"
    assert printed(sys.executable, "-S", "-c", code, cwd=tmp_path) == "None"
    assert set(home.rglob("*")) == before


@pytest.mark.parametrize("source", ["URL", "IMAGO"])
def test_npm_installs_the_client_alone(source, home, tmp_path):
    (tmp_path / "package.json").write_text("{}")
    # Offline, with an empty cache, npm fails if it wants a development tool even for a moment.
    offline = ["--offline", "--no-audit", "--cache", tmp_path / "cache"]
    printed("npm", *documented("npm", source, home), *offline, cwd=tmp_path)
    (installed,) = (tmp_path / "node_modules").glob("[!.]*")
    assert not installed.is_symlink()
    assert [file.name for file in installed.rglob("*.js")] == ["imago.js"]
    code = "import { Imago } from 'imago-client'; console.log(Imago.name)"
    assert printed("node", "--input-type=module", "-e", code, cwd=tmp_path) == "Imago"


def test_the_unity_package_is_whole(home):
    package = home / "clients" / "csharp"
    manifest = json.loads((package / "package.json").read_text())
    assert all(list((package / sample["path"]).glob("*.cs")) for sample in manifest["samples"])
    assert json.loads(next((package / "Runtime").glob("*.asmdef")).read_text())["name"]
    # From git, Unity passes over a file without a .meta. It skips folders with a tilde.
    seen = [file for file in package.rglob("*") if "~" not in str(file.relative_to(package))]
    metas = [file.with_name(file.name + ".meta") for file in seen if file.suffix != ".meta"]
    guids = {re.search(r"guid: ([0-9a-f]{32})\n", meta.read_text())[1] for meta in metas}
    assert len(guids) == len(metas) == len(seen) / 2
