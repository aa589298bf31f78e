"""Checks as JUnit XML, which build servers show."""

import re
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

from garboard.boat.assessment import Assessment
from garboard.core.checks import Check
from garboard.core.files import write_text
from garboard.core.results import Result
from garboard.output import text

_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_TOTALS = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


def write_junit(assessment: Assessment, path: Path, strict: bool = False) -> None:
    """One suite a study. A check that was not assessed is skipped, or with `strict` a failure.

    A message holds the actual and required values, the advice, the clause and any unconfirmed
    value. A pass has its figures in `system-out`, and a study's warnings are in its suite's
    `system-err`. Cases that would share a name are numbered, and a character that XML cannot hold
    becomes "?".
    """
    root = ElementTree.Element("testsuites", name=assessment.name)
    results = {name: result for name, result in assessment.results.items() if result.checks}
    # An empty file would show as a pass.
    nothing = Check.not_assessed("Any check", "No study that ran has a check.")
    for name, result in (results or {"garboard": Result(checks=[nothing])}).items():
        suite = ElementTree.SubElement(root, "testsuite", name=name)
        unknown = "error" if name in assessment.broken else "failure" if strict else "skipped"
        seen = Counter[str]()
        for check in result.checks:
            # Some servers keep only one case of each name, and it might be the one that passes.
            title = _NOT_XML.sub("?", check.name)
            while seen[title]:
                seen[title] += 1
                title = f"{title} ({seen[title]})"
            seen[title] = 1
            case = ElementTree.SubElement(suite, "testcase", classname=name, name=title)
            message = _message(check)
            if tag := {"fail": "failure", "not_assessed": unknown}.get(check.status):
                ElementTree.SubElement(case, tag, message=message).text = message
            elif message:
                ElementTree.SubElement(case, "system-out").text = message
        if result.warnings:
            ElementTree.SubElement(suite, "system-err").text = "\n".join(result.warnings)
    for element in [root, *root]:
        for total, tag in _TOTALS.items():
            element.set(total, str(len(element.findall(f".//{tag}"))))
    ElementTree.indent(root)
    xml = _NOT_XML.sub("?", ElementTree.tostring(root, encoding="unicode"))
    write_text(path, f'<?xml version="1.0" encoding="utf-8"?>\n{xml}\n')


def _message(check: Check) -> str:
    actual, required = text.requirement(check)
    source = f"{check.edition} {check.clause}".strip()
    parts = [
        actual and required and f"{actual}, needs {required}.",
        check.note,
        check.advice if check.status != "pass" else "",
        source and f"({source})",
        f"Unconfirmed: {'; '.join(check.unconfirmed)}." if check.unconfirmed else "",
    ]
    return " ".join(filter(None, parts))
