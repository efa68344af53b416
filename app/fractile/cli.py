"""The `fractile` command. Each command imports what it needs, so that `--help` is instant."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

if TYPE_CHECKING:
    from fractile.services.service import Service

app = typer.Typer(
    help="The strength of brittle materials, from coupon tests to design answers.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def _fail(message: str) -> NoReturn:
    typer.echo(f"Error: {message}", err=True)
    raise typer.Exit(1)


@contextmanager
def _service() -> Iterator["Service"]:
    """A migrated and seeded service. Refusals end the command with their message."""
    from pydantic import ValidationError

    from fractile.core.errors import FractileError
    from fractile.services.service import Service
    from fractile.settings import Settings

    try:
        settings = Settings()
    except ValidationError as error:
        first = error.errors()[0]
        _fail(f"FRACTILE_{str(first['loc'][0]).upper()}: {first['msg']}.")
    try:
        service = Service(settings)
        try:
            service.prepare()
            yield service
        finally:
            service.close()
    except FractileError as error:
        cause = getattr(error.__cause__, "orig", None)
        _fail(f"{error.message}\n{cause}" if cause else error.message)


@app.command()
def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535)] = 8000,
    workers: Annotated[int, typer.Option(min=1, help="How many processes serve.")] = 1,
) -> None:
    """Migrate the database, seed it, and serve the API."""
    import uvicorn

    with _service() as service:
        typer.echo(f"Database: {service.database.location}", err=True)
    uvicorn.run("fractile.api.app:create_app", factory=True, host=host, port=port, workers=workers)


@app.command()
def migrate() -> None:
    """Migrate the database and seed it, without serving."""
    with _service() as service:
        typer.echo(f"{service.database.location} is up to date.")


@app.command()
def openapi() -> None:
    """Print the API's contract."""
    from fractile.api.app import create_app

    typer.echo(json.dumps(create_app().openapi(), indent=2))
