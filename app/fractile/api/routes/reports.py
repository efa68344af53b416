"""Reports of stored analyses."""

from typing import Annotated

from fastapi.responses import HTMLResponse

from fractile.api import routing
from fractile.api.routing import StoreOf
from fractile.services import stored_analyses
from fractile.services.analyses import examples
from fractile.services.figures.answers import Answer
from fractile.web.policies import guarded
from fractile.web.report import page

router = routing.resource_router(stored_analyses.RECORDS.path, "reports")


@router.get("/{id}/report", response_class=HTMLResponse)
def get_report(
    store: StoreOf, id: Annotated[str, routing.record_id(examples.STORED_FIT_ID)]
) -> HTMLResponse:
    """Write up a stored analysis as one page that prints well and needs no other file."""
    return HTMLResponse(page.render(Answer.stored(store, id)), headers=guarded(*page.allowed()))
