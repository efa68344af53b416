"""The folders that ship with the package."""

from pathlib import Path


def bundled(name: str) -> Path:
    """Inside the package in a wheel, and at the top of the project in a checkout."""
    package = Path(__file__).parent
    return package / name if (package / name).is_dir() else package.parents[1] / name
