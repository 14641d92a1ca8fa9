"""The catalogue as a whole."""

import re
import tomllib
from pathlib import Path
from string import Formatter

import pytest

from nanzan_tt import messages
from nanzan_tt.messages import LANGUAGES, Message
from nanzan_tt.school import GridId, Slot

FOLDER = Path(messages.__file__).parent


def entries(table, key):
    if any(isinstance(value, str) for value in table.values()):
        yield key, {name: value for name, value in table.items() if isinstance(value, str)}
    for name, value in table.items():
        if isinstance(value, dict):
            yield from entries(value, f"{key}.{name}")


CATALOGUE = {
    key: entry
    for path in sorted(FOLDER.glob("*.toml"))
    for key, entry in entries(tomllib.loads(path.read_text(encoding="utf-8")), path.stem)
}


def test_every_entry_is_in_both_languages_with_the_same_fields():
    for key, entry in CATALOGUE.items():
        assert set(entry) == set(LANGUAGES), key
        japanese, english = ({field for _, field, _, _ in Formatter().parse(entry[x]) if field} for x in LANGUAGES)
        assert japanese == english or key == "starter.class_name", key  # 1年1組 is 1A


def test_every_key_written_out_in_the_source_is_there():
    source = "\n".join(path.read_text(encoding="utf-8") for path in FOLDER.parent.rglob("*.py"))
    keys = set(re.findall(r'\b(?:Message|text)\(\s*"(\w+\.[\w.-]+)"', source))
    keys.update(
        f"actions.{key}" for key in re.findall(r'(?<![\w.])(?:heading|info|warning)\(\s*"(\w+\.[\w.]+)"', source)
    )
    assert len(keys) > 100
    assert keys - CATALOGUE.keys() == set()


@pytest.mark.parametrize(("language", "expected"), [("ja", "A週(水泳)、月1: {0}"), ("en", "Week A (swim), Mon1: {0}")])
def test_fields_are_worded_in_the_language_and_never_formatted_again(language, expected):
    assert Message("rules.named", rule=[GridId.A_SWIM, Slot("月", 1)], detail="{0}").render(language) == expected
