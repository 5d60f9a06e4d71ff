// Sets the data of maut_app/report/pdf_layout.py. Its strings are only ever shown, never evaluated.
#let report = json(bytes(sys.inputs.report))
#let colour = report.colours.pairs().map(((name, value)) => (name, rgb(value))).to-dict()
#let length = report.lengths.pairs().map(((name, value)) => (name, value * 1pt)).to-dict()

// The type scale is in em, so that a crowded first page can shrink as a whole.
#let body-size = 9.5pt
#let gap = 1.35em
#let hairline = 0.5pt + colour.border
#let bold = text.with(weight: 600)
#let small = text.with(size: 0.85em, fill: colour.muted)
#let eyebrow(body, fill: colour.muted) = bold(size: 0.8em, tracking: 0.06em, fill: fill, upper(body))

#set document(title: report.title, description: report.provenance)
// Contextual alternates would turn a typed "->" into an arrow.
#set text(font: report.typeface, size: body-size, fill: colour.ink, features: (calt: 0))
#set text(lang: report.language.split("-").first(), region: report.language.split("-").at(1, default: none))
#set par(leading: 0.68em, spacing: 1.25em)
#set list(marker: text(fill: colour.accent, "•"), body-indent: 0.6em, spacing: 0.85em)
#set page(
  paper: "a4",
  margin: (x: (210mm - length.width) / 2, top: length.top, bottom: 297mm - length.top - length.height),
  footer: context {
    set text(size: 7pt, fill: colour.muted)
    let total = str(counter(page).final().first())
    grid(
      columns: (auto, 1fr, auto),
      align: (left, center, right),
      stroke: (top: hairline),
      inset: (top: 7pt),
      report.product,
      text(size: 6.5pt, report.stamp),
      report.words.page.replace("{page}", str(here().page())).replace("{pages}", total),
    )
  },
)

#show heading: set text(weight: 600)
#show heading.where(level: 1): set text(size: 16pt)
#show heading.where(level: 1): set block(above: 30pt, below: 13pt)
#show heading.where(level: 2): set text(size: 12pt, fill: colour.accent)
#show heading.where(level: 2): set block(above: 22pt, below: 10pt)
#show heading.where(level: 3): set text(size: body-size)
#show heading.where(level: 3): set block(above: 17pt, below: 8pt)

// A word too long for a column may break anywhere.
#let breaking(body) = {
  show regex("\S{24,}"): word => word.text.clusters().map(box).join()
  body
}

#let masthead = block(below: 1.5em, grid(
  columns: (1fr, auto),
  column-gutter: length.gutter,
  breaking(stack(spacing: 0.75em, bold(size: 1.15em, fill: colour.muted, report.title), small(report.byline))),
  if report.logo != none { image(bytes(report.logo.png), format: "png", width: report.logo.width * 1pt, alt: report.words.logo) },
))

#let headline(it) = block(width: 100%, fill: colour.tint, radius: 4pt, inset: 1.5em, spacing: gap, {
  block(below: 0.95em, eyebrow(it.label, fill: colour.accent))
  block(above: 0pt, bold(size: if it.text.len() > 40 { 1.5em } else { 2.4em }, fill: colour.accent, it.text))
  let key-figure(each) = {
    let tone = (better: colour.good, worse: colour.caution, same: colour.muted).at(each.trend)
    let change = if each.against_today != "" { (bold(fill: tone, each.against_today),) }
    stack(spacing: 0.75em, small(each.label), bold(size: 1.45em, each.amount), ..change)
  }
  if it.figures.len() > 0 {
    let columns = (1fr,) * calc.min(it.figures.len(), 3)
    block(above: 1.7em, grid(columns: columns, gutter: 1.2em, ..it.figures.map(key-figure)))
  }
})

#let facts(it) = block(spacing: gap, grid(
  columns: (9em, 1fr),
  column-gutter: 1em,
  row-gutter: 1em,
  ..it.items.map(each => (bold(each.label), each.text)).flatten(),
))

#let notice(it) = block(
  width: 100%,
  fill: colour.caution_tint,
  stroke: (left: 2pt + colour.caution),
  inset: (x: 1.1em, y: 0.9em),
  spacing: gap,
  breakable: false,
  {
    set text(size: 0.92em)
    block(below: 0.8em, bold(fill: colour.caution, it.title))
    if it.items.len() == 1 { it.items.first() } else {
      list(marker: text(fill: colour.caution, "•"), spacing: 0.75em, ..it.items)
    }
  },
)

#let listing(it) = {
  if it.title != "" { heading(level: 3, it.title) }
  let cells(number, row) = row.zip(it.numeric).map(((cell, numeric)) => text(
    weight: if number in it.emphasised { 600 } else { 400 },
    number-width: if numeric { "tabular" } else { auto },
    cell,
  ))
  // A cell that spans the first rows, and one that spans the last, keep each group on one page.
  let (count, held) = (it.rows.len(), calc.min(report.least_rows, calc.quo(it.rows.len(), 2)))
  let clamp(number) = if held > 1 and number in (0, count - held) {
    table.cell(rowspan: held, inset: 0pt)[]
  } else if held <= 1 or (held <= number and number < count - held) { table.cell(inset: 0pt)[] } else { () }
  let omission = table.footer(repeat: false, table.cell(
    colspan: it.widths.len() + 1,
    align: left,
    stroke: (bottom: none),
    inset: (x: 0pt, top: 7pt, bottom: 0pt),
    text(fill: colour.muted, it.omission),
  ))
  if count > 0 { block(below: gap, breakable: it.breakable, {
    set text(size: length.table_text)
    set par(leading: 0.55em)
    set table.cell(breakable: false)
    table(
      columns: it.widths.map(width => width * 1fr) + (0pt,),
      align: (x, y) => (if it.numeric.at(x, default: false) { right } else { left }) + (if y == 0 { bottom } else { top }),
      inset: (x: length.cell_padding, y: 4.5pt),
      stroke: (_, y) => (bottom: if y == 0 { 0.7pt + colour.muted } else { hairline }),
      fill: (_, y) => if y - 1 in it.emphasised { colour.tint },
      table.header(..it.headings.map(bold.with(fill: colour.muted)), []),
      ..it.rows.enumerate().map(((number, row)) => (cells(number, row), clamp(number))).flatten(),
      ..if it.omission != "" { (omission,) },
    )
  }) }
}

// Titles, drawings and notes each have a row of the grid, so that neighbours line up.
#let figures(it, size) = for row in it.items.chunks(2) {
  let drawing(each) = image(
    bytes(each.drawings.at(calc.min(size, it.heights.len() - 1))),
    format: "svg",
    width: 100%,
    alt: each.title,
  )
  let side-by-side = grid.with(columns: (1fr,) * calc.min(it.items.len(), 2), column-gutter: length.gutter)
  let notes(each) = pad(top: 0.6em, text(size: 0.9em, each.notes.map(block).sum(default: [])))
  block(above: 1.8em, below: gap, breakable: false, side-by-side(
    row-gutter: 0.5em,
    ..row.enumerate().map(((x, each)) => grid.cell(x: x, y: 0, bold(each.title))),
    ..row.enumerate().map(((x, each)) => grid.cell(x: x, y: 1, drawing(each))),
    ..row.enumerate().filter(((_, each)) => each.notes.len() > 0).map(((x, each)) => grid.cell(x: x, y: 2, notes(each))),
  ))
}

#let signatures(it) = block(width: 100%, stroke: (top: hairline), inset: (top: 1.2em), spacing: 0pt, {
  let rule = 0.6pt + colour.muted
  bold(it.prompt)
  for option in it.options {
    h(1.8em) + box(width: 0.95em, height: 0.95em, baseline: 0.12em, radius: 1pt, stroke: rule) + h(0.5em) + option
  }
  if it.options.len() == 0 { h(1em) + box(width: 1fr, stroke: (bottom: rule)) }
  let blank(name) = v(2.5em) + block(width: 100%, spacing: 0pt, stroke: (top: rule), inset: (top: 0.4em), small(size: 0.75em, name))
  block(above: 1.5em, grid(
    columns: (1fr,) * it.roles.len(),
    column-gutter: length.gutter,
    ..it.roles.map(role => block(spacing: 0pt, eyebrow(role)) + it.fields.map(blank).join()),
  ))
})

// `size` picks among the heights at which a chart was drawn.
#let render(it, size: 0) = breaking(if it.kind == "heading" {
  heading(level: it.level, it.text)
} else if it.kind == "paragraph" {
  if it.aside { block(above: 1em, below: gap, small(it.text)) } else { par(it.text) }
} else if it.kind == "bullets" {
  list(..it.items)
} else if it.kind == "figures" {
  figures(it, size)
} else {
  (headline: headline, facts: facts, notice: notice, listing: listing, signatures: signatures).at(it.kind)(it)
})

// The chart gives way first, then the size of the type. Scaling the whole is the last resort.
#let single-page(section) = page(context {
  let foot = section.blocks.filter(it => it.kind == "signatures").map(render).join()
  let room = length.height - measure(foot, width: length.width).height - 10pt
  let upper-part(text-size, chart-size) = block(width: length.width, spacing: 0pt, {
    set text(size: text-size)
    show heading.where(level: 1): set text(size: 2 * text-size)
    show heading.where(level: 1): set block(above: 0pt, below: 1.7 * text-size)
    masthead
    heading(level: 1, section.title)
    for it in section.blocks.filter(it => it.kind != "signatures") { render(it, size: chart-size) }
  })
  let sizes = calc.max(1, ..section.blocks.map(it => it.at("heights", default: ()).len()))
  let attempts = for text-size in (body-size, 9pt, 8.5pt, 8pt, 7.5pt) {
    range(sizes).rev().map(size => upper-part(text-size, size))
  }
  let fitting = attempts.find(attempt => measure(attempt).height <= room)
  if fitting == none {
    let height = measure(attempts.last()).height
    fitting = scale(room / height * 100%, origin: top + left, reflow: true, block(height: height, attempts.last()))
  }
  fitting
  place(bottom, foot)
})

// An introduction stays with what it introduces.
#let flowing(section) = {
  heading(level: 1, section.title)
  for (number, it) in section.blocks.enumerate() {
    let opens = number == 0 or section.blocks.at(number - 1).kind == "heading"
    if it.kind == "paragraph" and opens and number + 1 < section.blocks.len() {
      block(sticky: true, render(it))
    } else if it.kind == "pageend" { pagebreak(weak: true) } else { render(it) }
  }
}

#if report.sections.len() == 0 or not report.sections.first().one_page { masthead }
#for section in report.sections { if section.one_page { single-page(section) } else { flowing(section) } }
