"""Warnings are values: they travel with the answer that they qualify."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Notice:
    code: str
    message: str
