"""A Schemathesis hook that moves most requests close to their operation's example.

A request drawn from the schema alone seldom names a stored record or a possible geometry, so it is
refused before the service does any work. One drawn part within a working example reaches that work.
"""

import copy
import random

import schemathesis

SHARE_MOVED = 0.7


def places(node):
    """Each container within a JSON value, with each of its keys."""
    if isinstance(node, dict | list):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield node, key
            yield from places(node[key])


def numbers(node):
    return [(owner, key) for owner, key in places(node) if type(owner[key]) in (int, float)]


def crossed(example, drawn, choices):
    """The example, with one of its numbers or one whole field taken from the drawn body."""
    body = copy.deepcopy(example)
    ours, theirs = numbers(body), numbers(drawn)
    if ours and theirs and choices.random() < 0.5:
        (owner, key), (donor, place) = choices.choice(ours), choices.choice(theirs)
        owner[key] = donor[place]
    else:
        field = choices.choice(list(drawn))
        body[field] = drawn[field]
    return body


@schemathesis.hook
def before_call(context, case, kwargs):
    # Seeded by the request, so that a failure comes back on the next run.
    choices = random.Random(ascii((case.path_parameters, case.query, case.body)))
    if choices.random() > SHARE_MOVED:
        return
    operation = case.operation.definition.raw
    in_path = [one for one in operation.get("parameters", []) if one["in"] == "path"]
    case.path_parameters = {one["name"]: one["schema"]["examples"][0] for one in in_path}
    content = operation.get("requestBody", {}).get("content", {}).get(case.media_type, {})
    if content and isinstance(case.body, dict) and case.body:
        example = choices.choice(list(content["examples"].values()))["value"]
        if case.media_type == "multipart/form-data":
            example = example | {"file": example["file"].encode()}
        case.body = crossed(example, case.body, choices)
