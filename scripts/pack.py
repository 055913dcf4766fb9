#!/usr/bin/env python3
"""Packs a stripped hiernav for this computer's platform, with its manual, scenes and notices."""

import argparse
import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from notices import ROOT, notices


def host() -> str:
    return subprocess.check_output(["rustc", "--print", "host-tuple"], encoding="utf-8").strip()


def build(target: str) -> Path:
    """Builds the binary, and returns its path. Only the last step differs from `cargo build`."""
    command = ["cargo", "rustc", "--release", "--locked", "--bin", "hiernav"]
    command += ["--message-format", "json-render-diagnostics", "--", "-C", "strip=symbols"]
    environment = dict(os.environ)
    if target.endswith("-msvc"):
        # Otherwise users would have to install the Visual C++ runtime.
        environment.setdefault("RUSTFLAGS", "-C target-feature=+crt-static")
    output = subprocess.check_output(command, cwd=ROOT, env=environment, encoding="utf-8")
    messages = [json.loads(line) for line in output.splitlines()]
    return Path([each["executable"] for each in messages if each.get("executable")][-1])


def pack(output: Path) -> Path:
    target = host()
    binary = build(target)
    version = subprocess.check_output([binary, "--version"], encoding="utf-8").split()[-1]
    name = f"hiernav-{version}-{target}"
    with tempfile.TemporaryDirectory() as staging:
        folder = Path(staging, name)
        shutil.copytree(ROOT / "docs", folder / "docs", ignore=shutil.ignore_patterns("make"))
        shutil.copytree(ROOT / "scenes", folder / "scenes")
        shutil.copy(ROOT / "README.md", folder)
        shutil.copy(binary, folder)
        (folder / "NOTICES.txt").write_text(notices(target), "utf-8")
        kind = "zip" if "windows" in target else "gztar"
        return Path(shutil.make_archive(str(output.resolve() / name), kind, staging, name))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "dist", help="default: dist")
    try:
        print(pack(parser.parse_args().folder))
    except (OSError, subprocess.CalledProcessError) as error:
        raise SystemExit(f"Nothing was packed: {error}") from error
