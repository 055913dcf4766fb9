#!/usr/bin/env python3
"""Unpacks what pack.py has made, starts the app, and waits until its disks have arrived."""

import argparse
import json
import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

PATIENCE_SECONDS = 180


def has_arrived(report: Path) -> bool:
    """Reads the state that the app writes after every frame."""
    try:
        return bool(json.loads(report.read_text("utf-8"))["summary"]["arrived"])
    except OSError:
        # It does not exist yet, or Windows is just replacing it.
        return False


def watch(app: "subprocess.Popen[bytes]", report: Path) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not has_arrived(report):
        if app.poll() is not None:
            raise SystemExit(f"The app ended with status {app.returncode}.")
        if time.monotonic() > deadline:
            raise SystemExit(f"The disks did not arrive within {PATIENCE_SECONDS} s.")
        time.sleep(0.2)


def try_archive(archive: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.unpack_archive(archive, folder)
        [program] = [*folder.glob("*/hiernav"), *folder.glob("*/hiernav.exe")]
        scene = program.parent / "scenes" / "head-on.ron"
        subprocess.run([program, "run", scene], check=True)
        report = folder / "report.json"
        environment = {**os.environ, "HIERNAV_CONFIG_DIR": str(folder / "config")}
        with subprocess.Popen([program, scene, "--report", report], env=environment) as app:
            try:
                watch(app, report)
            finally:
                app.kill()
    print(f"{archive.name} opens its window, and the disks arrive.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder that holds the archive")
    packed = parser.parse_args().folder
    archives = [*packed.glob("hiernav-*.tar.gz"), *packed.glob("hiernav-*.zip")]
    if not archives:
        raise SystemExit(f"There is no archive in {packed}.")
    for each in archives:
        try_archive(each)
