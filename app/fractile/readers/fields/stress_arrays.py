"""Finding the stress tensor among a mesh's arrays. An ambiguous order is never guessed."""

import re

import numpy as np

from fractile.core.errors import InvalidInputError
from fractile.core.fields import tensors
from fractile.core.fields.tensors import COMPONENTS
from fractile.readers.fields import names
from fractile.readers.fields.mesh_file import DataArray, Location, MeshFile, Values
from fractile.readers.fields.names import ORDER_CHOICES, UNUSED
from fractile.readers.fields.options import LARGEST, Options, bad_file, listed

_STRESS_NAME = re.compile(r"s|sig|σ|.*(stress|sigma|cauchy|sief|sigm).*")
_MATRIX = ["xx", "xy", "xz", UNUSED, "yy", "yz", UNUSED, UNUSED, "zz"]
_TRIAL_ROWS = 2000
_MOST_COMPONENTS = 100


def find_stresses(file: MeshFile, options: Options) -> tuple[Location, dict[str, Values]]:
    """Where the stresses are, and the values of each component."""
    array = None if options.stress_columns else _tensor_array(file.arrays, options)
    if array is None:
        options.refuse("stress_columns", "stress_array")
        return _from_scalars(file, options)
    names.check_unit(f"_{array.name}", options)
    values = _load(array, file)
    order = _order(array, values, options, file.reading.format)
    file.reading.stress_source, file.reading.components = [array.name], order
    return array.location, {one: values[:, i] for i, one in enumerate(order) if one != UNUSED}


def _label(array: DataArray) -> str:
    return f"{array.location}:{array.name}"


def _tensor_array(arrays: list[DataArray], options: Options) -> DataArray | None:
    """None if the components are in scalar arrays of their own."""
    wide = [one for one in arrays if 3 <= one.width <= _MOST_COMPONENTS]
    if options.stress_array is not None:
        found = [one for one in wide if options.stress_array in (one.name, _label(one))]
        problem = f"{'Several arrays are' if found else 'No array of tensors is'} named so."
    else:
        found = [one for one in wide if _STRESS_NAME.fullmatch(names.plain(one.name))]
        found = [one for one in found if one.width >= 6] or found
        scalars = {names.component_of(one.name) for one in arrays if one.width == 1}
        if scalars >= set(names.PLANE) and all(one.width < 6 for one in found):
            return None
        problem = f"{'Several arrays' if found else 'No array'} could be the stress, by name."
    if len(found) == 1:
        return found[0]
    raise InvalidInputError(
        f"{problem} The choices are {listed([_label(one) for one in wide])}. For stress_columns "
        f"there are {listed([one.name for one in arrays if one.width == 1])}.",
        field="stress_array",
    )


def _from_scalars(file: MeshFile, options: Options) -> tuple[Location, dict[str, Values]]:
    scalars = [one for one in file.arrays if one.width == 1]
    flat = all(block.dimension == 2 for block in file.blocks) and not np.ptp(file.points[:, 2])
    forms = [COMPONENTS, names.PLANE] if flat else [COMPONENTS]
    chosen = names.chosen_columns([one.name for one in scalars], options, forms)
    arrays = {component: scalars[index] for index, component in chosen.items()}
    if len(locations := {one.location for one in arrays.values()}) > 1:
        raise InvalidInputError(
            "Some of these are at points and some in cells. Name one kind.", field="stress_columns"
        )
    for array in arrays.values():
        names.check_unit(f"_{array.name}", options)
    file.reading.stress_source = [one.name for one in arrays.values()]
    file.reading.components = list(arrays)
    return locations.pop(), {one: _load(array, file)[:, 0] for one, array in arrays.items()}


def _load(array: DataArray, file: MeshFile) -> Values:
    values = array.load()
    expected = len(file.points) if array.location == "point" else file.cell_count
    if len(values) != expected:
        raise bad_file(
            f"The array {array.name!r:.60} has {len(values):,} rows for {expected:,} "
            f"{array.location}s."
        )
    return values


def _order(array: DataArray, values: Values, options: Options, form: str) -> list[str]:
    labels = array.component_names
    is_matrix = sum(names.component_of(label) in COMPONENTS for label in labels) == 9
    usable = len(labels) == array.width and not is_matrix
    named = names.recognised(labels, [COMPONENTS]) if usable else None
    if options.component_order is not None:
        given = names.given_order(options.component_order, array.width)
        if named and given != named:
            raise InvalidInputError(
                f"The file names its components {listed(labels)}, which differs. Leave this out.",
                field="component_order",
            )
        return given
    if named:
        return named
    trial = values[:: len(values) // _TRIAL_ROWS + 1].T.astype(float)
    trial = trial[:, (np.abs(trial) < LARGEST).all(axis=0)]
    if array.width == 9 and _agree(trial[[1, 2, 5]], trial[[3, 6, 7]], trial):
        return _MATRIX
    # VTK defines the order of six components. No other format does.
    if form in ("vtu", "vtk") and array.width >= 6 and _is_vtk_order(trial):
        return [*COMPONENTS, *[UNUSED] * (array.width - 6)]
    raise InvalidInputError(
        f"The order of the {array.width} components of {array.name!r:.60} is not certain. The "
        f"choices are {ORDER_CHOICES}.",
        field="component_order",
    )


def _is_vtk_order(trial: Values) -> bool:
    """Values beyond the six must be what VTK's order gives for von Mises or a principal stress."""
    derived = [tensors.von_mises(trial[:6]), *tensors.principal_stresses(trial[:6])]
    return all(any(_agree(extra, one, trial) for one in derived) for extra in trial[6:])


def _agree(first: Values, second: Values, trial: Values) -> bool:
    return bool(np.abs(first - second).max(initial=0) <= 1e-4 * np.abs(trial).max(initial=0))
