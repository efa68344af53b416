"""A route for each registered analysis, and the stored analyses."""

from functools import reduce
from operator import or_
from typing import Annotated, Any

from fastapi import Query, Response
from pydantic import Field
from typing_extensions import TypeAliasType

from fractile.api import routing
from fractile.api.routing import StoreOf, body, reply
from fractile.schemas.analyses.common import AnalysisPage, AnalysisQuery, RunQuery
from fractile.services import stored_analyses
from fractile.services.analyses import examples, running
from fractile.services.analyses.registry import Kind, all_kinds

router = routing.resource_router(stored_analyses.RECORDS.path, "analyses")
Id = Annotated[str, routing.record_id(examples.STORED_FIT_ID)]

_ENVELOPES: Any = reduce(or_, [kind.envelope for kind in all_kinds().values()])
Analysis = TypeAliasType("Analysis", Annotated[_ENVELOPES, Field(discriminator="kind")])


def _add_route(kind: Kind) -> None:
    def run(
        store: StoreOf,
        query: Annotated[RunQuery, Query()],
        request: Annotated[kind.request, body(kind.example)],  # type: ignore[name-defined]
    ) -> Response:
        outcome = running.run(store, kind, request)
        if not query.store:
            return reply(outcome.analysis)
        document = outcome.save(store)
        headers = {"Location": f"{router.prefix}/{outcome.analysis.id}"}
        return Response(document, 201, headers, "application/json")

    router.post(
        f"/{kind.name}",
        name=f"run_{kind.name.replace('-', '_')}",
        summary=kind.name,
        description=kind.description,
        response_model=kind.envelope,
        responses={201: {"model": kind.envelope, "description": "Computed and stored."}},
    )(run)


for _kind in all_kinds().values():
    _add_route(_kind)


@router.get("", response_model=AnalysisPage)
def list_analyses(store: StoreOf, query: Annotated[AnalysisQuery, Query()]) -> Response:
    """List stored analyses."""
    return reply(stored_analyses.list_page(store, query))


@router.get("/{id}", response_model=Analysis)
def get_analysis(store: StoreOf, id: Id) -> Response:
    """Read a stored analysis, exactly as it was first computed."""
    return Response(stored_analyses.read(store, id), media_type="application/json")


routing.add_archiving(router, stored_analyses.RECORDS, examples.STORED_FIT_ID)
