"""Codes are part of the contract, so the manual must list every one that the source can give."""

import re

from tests.support import ROOT

GIVEN = re.compile(r'(?:Notice|\.warn)\(\s*"([a-z_]+)"|context,\s*"([a-z]+_[a-z_]+)"')


def test_every_warning_code_is_documented():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "app").rglob("*.py"))
    manual = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md"))
    codes = {first or second for first, second in GIVEN.findall(source)}
    assert {"small_sample", "no_usable_stress", "life_not_guaranteed"} <= codes
    assert [code for code in sorted(codes) if f"`{code}`" not in manual] == []
