"""The rules by which operations are chosen. Where they leave a choice, the user must make it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...geodesy import Finding, InputError, Severity
from ...geodesy.arrays import Floats
from ...geodesy.crs import Datum
from . import epsg, grids, registry
from .candidates import find_candidates, listing
from .choice import OperationChoice
from .operation import Operation, by_greenwich
from .registry import Entry
from .steps import GridStep, HelmertStep, Step

_NAD27_AND_NAD83 = {"EPSG:6267", "EPSG:6269"}
_NADCON = (1241, 1243)


def choose(
    lat: Floats, lon: Floats, source: Datum, target: Datum, choice: OperationChoice
) -> list[Operation]:
    """The operation for these points; or several, to be shared out by their areas of use."""
    if choice.is_stated:
        stated = _named(source, target, choice) or _own_helmert(source, target, choice)
        if stated := stated or _by_grids(source, target, choice):
            return stated
        raise _mismatch(source, target, choice)
    return default_operations(source, target) or [_unrivalled(lat, lon, source, target, choice.epoch)]


def default_operations(source: Datum, target: Datum) -> list[Operation]:
    start = registry.datum_key(source)
    if {start, registry.datum_key(target)} != _NAD27_AND_NAD83:
        return []
    reason = "NADCON is the default between NAD27 and NAD83"
    return [_by_default(epsg.build(_entry(code), start, ()), reason) for code in _NADCON]


def require_all_used(choice: OperationChoice, operations: Sequence[Operation]) -> None:
    """An option that took no effect is a mistake; so is one's own operation serving two datums."""
    codes = {code for each in operations for code in (each.code or "").split("+")}
    files = {grid.sha256 for each in operations for grid in each.grids}
    own = [each for each in operations if each.code is None]
    unused = [f"--operation EPSG:{code}" for code in choice.codes if f"EPSG:{code}" not in codes]
    unused += [f"--grid-file {grid.name}" for grid in choice.grids if grid.sha256 not in files]
    if choice.helmert and all(each.grids for each in own):
        unused.append("--helmert")
    if math.isfinite(choice.accuracy_m) and not own:
        unused.append("--operation-accuracy")
    if choice.epoch is not None and all(each.epoch is None for each in operations):
        unused.append("--epoch")
    if unused:
        used = " and ".join(map(str, operations))
        raise InputError(
            f"{unused[0]}: would have no effect, as the points are moved by {used}; leave one out"
        )
    if len({each.name for each in own}) < len(own):
        raise InputError(
            "your own --helmert or --grid-file can serve one datum only, and the points are on several; "
            "name an --operation for each of the others"
        )


def _entry(code: int) -> Entry:
    if code not in registry.entries():
        raise InputError(
            f"--operation: EPSG:{code} is not an operation between two datums in PROJ's registry"
        )
    return registry.entries()[code]


def _named(source: Datum, target: Datum, choice: OperationChoice) -> list[Operation]:
    start, end = registry.datum_key(source), registry.datum_key(target)
    paths = list(_paths([_entry(code) for code in choice.codes], start, end))
    shortest = [path for path in paths if len(path) == min(map(len, paths))]
    operations = [epsg.build_path(path, start, choice.grids, choice.epoch, named=True) for path in shortest]
    for operation in operations:
        if operation.obstacle:
            given = "".join(f" ({grids.stated_purpose(grid)})" for grid in choice.grids)
            raise InputError(f"--operation: {operation} {operation.obstacle}{given}")
    return operations


def _paths(entries: Sequence[Entry], start: str | None, end: str | None) -> Iterator[list[Entry]]:
    for entry in entries:
        if (reached := entry.leads_from(start)) is None:
            continue
        if reached == end:
            yield [entry]
        else:
            onward = [each for each in entries if start not in each.datums]
            yield from ([entry, *rest] for rest in _paths(onward, reached, end))


def _own_helmert(source: Datum, target: Datum, choice: OperationChoice) -> list[Operation]:
    if choice.helmert is None:
        return []
    step = HelmertStep(source.ellipsoid, target.ellipsoid, choice.helmert)
    return [_own("Helmert parameters given by the user", step, source, target, choice)]


def _by_grids(source: Datum, target: Datum, choice: OperationChoice) -> list[Operation]:
    """For each of the user's files: the EPSG operation whose grid it is, or else the grid on its own."""
    if not choice.grids:
        return []
    start, end = registry.datum_key(source), registry.datum_key(target)
    direct = [each for each in registry.entries().values() if end and each.leads_from(start) == end]
    built = [epsg.build(each, start, choice.grids, choice.epoch) for each in direct if not each.deprecated]
    known = sorted(built, key=lambda each: (bool(each.obstacle), len(each.steps)))
    operations = []
    for grid in choice.grids:
        if operation := next((each for each in known if grid in each.grids), None):
            # Used alone, one step of a chain would pass for the whole.
            if operation.obstacle:
                raise InputError(
                    f"--grid-file: {grid.name} is a step of {operation}, which {operation.obstacle}"
                )
            operations.append(operation)
        elif step := grids.step_between(grid, source, target):
            name = f"{'Inverse of the' if step.backward else 'The'} user's grid {grid.name}"
            own = _own(name, step, source, target, choice)
            operations.append(replace(own, findings=_direction_findings(step, source, target)))
    return list(dict.fromkeys(operations))


def _direction_findings(step: GridStep, source: Datum, target: Datum) -> tuple[Finding, ...]:
    if step != grids.step_between(step.grid, target, source):
        return ()
    message = (
        f"{step.grid.name} does not tell which way it runs; it was taken to go from {source} to {target}."
    )
    return (Finding("grid-direction", Severity.WARNING, message),)


def _own(name: str, step: Step, source: Datum, target: Datum, choice: OperationChoice) -> Operation:
    return Operation(name, None, by_greenwich(source.crs, [step], target.crs), choice.accuracy_m)


def _mismatch(source: Datum, target: Datum, choice: OperationChoice) -> InputError:
    given = [f"EPSG:{code} is {_entry(code).name}" for code in choice.codes]
    given += map(grids.stated_purpose, choice.grids)
    option = "--operation" if choice.codes else "--grid-file"
    return InputError(f"{option}: nothing given leads from {source} to {target}: {'; '.join(given)}")


def _unrivalled(lat: Floats, lon: Floats, source: Datum, target: Datum, epoch: float | None) -> Operation:
    candidates = find_candidates(lat, lon, source, target, epoch=epoch)
    if not candidates:
        raise InputError(
            f"EPSG has no operation from {source} to {target} whose area of use holds any of the points, "
            f"such as ({lat[0]:.6f}, {lon[0]:.6f}); check their datum and hemisphere, "
            "or give --helmert, --grid-file, or --operation with --outside-area"
        )
    first, *others = (each.operation for each in candidates)
    # A better operation whose grid or epoch is missing is a rival too, or this would be a silent fallback.
    if first.obstacle or any(not each.obstacle or each.accuracy_m < first.accuracy_m for each in others):
        raise InputError(
            f"choose an operation from {source} to {target} with --operation. The candidates are:\n"
            + listing(candidates, lat, lon, source, target)
        )
    return _by_default(first, "it is the only operation at hand for these points")


def _by_default(operation: Operation, reason: str) -> Operation:
    message = f"No operation was named, so {operation} was used: {reason}."
    return replace(
        operation, findings=(*operation.findings, Finding("default-operation", Severity.NOTE, message))
    )
