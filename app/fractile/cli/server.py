"""Commands that run the service."""

import json
from typing import Annotated

import typer

from fractile.cli.common import local_service

app = typer.Typer()


@app.command()
def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535)] = 8000,
    workers: Annotated[int, typer.Option(min=1, help="How many processes serve.")] = 1,
) -> None:
    """Migrate the database, seed it, and serve the API."""
    import uvicorn

    with local_service() as service:
        typer.echo(f"Database: {service.database.location}", err=True)
    uvicorn.run("fractile.api.app:create_app", factory=True, host=host, port=port, workers=workers)


@app.command()
def migrate() -> None:
    """Migrate the database and seed it, without serving."""
    with local_service() as service:
        typer.echo(f"{service.database.location} is up to date.")


@app.command()
def openapi() -> None:
    """Print the API's contract."""
    from fractile.api.app import create_app

    typer.echo(json.dumps(create_app().openapi(), indent=2))
