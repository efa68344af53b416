"""Stored analyses. Each is returned exactly as it was first computed."""

from collections.abc import Iterable
from typing import Any

from sqlalchemy import select

from fractile.db import models
from fractile.schemas.analyses.common import AnalysisPage, AnalysisQuery, AnalysisSummary, Envelope
from fractile.services.records import Records, equal, new_id
from fractile.services.store import Store

RECORDS = Records(models.Analysis, "analysis", "/v1/analyses")


def add(store: Store, analysis: Envelope[Any, Any], campaign_ids: Iterable[str]) -> str:
    """Give the analysis its id, store it, and return its JSON."""
    analysis.id = new_id()
    row = models.Analysis(
        id=analysis.id,
        kind=analysis.kind,
        engine_version=analysis.engine_version,
        created_at=analysis.created_at,
        document=analysis.model_dump_json(),
    )
    with store.write() as session:
        session.add(row)
        session.flush()
        session.add_all(
            models.AnalysisCampaign(analysis_id=row.id, campaign_id=one) for one in campaign_ids
        )
    return row.document


def read(store: Store, analysis_id: str, field: str | None = "id") -> str:
    with store.read() as session:
        return RECORDS.get(session, analysis_id, field).document


def list_page(store: Store, query: AnalysisQuery) -> AnalysisPage:
    conditions = equal((models.Analysis.kind, query.kind))
    if query.campaign_id is not None:
        link = models.AnalysisCampaign
        linked = select(link.analysis_id).where(link.campaign_id == query.campaign_id)
        conditions.append(models.Analysis.id.in_(linked))
    with store.read() as session:
        rows, cursor = RECORDS.page(session, query, *conditions)
    items = [AnalysisSummary.model_validate(row, from_attributes=True) for row in rows]
    return AnalysisPage(items=items, next_cursor=cursor)
