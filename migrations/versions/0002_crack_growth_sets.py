"""Crack growth sets."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "crack_growth_sets",
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("superseded_by", sa.Text(), nullable=True),
        sa.Column("material_id", sa.Text(), nullable=True),
        sa.Column("provenance", sa.Text(), nullable=False),
        sa.Column("temperature_c", sa.Double(), nullable=True),
        sa.Column("analysis_id", sa.Text(), nullable=True),
        sa.Column("document", sa.Text(), nullable=False),
        sa.Column("search_text", sa.Text(), nullable=False),
        sa.Column("archived", sa.Boolean(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["analysis_id"], ["analyses.id"], name=op.f("fk_crack_growth_sets_analysis_id")
        ),
        sa.ForeignKeyConstraint(
            ["material_id"], ["materials.id"], name=op.f("fk_crack_growth_sets_material_id")
        ),
        sa.ForeignKeyConstraint(
            ["superseded_by"],
            ["crack_growth_sets.id"],
            name=op.f("fk_crack_growth_sets_superseded_by"),
        ),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_crack_growth_sets")),
        sa.UniqueConstraint("id", name=op.f("uq_crack_growth_sets_id")),
    )
    op.create_index(
        op.f("ix_crack_growth_sets_material_id"), "crack_growth_sets", ["material_id"], unique=False
    )
