"""Materials, campaigns, sets and analyses."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "analyses",
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("engine_version", sa.Text(), nullable=False),
        sa.Column("archived", sa.Boolean(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("document", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_analyses")),
        sa.UniqueConstraint("id", name=op.f("uq_analyses_id")),
    )
    op.create_index(op.f("ix_analyses_kind_number"), "analyses", ["kind", "number"], unique=False)
    op.create_table(
        "materials",
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("search_text", sa.Text(), nullable=False),
        sa.Column("archived", sa.Boolean(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_materials")),
        sa.UniqueConstraint("id", name=op.f("uq_materials_id")),
    )
    op.create_table(
        "campaigns",
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("material_id", sa.Text(), nullable=True),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("search_text", sa.Text(), nullable=False),
        sa.Column("archived", sa.Boolean(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["material_id"], ["materials.id"], name=op.f("fk_campaigns_material_id")
        ),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_campaigns")),
        sa.UniqueConstraint("id", name=op.f("uq_campaigns_id")),
    )
    op.create_index(
        op.f("ix_campaigns_material_id_number"),
        "campaigns",
        ["material_id", "number"],
        unique=False,
    )
    op.create_table(
        "material_revisions",
        sa.Column("record_id", sa.Text(), nullable=False),
        sa.Column("revision", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("change", sa.Text(), nullable=False),
        sa.Column("document", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["record_id"], ["materials.id"], name=op.f("fk_material_revisions_record_id")
        ),
        sa.PrimaryKeyConstraint("record_id", "revision", name=op.f("pk_material_revisions")),
    )
    op.create_table(
        "parameter_sets",
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("flaw", sa.Text(), nullable=False),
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
            ["analysis_id"], ["analyses.id"], name=op.f("fk_parameter_sets_analysis_id")
        ),
        sa.ForeignKeyConstraint(
            ["material_id"], ["materials.id"], name=op.f("fk_parameter_sets_material_id")
        ),
        sa.ForeignKeyConstraint(
            ["superseded_by"], ["parameter_sets.id"], name=op.f("fk_parameter_sets_superseded_by")
        ),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_parameter_sets")),
        sa.UniqueConstraint("id", name=op.f("uq_parameter_sets_id")),
    )
    op.create_index(
        op.f("ix_parameter_sets_material_id"), "parameter_sets", ["material_id"], unique=False
    )
    op.create_table(
        "analysis_campaigns",
        sa.Column("campaign_id", sa.Text(), nullable=False),
        sa.Column("analysis_id", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["analysis_id"], ["analyses.id"], name=op.f("fk_analysis_campaigns_analysis_id")
        ),
        sa.ForeignKeyConstraint(
            ["campaign_id"], ["campaigns.id"], name=op.f("fk_analysis_campaigns_campaign_id")
        ),
        sa.PrimaryKeyConstraint("campaign_id", "analysis_id", name=op.f("pk_analysis_campaigns")),
    )
    op.create_table(
        "campaign_revisions",
        sa.Column("record_id", sa.Text(), nullable=False),
        sa.Column("revision", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("change", sa.Text(), nullable=False),
        sa.Column("document", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("specimen_count", sa.Integer(), nullable=False),
        sa.Column("specimens", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["record_id"], ["campaigns.id"], name=op.f("fk_campaign_revisions_record_id")
        ),
        sa.PrimaryKeyConstraint("record_id", "revision", name=op.f("pk_campaign_revisions")),
    )
