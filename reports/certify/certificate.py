"""The sections that make a certification's report a certificate: its method, and a place to sign."""

from ...validators.certify.result import Certification
from ..document import Blanks, Bullets, Section


def method_section(result: Certification) -> Section:
    steps = _steps_against_baselines(result) if result.reach else _STEPS_ALONE
    datum = (
        "Coordinates on another datum were first shifted by the operations that are listed below."
        if result.operations
        else "No datum shift was applied."
    )
    return Section("Method", [Bullets([*steps, datum])])


def signature_section(result: Certification) -> Section:
    statement = (
        f"The verdict of this check is {result.verdict.upper()}. It holds for the inputs whose checksums are "
        "given above, within the scope and tolerances stated, and not for what is listed as not checked. "
        "It claims compliance with no standard, and is no opinion on the law."
    )
    checking = (
        "To check it, run “boundaryqa verify report.json” in the report's folder. That must pass, and print "
        "the checksum of report.json that is given above."
    )
    blanks = Blanks(("Name", "Office", "Place and date", "Signature"))
    return Section("Signature", [statement, checking, blanks])


_STEPS_ALONE = (
    "The list was checked on its own, for impossible values, repeated points and faults in the shape of its "
    "lines. It was compared with no baselines.",
)


def _steps_against_baselines(result: Certification) -> list[str]:
    steps = [
        "The true line was computed from every feature of the baselines, with geodesic distances on the "
        "ellipsoid (Karney, Algorithms for geodesics). No map projection enters the result.",
        "A point's offset is its shortest distance to the true line. It passes if that is within its "
        "allowance: the tolerance, plus half a unit of the last printed place, taken across the line.",
    ]
    if result.legs:
        steps.append("A leg passes if its greatest offset, anywhere along it, is within its allowance.")
    if result.second_opinions and result.second_opinions.sample:
        steps.append(
            "Independent methods and a 40-digit reference solved a sample of the true line's vertices again. "
            "Where they disagree by more than their stated accuracy, the result cannot pass."
        )
    return steps
