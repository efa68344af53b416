"""Requests and checks that the API's tests share."""

DISK = {
    "kind": "ring_on_ring",
    "load_radius_mm": 8,
    "support_radius_mm": 16,
    "disk_radius_mm": 19,
    "thickness_mm": 2,
    "poisson_ratio": 0.3,
}
BAR = {
    "kind": "four_point_bend",
    "width_mm": 4,
    "thickness_mm": 3,
    "support_span_mm": 40,
    "load_span_mm": 20,
}
TEN_DISKS = "/v1/campaigns/harris-ten-disks"
FIT_OF_TEN_DISKS = {"data": {"kind": "campaign", "id": "harris-ten-disks"}}
COLLECTIONS = ("/v1/materials", "/v1/parameter-sets", "/v1/campaigns", "/v1/analyses")


def ok(reply, status=200):
    assert reply.status_code == status, reply.text
    return reply.json()


def created(client, path, body):
    return ok(client.post(path, json=body), 201)


def stored_fit(client, **request):
    return created(client, "/v1/analyses/fit?store=true", FIT_OF_TEN_DISKS | request)


def problem(reply, status, code, field, cure=""):
    """Check that a reply is this problem document."""
    document = ok(reply, status)
    assert reply.headers["content-type"] == "application/problem+json"
    assert (document["status"], document["code"], document["field"]) == (status, code, field)
    assert cure in document["detail"]
    return document


def invalid(reply, field, cure=""):
    return problem(reply, 422, "invalid_input", field, cure)


def ids(client, path, **query):
    return [item["id"] for item in ok(client.get(path, params={"limit": 1000} | query))["items"]]


def everything(client):
    query = {"limit": 1000, "include_archived": True}
    return [ok(client.get(path, params=query)) for path in COLLECTIONS]
