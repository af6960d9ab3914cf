"""A gate as a Markdown summary, for a CI page or a pull request."""

import re

from ...validators.gate.result import Gate
from ...validators.result import Verdict
from ..document import printable
from .explanation import finding_lines

_MOST_FINDINGS = 20
# Markup, and what GitHub would turn into a link, a formula or an emoji.
_ACTIVE = re.compile(r"[\\`*_\[\]<>|~&$#!@]|:(?=\S)|(?<=www)\.", re.IGNORECASE)


def markdown_text(result: Gate) -> str:
    lines = [
        f"## {result.verdict.upper()}: {_text(result.file)}",
        "",
        _text(result.headline),
        "",
        "| Check | Kind | Verdict | Outcome |",
        "|---|---|---|---|",
    ]
    for check in result.checks:
        verdict = check.verdict if check.verdict is Verdict.PASS else f"**{check.verdict}**"
        lines.append(f"| {_text(check.name)} | {_text(check.kind)} | {verdict} | {_text(check.summary)} |")
    for check in result.checks:
        if check.verdict is not Verdict.PASS or check.is_excused:
            lines += [
                "",
                f"### {'KNOWN' if check.is_excused else check.verdict.upper()}: {_text(check.name)}",
                "",
            ]
            lines += [f"- {_text(line)}" for line in finding_lines(check, _MOST_FINDINGS)]
    if result.not_checked:
        # As code, since a name that starts a line could start a list or a rule.
        lines += [
            "",
            "### What was not checked",
            "",
            *(f"    {printable(each)}" for each in result.not_checked),
        ]
    return "\n".join(lines) + "\n"


def _text(text: str) -> str:
    return _ACTIVE.sub(r"\\\g<0>", printable(text))
