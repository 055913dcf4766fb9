#!/usr/bin/env python3
"""Writes the licences of the crates and fonts that are compiled into hiernav for one platform."""

import argparse
import json
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LICENCE_FILE = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)
# The crates that hold fonts.
FONTS = {
    "ttf-inter": "Inter",
    "epaint_default_fonts": "Ubuntu Light, Hack, Noto Emoji and emoji-icon-font",
}


@dataclass
class Crate:
    name: str
    version: str
    licence: str
    credit: str
    texts: list[str]


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked"]
    return subprocess.check_output(command, cwd=ROOT, encoding="utf-8")


def licence_files(name: str, folder: Path) -> list[Path]:
    """The files named like a licence, those in a folder so named, and those of a crate's fonts."""
    named = [path for path in folder.iterdir() if LICENCE_FILE.search(path.name)]
    files = [*named, *(inner for path in named if path.is_dir() for inner in path.iterdir())]
    if name in FONTS:
        files += folder.glob("fonts/*.txt")
    return sorted({path for path in files if path.is_file()})


def crates(target: str, package: str) -> list[Crate]:
    options = ["--package", package, "--edges", "normal,no-proc-macro", "--prefix", "none"]
    tree = cargo("tree", "--target", target, *options)
    used = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))
    found = []
    for each in metadata["packages"]:
        if each["source"] and (each["name"], "v" + each["version"]) in used:
            files = licence_files(each["name"], Path(each["manifest_path"]).parent)
            texts = [path.read_text("utf-8", "replace").strip() for path in files]
            authors = [re.sub(r"\s*<.*", "", author) for author in each["authors"]]
            credit = ", ".join(filter(None, [*authors, each["repository"]]))
            if not each["license"] and not texts:
                raise SystemExit(f"{each['name']} {each['version']} states no licence")
            licence = each["license"] or "see below"
            found.append(Crate(each["name"], each["version"], licence, credit, texts))
    return sorted(found, key=lambda crate: (crate.name, crate.version))


def notices(target: str, package: str = "hiernav") -> str:
    """The list of crates, and then each distinct licence text with the crates that it covers."""
    found = crates(target, package)
    lines = [f"hiernav for {target} contains the fonts and Rust crates below.", ""]
    for crate in found:
        if crate.name in FONTS:
            lines.append(f"Fonts from {crate.name}: {FONTS[crate.name]}")
    lines.append("")
    # Texts that differ only in their spacing are printed once.
    texts: dict[str, tuple[str, list[str]]] = {}
    for crate in found:
        missing = "" if crate.texts else " Its package has no copy of the licence."
        lines.append(f"{crate.name} {crate.version}: {crate.licence}. {crate.credit}{missing}")
        for text in crate.texts:
            texts.setdefault("".join(text.split()), (text, []))[1].append(crate.name)
    for text, names in texts.values():
        lines += ["", "=" * 100, ", ".join(sorted(set(names))), "=" * 100, "", text]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", help="a Rust target, such as wasm32-unknown-unknown")
    parser.add_argument("output", type=Path)
    parser.add_argument("--package", default="hiernav")
    arguments = parser.parse_args()
    arguments.output.write_text(notices(arguments.target, arguments.package), "utf-8")
