"""A school's CSV tables as plain rows, keyed by their Japanese headings."""

import csv
from importlib.resources import files
from pathlib import Path

DATA = Path(str(files("nanzan_tt") / "data"))

_LESSON_HEADINGS = {
    "doubles": "2時間続き",
    "long": "3時間以上",
    "rooms": "教室",
    "second_teachers": "後の教員",
    "second_rooms": "後の教室",
    "label": "表記",
    "tags": "タグ",
}
_RULE_HEADINGS = {
    "classes": "クラス",
    "subjects": "科目",
    "teachers": "教員",
    "tags": "タグ",
    "times": "時間",
    "number": "数",
}


def lesson(classes, subject, hours, teachers, **more):
    row = {"クラス": classes, "科目": subject, "週時数": hours, "教員": teachers}
    return row | {_LESSON_HEADINGS[key]: value for key, value in more.items()}


def rule(name, strength="必須", **more):
    return {"条件": name, "強さ": strength} | {_RULE_HEADINGS[key]: value for key, value in more.items()}


def read_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def read_tables(folder):
    return {path.stem: read_rows(path) for path in sorted(folder.glob("*.csv"))}


def write_tables(folder, tables):
    folder.mkdir(parents=True)
    for name, rows in tables.items():
        if rows:
            with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, list(dict.fromkeys(heading for row in rows for heading in row)))
                writer.writeheader()
                writer.writerows(rows)
    return folder
