"""Uploaded stress fields."""

from typing import Annotated, Literal, get_args

from pydantic import Field, model_validator

from fractile.core.errors import InvalidInputError
from fractile.schemas.analyses.common import AnalysisWarning
from fractile.schemas.base import Input, Name, Output, Page, Text
from fractile.schemas.records import Record

LengthUnit = Literal["m", "cm", "mm", "um", "in", "ft"]
StressUnit = Literal["Pa", "kPa", "MPa", "GPa", "psi", "ksi"]
Ordinal = Annotated[int, Field(ge=1, le=10**9)]


class FieldOptions(Input):
    length_unit: LengthUnit
    """Of the file's coordinates. Its areas and volumes are in the square and the cube."""
    stress_unit: StressUnit
    name: Name | None = None
    symmetry_factor: Annotated[float, Field(ge=1, le=1e6)] = 1
    """How many copies of the model make the whole part: 4 for a quarter."""
    symmetry_planes: Name | None = None
    """Cut faces to leave out of the surface, in the file's length unit: `x=0,0.5x-0.866y=0`."""
    step: Ordinal | None = None
    """The step of a CalculiX result. The last by default."""
    increment: Ordinal | None = None
    """The increment within that step. The last by default."""
    stress_array: Name | None = None
    """The mesh's array of stresses. Prefix `point:` or `cell:` where both have the name."""
    component_order: Name | None = None
    """`vtk`, `calculix`, `ansys`, `abaqus`, or a list such as `xx,yy,zz,xy,xz,yz`."""
    stress_columns: Text | None = None
    """Comma-separated names of columns or scalar arrays, in the order xx, yy, zz, xy, yz, xz."""
    size_column: Name | None = None
    """The table's column of volumes or areas."""
    size_kind: Literal["volume", "area"] | None = None
    """What that column holds, where its name does not say."""
    decimal_mark: Literal["point", "comma"] | None = None
    """For a table whose numbers could be read either way."""

    @model_validator(mode="before")
    @classmethod
    def _units_are_given(cls, form: object) -> object:
        """An empty box in a form counts as left out."""
        if not isinstance(form, dict):
            return form
        form = {name: value for name, value in form.items() if value != ""}
        for name, units in (("length_unit", LengthUnit), ("stress_unit", StressUnit)):
            if form.get(name) not in get_args(units):
                raise InvalidInputError(
                    f"A unit is never guessed. Give one of {', '.join(get_args(units))}.",
                    field=name,
                )
        return form


class FieldStep(Output):
    step: int
    increment: int
    time: float


class FieldReading(Output):
    """How the file was read."""

    format: str
    """`vtu`, `vtk`, `frd`, `gmsh`, `tecplot`, `avsucd` or `table`."""
    length_unit: LengthUnit
    stress_unit: StressUnit
    stress_location: Literal["nodes", "elements"]
    stress_source: list[str]
    """The array or the columns that gave the stresses."""
    components: list[str]
    """What each of their values was taken for. `-` marks one that was not used."""
    size_column: str | None
    cell_counts: dict[str, int]
    """By cell type. Empty for a table."""
    free_face_count: int | None
    """For a solid mesh, without the faces in planes of symmetry."""
    symmetry_planes: list[str]
    step: FieldStep | None
    step_count: int | None
    """How many stress results a CalculiX file holds."""


class FieldDescription(Output):
    name: str | None
    filename: str | None
    sha256: str
    """Of the file."""
    element_count: int
    """In the model, without its mirror images."""
    symmetry_factor: float
    volume_mm3: float | None
    """Of the whole part. Null if the field has no volume."""
    area_mm2: float | None
    """Of the whole part's free surface. Null if the field has none."""
    max_stress_mpa: float
    """The largest principal stress."""
    reading: FieldReading
    warnings: list[AnalysisWarning]
    """They are repeated in every analysis of the field."""


class UploadedField(FieldDescription, Record):
    """A stress field. It never changes."""


class UploadedFieldPage(Page[UploadedField]):
    """Fields, oldest first."""
