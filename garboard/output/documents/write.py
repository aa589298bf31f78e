"""From a boat to a document's PDF file."""

import datetime
from collections.abc import Callable
from pathlib import Path
from typing import Literal, NamedTuple

from garboard.boat import registry
from garboard.boat.assessment import Assessment, assess
from garboard.boat.boat import Boat
from garboard.core.files import atomic
from garboard.core.results import Result
from garboard.errors import OutputError
from garboard.output.documents import booklet
from garboard.output.documents.sections import Findings, Section
from garboard.output.documents.summary import summary_sections
from garboard.output.documents.technical_file import technical_file_sections
from garboard.output.documents.typeset import Cover, Paper, typeset
from garboard.output.documents.verdicts import first_page_verdicts, unconfirmed_values

Kind = Literal["summary", "booklet", "technical-file"]


class _Form(NamedTuple):
    title: str
    sections: Callable[[Findings], list[Section]]
    scope: str


_FORMS: dict[Kind, _Form] = {
    "summary": _Form("Design summary", summary_sections, "The figures are predictions."),
    "booklet": _Form(
        "Stability booklet",
        booklet.booklet_sections,
        "It covers loading and stability, and not structure or performance.",
    ),
    "technical-file": _Form(
        "Technical file",
        technical_file_sections,
        "It holds the design calculations, to which the builder adds the rest.",
    ),
}


def assess_for(boat: Boat, kind: Kind) -> Assessment:
    """Run the studies that this kind of document draws on: for all but the booklet, every one
    but the variants, which are other boats.
    """
    others = [
        name
        for name, study in registry.all_studies().items()
        if name not in booklet.ALSO_STUDIES and study.order not in booklet.STABILITY_ORDER
    ]
    return assess(boat, without=others if kind == "booklet" else ["variants"])


def document_pdf(
    boat: Boat, assessment: Assessment, kind: Kind, paper: Paper | None = None
) -> bytes:
    """The document, from the results of `assess_for`. The paper follows the display units."""
    spec, form, found = boat.spec, _FORMS[kind], Findings(boat, assessment)
    cover = Cover(
        title=form.title,
        boat=boat.name,
        about={
            "Designer": spec.designer or "not given",
            "Revision": "not given" if spec.revision is None else str(spec.revision),
            "Date": datetime.date.today().isoformat(),
            "Made with": f"Garboard {assessment.version}",
        },
        inputs=assessment.inputs,
        verdicts=first_page_verdicts(assessment, found.plate_category),
        scope=f"This document is design guidance, and not an approval. {form.scope}",
        warnings=len(assessment.warnings),
        unconfirmed=unconfirmed_values(assessment),
        has_contents=kind != "summary",
    )
    units = Result(display_units=spec.display_units, own_names=boat.own_names)
    paper = paper or ("letter" if spec.display_units == "us" else "a4")
    return typeset(cover, form.sections(found), paper, units)


def write_document(boat: Boat, kind: Kind, path: Path, paper: Paper | None = None) -> Assessment:
    """Run the studies, and write the document. A failure leaves an earlier file whole."""
    if path.suffix.lower() != ".pdf":
        raise OutputError(f"{path}: a document is a PDF. Give a name that ends in .pdf.")
    assessment = assess_for(boat, kind)
    content = document_pdf(boat, assessment, kind, paper)
    with atomic(path) as scratch:
        scratch.write_bytes(content)
    return assessment
