// The layout of every document. typeset.py gives the content, as JSON.
#let doc = json(bytes(sys.inputs.content))
#let (navy, grey, rule) = (rgb("#14578c"), rgb("#5a6875"), rgb("#c9d1d9"))
#let status-colours = (
  "pass": rgb("#1f6b48"), "FAIL": rgb("#b3332f"), "not assessed": rgb("#8a5a00"),
)

#set document(title: doc.boat + ": " + doc.title)
#set text(font: "DejaVu Sans", size: 8.5pt, lang: "en")
#set par(leading: 0.6em, spacing: 0.9em)
#set page(
  paper: doc.paper,
  margin: (x: 18mm, top: 18mm, bottom: 20mm),
  footer: context {
    set text(size: 7pt, fill: grey)
    line(length: 100%, stroke: 0.4pt + rule)
    grid(
      columns: (1fr, auto), gutter: 6mm,
      [#doc.boat: #doc.title. #doc.about.slice(1, 3).map(pair => pair.join(": ")).join(". ").],
      [Page #counter(page).display() of #counter(page).final().first()],
    )
  },
)
#set heading(numbering: if doc.has_contents { "1.1" })
#show heading: set text(fill: navy)
#show heading: set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 1): set text(size: 12.5pt)
#show heading.where(level: 2): set text(size: 10pt)
#show heading.where(level: 3): it => block(sticky: true, text(size: 9pt, it.body))
#set table(
  inset: (x: 3.5pt, y: 3pt),
  stroke: (x, y) => (bottom: if y == 0 { 0.7pt + navy } else { 0.3pt + rule }),
)
#set table.cell(breakable: false)

#let small(words) = text(size: 6.8pt, fill: grey, words)
#let reason(words) = text(fill: grey, words)
#let status(word) = if word in status-colours {
  text(fill: status-colours.at(word), weight: "bold", word)
} else { word }
#let header(headings) = table.header(
  ..headings.map(words => table.cell(align: bottom, strong(words))),
)
#let callout(body, fill: rgb("#fdf4e0"), edge: rgb("#d99a1e")) = block(
  width: 100%, inset: 6pt, fill: fill, stroke: (left: 2pt + edge), body,
)
#let caution(words) = callout(fill: rgb("#fbe9e7"), edge: status-colours.FAIL)[*Caution.* #words]

#let data-table(data, small-type: false) = {
  if data.title != "" { block(sticky: true, above: 1.2em, below: 0.5em, strong(data.title)) }
  for (number, part) in data.blocks.enumerate(start: 1) {
    set text(size: if small-type { 6.3pt } else { 7pt })
    let count = part.headings.len()
    let cells = part.cells.map(status)
    for index in part.gaps { cells.at(index) = reason(part.cells.at(index)) }
    // A short table is not split between pages, and a note stays with its table.
    block(
      breakable: cells.len() > 14 * count,
      sticky: data.note != "" and number == data.blocks.len() and cells.len() <= 14 * count,
      table(
        columns: if part.is_form { (2fr,) + (1fr,) * (count - 1) } else if part.shares == () {
          count
        } else { part.shares.map(share => share * 1fr) },
        align: part.numeric.map(is-figure => if is-figure { right } else { left }),
        ..if part.is_form { (stroke: 0.3pt + grey, rows: (auto, 7mm)) },
        ..if small-type { (inset: 2pt) },
        header(part.headings),
        ..cells,
      ),
    )
  }
  if data.note != "" { block(above: 0.5em, small(data.note)) }
}

#let check-table(checks) = {
  set text(size: 7.3pt)
  block(breakable: checks.len() > 3, table(
    columns: (15mm, 1.15fr, 20mm, 23mm, 20mm, 1fr),
    align: (left, left, right, right, right, left),
    header(("Result", "Check and clause", "Actual", "Required", "Margin", "Remarks")),
    ..checks.map(check => {
      let remarks = (
        if check.why_none != "" { reason(upper(check.why_none.first()) + check.why_none.slice(1) + ".") },
        if check.note != "" { check.note },
        if check.advice != "" { strong(check.advice) },
        if check.unconfirmed != "" { small("Unconfirmed value " + check.unconfirmed + ".") },
      ).filter(each => each != none).join(" ")
      (
        status(check.status),
        [#check.name #if check.clause != "" [\ #small(check.clause)]],
        if check.why_none == "" { (check.actual, check.required, check.margin, remarks) } else {
          table.cell(colspan: 4, align: left, remarks)
        },
      )
    }).flatten(),
  ))
}

// A plot is drawn at four fifths of its size, which matches its type to the page's.
#let fitted(data, tallest, scale: 0.8) = layout(room => {
  let (wide, tall) = data.size_in.map(inches => inches * scale * 1in)
  let width = calc.min(wide, room.width, tallest * (wide / tall))
  figure(
    image(bytes(data.svg), format: "svg", width: width, alt: data.title),
    caption: small(data.title), numbering: none, gap: 2pt,
  )
})
// One that would shrink until its lettering could not be read has a page of its own, turned.
#let is-wide(data) = data.size_in.at(0) > calc.max(10, 1.2 * data.size_in.at(1))
#let plots(figures) = {
  for data in figures.filter(data => not is-wide(data)) { fitted(data, 215mm) }
  let wide = figures.filter(is-wide)
  if wide.len() > 0 { page(flipped: true, for data in wide { fitted(data, 160mm, scale: 1) }) }
}

#text(size: 11pt, fill: grey, doc.title)
#block(above: 0.7em, text(size: 19pt, weight: "bold", fill: navy, doc.boat))
#table(
  columns: (1fr,) * doc.about.len(), stroke: 0.5pt + navy, inset: 5pt,
  ..doc.about.map(((key, value)) => [#small(key) \ #value]),
  table.cell(colspan: doc.about.len(), {
    small("Input files, with the SHA-256 of each")
    for (name, hash) in doc.inputs [\ #text(size: 6.8pt, name) #h(1fr) #small(hash)]
  }),
)
#block(above: 1.2em, text(size: 8pt, table(
  columns: (auto, auto, 1fr),
  header(("Subject", "Result", "Checks")),
  ..doc.verdicts.map(((subject, result, checks)) => (subject, status(result), checks)).flatten(),
)))
#if doc.lacking.len() > 0 {
  callout[*Incomplete for want of data:* #doc.lacking.join("; "). Each section says what to add.]
}
#if doc.warnings != "" { callout[*#doc.warnings:* see the end of this document.] }
#small(doc.scope)
#if doc.has_contents {
  show outline.entry: set text(size: 8pt)
  show outline.entry: set block(above: 0.55em)
  outline(depth: 2)
}

#for section in doc.sections {
  if section.starts_left_page {
    // The page that this may leave empty says so.
    set page(background: small[This page is blank, so that each condition's two pages face.])
    pagebreak(weak: true, to: "even")
  } else if section.starts_page { pagebreak(weak: true) }
  if section.heading != "" { heading(level: section.level, section.heading) }
  if section.lacks != "" { callout[*Missing.* #section.lacks] }
  if section.caution != "" { caution(section.caution) }
  if section.summary != "" { block(sticky: section.figures.len() + section.tables.len() + section.checks.len() > 0, section.summary) }
  if section.items.len() > 0 {
    (if section.numbered { enum } else { list })(spacing: 0.8em, ..section.items)
  }
  plots(section.figures)
  if section.two_up {
    columns(2, gutter: 4mm, for data in section.tables { data-table(data, small-type: true) })
  } else {
    for data in section.tables { data-table(data) }
  }
  if section.checks.len() > 0 { check-table(section.checks) }
  for note in section.notes { block(small(note)) }
}
