"""What the OpenAPI document says of every operation, since guards outside the routes do it."""

from typing import Any

from fastapi import FastAPI

from fractile.api import attempts, errors

IDEMPOTENCY_KEY = {
    "name": attempts.HEADER,
    "in": "header",
    "required": False,
    "description": "Sending the same request again under this key stores nothing more.",
    "schema": {"type": "string", "pattern": attempts.PATTERN},
}
_PROBLEM = {errors.PROBLEM_JSON: {"schema": {"$ref": "#/components/schemas/Problem"}}}


def complete(app: FastAPI) -> None:
    generate = app.openapi

    def openapi() -> dict[str, Any]:
        contract = generate()
        contract["components"]["securitySchemes"] = {"key": {"type": "http", "scheme": "bearer"}}
        for path, operations in contract["paths"].items():
            for method, operation in operations.items():
                _complete(operation, method, guarded=path.startswith("/v1"))
        return contract

    app.openapi = openapi  # type: ignore[method-assign]


def _complete(operation: dict[str, Any], method: str, *, guarded: bool) -> None:
    responses, added = operation["responses"], [401, 403] if guarded else []
    if guarded:
        operation["security"] = [{"key": []}, {}]
    if (
        method == "post"
        and "201" in responses
        and IDEMPOTENCY_KEY not in operation.setdefault("parameters", [])
    ):
        operation["parameters"].append(IDEMPOTENCY_KEY)
        added.append(409)
    for status in added:
        responses.setdefault(str(status), {"description": errors.MEANINGS[status]})
    for code, response in responses.items():
        if int(code) >= 400:  # FastAPI lists every model under application/json.
            response["content"] = _PROBLEM
    operation["responses"] = dict(sorted(responses.items()))
