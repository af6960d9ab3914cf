"""A gate as JUnit XML: a test case for each check. There are no times, so a run's bytes repeat."""

from xml.etree import ElementTree

from ...validators.gate.result import Gate
from ...validators.result import Verdict
from ..document import printable
from .explanation import explanation, finding_lines

# The only characters that XML forbids and `printable` lets through.
_NONCHARACTERS = {0xFFFE: r"\ufffe", 0xFFFF: r"\uffff"}


def junit_text(result: Gate) -> str:
    failures = sum(check.verdict is not Verdict.PASS for check in result.checks)
    counts = {"tests": str(len(result.checks)), "failures": str(failures), "errors": "0"}
    root = ElementTree.Element("testsuites", counts, name="boundaryqa")
    suite = ElementTree.SubElement(root, "testsuite", counts, name=printable(result.file), skipped="0")
    for check in result.checks:
        names = {"name": printable(check.name), "classname": f"boundaryqa.gate.{printable(check.kind)}"}
        case = ElementTree.SubElement(suite, "testcase", names)
        if check.verdict is Verdict.PASS:
            detail = ElementTree.SubElement(case, "system-out")
        else:
            message = next(iter(finding_lines(check)), printable(check.summary))
            detail = ElementTree.SubElement(case, "failure", type=str(check.verdict), message=message)
        detail.text = explanation(check)
    ElementTree.indent(root)
    body = ElementTree.tostring(root, encoding="unicode").translate(_NONCHARACTERS)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{body}\n'
