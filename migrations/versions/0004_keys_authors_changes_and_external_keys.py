"""Keys, authors, changes and external keys."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "api_keys",
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("scope", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("revoked_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("created_by", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_api_keys")),
        sa.UniqueConstraint("digest", name=op.f("uq_api_keys_digest")),
    )
    op.create_table(
        "changes",
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("resource", sa.Text(), nullable=False),
        sa.Column("record_id", sa.Text(), nullable=False),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=True),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("created_by", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_changes")),
    )
    op.create_index(
        op.f("ix_changes_resource_number"), "changes", ["resource", "number"], unique=False
    )
    op.create_table(
        "remembered_replies",
        sa.Column("caller", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("status", sa.Integer(), nullable=False),
        sa.Column("headers", sa.Text(), nullable=False),
        sa.Column("body", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("caller", "key", name=op.f("pk_remembered_replies")),
    )
    op.create_index(
        op.f("ix_remembered_replies_created_at"), "remembered_replies", ["created_at"], unique=False
    )
    op.add_column("analyses", sa.Column("created_by", sa.Text(), nullable=True))
    op.add_column("campaign_revisions", sa.Column("created_by", sa.Text(), nullable=True))
    op.add_column("campaigns", sa.Column("external_key", sa.Text(), nullable=True))
    op.add_column("campaigns", sa.Column("created_by", sa.Text(), nullable=True))
    op.create_index(op.f("ix_campaigns_external_key"), "campaigns", ["external_key"], unique=True)
    op.add_column("crack_growth_sets", sa.Column("created_by", sa.Text(), nullable=True))
    op.add_column("fields", sa.Column("created_by", sa.Text(), nullable=True))
    op.add_column("imports", sa.Column("created_by", sa.Text(), nullable=True))
    op.add_column("material_revisions", sa.Column("created_by", sa.Text(), nullable=True))
    op.add_column("materials", sa.Column("created_by", sa.Text(), nullable=True))
    op.add_column("parameter_sets", sa.Column("created_by", sa.Text(), nullable=True))
