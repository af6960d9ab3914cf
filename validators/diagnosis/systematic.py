"""Causes that explain the whole list: each is tried on a few points first, and then on all."""

from collections import Counter
from dataclasses import replace

import numpy as np

from ...geodesy.arrays import Floats, Indices
from ..line.rounding import across
from ..line.survey import Survey
from .cause import Cause, Code
from .cells import from_true_line, moved_to
from .chance import BAND, GREATEST_CHANCE, accident
from .constructions import constructions
from .course import Course
from .datums import other_datums
from .hypotheses import Hypothesis

_LEAST_SHARE_FAILING = 0.05
_SAMPLE = 6
_SECTOR_DEG = 30
_MOST_INDEPENDENT = 3


def systematic(course: Course, failing: Indices) -> list[list[Cause]]:
    """For the best hypothesis of each code that fits, a cause for each failing row."""
    survey, every = course.survey, np.arange(len(course.survey.points))
    if len(failing) < _LEAST_SHARE_FAILING * len(every):
        return []
    worst = failing[np.argmax(survey.feet.offset[failing])]
    sample = np.union1d(np.linspace(0, len(every) - 1, _SAMPLE).astype(np.intp), [worst])
    rivals: Counter[Code] = Counter()
    hopeful = []
    for hypothesis in (*constructions(survey), *other_datums(course)):
        misses = hypothesis.misses(sample)
        rivals[hypothesis.code] += bool(misses.offset.max() < BAND * survey.feet.offset[worst])
        if (misses.offset <= survey.radius[sample]).all():
            hopeful.append((_typical(misses.offset), hypothesis))

    found: dict[Code, list[Cause]] = {}
    # Hypotheses that the sample cannot tell apart keep their order, which puts the plainest first.
    for _, hypothesis in sorted(hopeful, key=lambda each: round(each[0], 3)):
        if hypothesis.code in found:
            continue
        misses = hypothesis.misses(every)
        rounding = across(survey.rounding.granted, misses.normal)
        if (misses.offset <= survey.tolerance + rounding).all():
            chance = _chance(survey, failing, misses.offset, rounding, rivals[hypothesis.code])
            if chance <= GREATEST_CHANCE:
                found[hypothesis.code] = _causes(survey, failing, hypothesis, chance)
    return list(found.values())


def _chance(survey: Survey, failing: Indices, miss: Floats, rounding: Floats, rivals: int) -> float:
    """Neighbouring points err alike, so a list counts once for each direction that its line faces.
    Their rounding is their own, and averages out."""
    sectors = (survey.feet.normal[failing] - survey.feet.normal[failing[0]] + _SECTOR_DEG / 2) % 180
    independent = min(len(np.unique(sectors // _SECTOR_DEG)), _MOST_INDEPENDENT)
    lengths = np.maximum(miss - rounding, 0), rounding / np.sqrt(len(failing)), survey.feet.offset
    sizes = (np.array(_typical(each[failing])) for each in lengths)
    return max(rivals, 1) * float(accident(1, *sizes)) ** independent


def _typical(lengths: Floats) -> float:
    return float(np.sqrt(np.mean(lengths**2)))


def _causes(survey: Survey, failing: Indices, hypothesis: Hypothesis, chance: float) -> list[Cause]:
    points, rows, words = survey.points, failing.tolist(), f"The list {hypothesis.words}."
    if hypothesis.undo:
        mended = np.array(hypothesis.undo(points.lat[failing], points.lon[failing]))
        causes = moved_to(points, rows, mended, hypothesis.code, words, chance, reconstructed=False)
    else:
        causes = from_true_line(survey, rows, hypothesis.code, words, chance)
    return [replace(cause, whole_list=True) for cause in causes]
