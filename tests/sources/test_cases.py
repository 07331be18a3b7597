"""Small files as people have reported them to other tools, each with its right result."""

import json

import pytest

from tests.support import SHARED


def cases():
    if not SHARED.is_dir():
        return [{"file": "", "flags": []}]
    listings = [SHARED / "cases" / name for name in ("cases.json", "exports.json")]
    return [case for listing in listings for case in json.loads(listing.read_text("utf-8"))]


@pytest.mark.parametrize("case", cases(), ids=lambda case: " ".join([case["file"], *case["flags"]]))
def test_a_case(shared, wordfreq, case):
    folder = shared / "cases"
    flags = [folder / flag if (folder / flag).is_file() else flag for flag in case["flags"]]
    ran = wordfreq("count", folder / case["file"], *flags, "--json", "--jobs", 1)
    if ran.code:
        assert ran.failed_with(
            1, "" if "any_result" in case else case.get("error") or case["or_error"]
        )
        return
    warnings = " ".join(ran.json["warnings"])
    assert "error" not in case and case.get("warning", "") in warnings
    if not ("or_warning" in case and case["or_warning"] in warnings):
        expected = {key: case[key] for key in ("counts", "types", "tokens") if key in case}
        assert {key: ran.json[key] for key in expected} == expected
