"""The licences of everything in the bundle, in one text."""

import re
from importlib.metadata import distributions
from pathlib import Path

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


def collect(python_licence: Path, *site_folders: Path) -> str:
    sections = [("Python", [python_licence])]
    for folder in site_folders:
        for package in sorted(distributions(path=[str(folder)]), key=lambda package: package.name.lower()):
            paths = [folder / file for file in package.files or () if _LICENCE_FILE.search(str(file))]
            found = sorted(path for path in paths if path.is_file() and path.suffix != ".py")
            if not found:
                raise ValueError(f"{package.name} has no licence file, so it cannot be handed on")
            sections.append((f"{package.name} {package.version}", found))
    parts = ["This bundle holds the following, each under its own terms.", "\n".join(name for name, _ in sections)]
    for name, paths in sections:
        parts.append(f"{'=' * 78}\n{name}\n{'=' * 78}")
        parts.extend(dict.fromkeys(path.read_text(encoding="utf-8", errors="replace").strip() for path in paths))
    return "\n\n".join(parts) + "\n"
