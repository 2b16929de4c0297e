// Draws the blocks of blocks.py. All words arrive as data, and none is ever evaluated.
#let report = json(bytes(sys.inputs.report))
#let (ink, muted, rule, alarm) = ("#1b2733", "#52606d", "#d9dfe5", "#9b1c1c").map(rgb)
#let mono = "DejaVu Sans Mono"
#let (side, text-width) = (18mm, 174mm)

#set document(title: "Gait report")
#set text(font: ("Libertinus Serif", mono), size: 10pt, fill: ink, lang: "en", region: "GB")
// Without ligatures, a search for a name finds it in any reader.
#set text(ligatures: false, number-width: "tabular")
#set par(leading: 0.55em, spacing: 0.9em)
#show heading.where(level: 1): it => block(
  width: 100%, above: 1.5em, below: 0.7em, sticky: true,
  inset: (bottom: 4pt), stroke: (bottom: 0.6pt + muted), text(13pt, it.body),
)
#show heading.where(level: 2): set text(11pt)
// A word longer than its line would run off the page. Ids and hashes fit, and stay whole.
#show regex("\\S{28,}"): it => {
  if it.text.contains(regex("^[0-9a-f-]{36,64},?$")) { it } else { it.text.clusters().map(box).join() }
}

#let small(body) = text(8.5pt, fill: muted, body)

#let words(it) = if type(it) == str { it } else {
  let look = (fill: rgb(it.ink), weight: if it.bold { "bold" } else { "regular" })
  let body = if it.code { text(font: mono, 7pt, it.text) } else { text(..look, it.text) }
  if it.fill != none {
    body = box(fill: rgb(it.fill), inset: (x: 3pt), outset: (y: 2.5pt), radius: 2pt, body)
  }
  h(it.indent * 1em) + body + if it.detail != "" { linebreak() + small(it.detail) }
}

#let ruled(it) = block(breakable: not it.whole, {
  set text(9pt)
  set table.cell(breakable: false)
  let kinds = it.columns.clusters()
  table(
    columns: kinds.map(kind => if kind == "w" { 1fr } else { auto }),
    align: kinds.map(kind => if kind == "r" { right } else { left }),
    stroke: (bottom: 0.4pt + rule, rest: none),
    inset: (x: 4pt, y: 3.5pt),
    table.header(..it.head.map(each => text(fill: muted, strong(words(each))))),
    ..it.rows.flatten().map(words),
  )
})

#let figures(it) = block(breakable: false, grid(
  columns: (1fr,) * it.across, column-gutter: 6pt, row-gutter: 4pt,
  ..it.figures.enumerate().map(((x, each)) => (
    grid.cell(x: x, y: 0, align: bottom, text(9pt, strong(each.title))),
    grid.cell(x: x, y: 1, image(bytes(each.svg), format: "svg", width: 100%, alt: each.alt)),
  )).flatten(),
))

#let shaded((value, fill, colour, marked)) = table.cell(
  fill: rgb(fill), text(fill: rgb(colour), if marked { strong(value + " •") } else { value }),
)

#let heatmap(it) = block(breakable: false, below: 1.4em, {
  let (low, fills, high) = it.ramp
  block(below: 2pt, words(it.title))
  set text(9pt)
  table(
    columns: (34mm,) + (1fr,) * it.columns.len(),
    align: (x, y) => (if x == 0 { left } else { center }) + (if y == 0 { bottom } else { horizon }),
    stroke: 1pt + white, inset: (x: 2pt, y: 4pt),
    table.header(small(it.corner), ..it.columns.map(lines => text(8pt, fill: muted, lines.join("\n").trim()))),
    ..it.rows.map(row => (row.label, ..row.cells.map(shaded), ..row.totals)).flatten(),
  )
  let ramp = fills.map(fill => box(fill: rgb(fill), width: 10pt, height: 6pt, stroke: 0.3pt + rule))
  block(above: 4pt, small[#low #ramp.join() #high #h(1em) #it.key])
})

#let headline(it) = grid(
  columns: 2, gutter: 10pt, align: horizon,
  // A partial score is hollow and dashed, as on the page.
  box(
    inset: 9pt, radius: 3pt,
    fill: if it.complete { rgb(it.score.fill) },
    stroke: if not it.complete { (paint: ink, dash: "dashed") },
    text(26pt, ..if it.complete { (fill: rgb(it.score.ink), weight: "bold") }, it.score.text),
  ),
  text(14pt, strong(it.verdict)) + linebreak() + small(it.interval),
)

// The last paragraph stays with the signature, which so never stands alone on a page.
#let interpretation(it) = {
  let paragraphs = it.text.split(regex("\\n\\s*\\n"))
  for (index, each) in paragraphs.enumerate(start: 1) {
    block(below: 1.3em, sticky: index == paragraphs.len() and each.len() < 1500, text(10.5pt, each))
  }
  block(width: 100%, breakable: false, inset: 7pt, stroke: 0.6pt + muted, radius: 2pt, {
    strong(it.signature.first())
    for line in it.signature.slice(1) { linebreak() + small(line) }
  })
}

#let draw = (
  heading: it => heading(level: it.level, text(fill: rgb(it.ink), it.text)),
  paragraph: it => if it.text != "" { par(it.text) },
  hint: it => if it.text != "" { par(small(it.text)) },
  listing: it => (if it.numbered { enum } else { list })(spacing: 0.7em, tight: false, ..it.items),
  notice: it => block(width: 100%, inset: 7pt, fill: rgb("#fdf0ef"), stroke: (left: 2.5pt + alarm), {
    strong(it.title)
    if it.items.len() == 1 { " " + it.items.first() } else { list(..it.items) }
  }),
  facts: it => grid(
    columns: (34mm, 1fr), row-gutter: 0.7em, column-gutter: 6pt,
    ..it.pairs.map(((name, value)) => (text(fill: muted, name), words(value))).flatten(),
  ),
  table: ruled,
  figures: figures,
  heatmap: heatmap,
  headline: headline,
  interpretation: interpretation,
)

#let header = block(width: 100%, inset: (bottom: 5pt), stroke: (bottom: 0.8pt + ink), grid(
  columns: (1fr, auto), column-gutter: 12pt, align: (left, right),
  text(12pt, strong(report.patient)) + linebreak() + text(9pt, report.identity),
  text(9pt, (report.walk, ..report.flags.map(flag => text(fill: alarm, strong(flag)))).join(linebreak())),
))

#let footer = text(8pt, fill: muted, grid(
  columns: (1fr, auto), column-gutter: 12pt,
  (report.disclaimer, report.identifier).join("\n"),
  context counter(page).display((at, last) => [Page #at of #last], both: true),
))

#context {
  // A long name takes more lines, and the text starts beneath it.
  let top = 17mm + measure(header, width: text-width).height
  set page(paper: "a4", margin: (x: side, top: top, bottom: 21mm), header: header, header-ascent: 5mm, footer: footer)
  block(below: 10pt, text(19pt, strong("Gait report")) + h(8pt) + text(11pt, fill: muted, report.clinic))
  if report.substituted != "" { (draw.notice)((title: "Note.", items: (report.substituted,))) }
  for each in report.blocks { draw.at(each.kind)(each) }
}
