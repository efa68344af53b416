"""Each specimen's label, origin, status and group."""

import unicodedata

from fractile.readers.coupons import statuses
from fractile.readers.coupons.columns import (
    Column,
)
from fractile.readers.coupons.grid import Row, listed, shown, text_of
from fractile.readers.coupons.numbers import is_missing
from fractile.readers.coupons.survey import Survey


def add_texts(survey: Survey, rows: list[Row], label: Column | None) -> None:
    origins = survey.with_role("origin")
    if origins[1:]:
        survey.reading.warn(
            "several_origin_columns",
            f"Origins were read from {origins[0]} and not from {origins[1]}. Name one in "
            "ignore_columns to choose.",
        )
    reason = next(iter(survey.with_role("reason")), None)
    for role, column in (
        ("label", label),
        ("origin", next(iter(origins), None)),
        ("reason", reason),
    ):
        if column is not None:
            survey.uses[column.index] = role, None
            for row, coupon in zip(rows, survey.reading.coupons, strict=True):
                cell = row.at(column.index)
                if cell != "" and (role == "label" or not is_missing(cell)):
                    coupon.fields[role] = text_of(cell)


def add_statuses(survey: Survey, rows: list[Row]) -> None:
    columns = [one for one in survey.offered if statuses.is_status_column(one)]
    survey.uses |= {column.index: ("status", None) for column in columns}
    remarks, doubtful = survey.with_role("remark"), []
    for row, coupon in zip(rows, survey.reading.coupons, strict=True) if columns or remarks else ():
        status = statuses.status_of(row, columns)
        remark = " ".join(text_of(row.at(column.index)) for column in remarks).strip()
        if status != "valid":
            coupon.fields["status"] = status
        if status == "excluded":
            coupon.fields.setdefault("reason", remark or "Marked so in the imported file.")
        elif status == "valid" and statuses.casts_doubt(remark):
            doubtful.append(row)
    survey.reading.warn_of_rows(
        "doubtful_remark",
        doubtful,
        "read as valid, although the remark suggests otherwise. Use a status column to censor "
        "or exclude.",
    )


def add_groups(survey: Survey, rows: list[Row]) -> None:
    if survey.group is None:
        for column in survey.with_role("grouping"):
            names = {text_of(row.at(column.index)) for row in rows} - {""}
            if 1 < len(names) <= len(rows) / 2:
                survey.reading.warn(
                    "several_groups",
                    f"{column} holds {listed(map(shown, sorted(names)), 5)}, which were read "
                    "as one campaign. Give it as group_by to keep them apart.",
                )
        return
    survey.uses[survey.group.index] = "group", None
    spellings: dict[str, str] = {}
    for row, coupon in zip(rows, survey.reading.coupons, strict=True):
        name = text_of(row.at(survey.group.index))
        if not name:
            raise survey.group.refusal(row, "names no group. Fill it in on every row.")
        if (first := spellings.setdefault(_folded(name), name)) != name:
            problem = f"differs from {shown(first)} only in its typing. Spell them alike."
            raise survey.group.refusal(row, problem)
        coupon.group = name


def _folded(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
