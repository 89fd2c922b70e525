// The look of every document: page, type, tables and marks. Override this file for a house style.

#import "fonts.typ": fonts

#let ink = luma(20)
#let muted = luma(95)
#let accent = rgb("#23405f")
#let alarm = rgb("#a4161a")
#let hairline = 0.35pt + luma(175)
#let shade = luma(236)

// A long word, in the pieces between which a line may break.
#let wrap(..pieces) = pieces.pos().join(box())

// A number that ends in a power of ten. Without the box, a formula would not raise the exponent.
#let raised(base, exponent) = box(base + super(exponent))

#let note(body) = block(above: 0.7em, below: 0.9em, text(size: 8pt, fill: muted, body))

// `page-label` takes the page's number and the number of pages.
#let setup(title: "", name: none, number: none, language: "en", date: (), page-label: none, body) = {
  set document(title: title, date: datetime(year: date.at(0), month: date.at(1), day: date.at(2)))
  set text(font: fonts, size: 9.5pt, lang: language, fill: ink, hyphenate: false, ligatures: false)
  set text(size: 9pt) if language == "ja"
  show math.equation: set text(font: ("New Computer Modern Math", ..fonts))
  // Some Japanese fonts say that these are not to be shifted at all.
  set super(typographic: false, size: 0.72em, baseline: -0.4em)
  set sub(typographic: false, size: 0.72em, baseline: 0.17em)
  set par(leading: 0.55em, spacing: 0.9em)
  set page(
    paper: "a4",
    margin: (x: 17mm, top: 22mm, bottom: 19mm),
    header: {
      set text(size: 8pt, fill: muted)
      // A `move` by nothing has the program lay it out only once.
      move(block(width: 100%, stroke: (bottom: hairline), inset: (bottom: 3pt), grid(
        columns: (1fr, 45mm), align: (left + bottom, right + bottom), name, number,
      )))
    },
    footer: align(right, text(size: 8pt, fill: muted, context page-label(
      str(here().page()), str(counter(page).final().first()),
    ))),
  )
  set heading(numbering: "1.1")
  show heading: set text(fill: accent)
  show heading.where(level: 1): set text(size: 14pt)
  show heading.where(level: 2): set text(size: 11.5pt)
  show heading: set block(above: 1.5em, below: 0.8em)
  body
}

// A heading inside a section, which stays with what follows it.
#let caption(body) = block(above: 1.15em, below: 0.55em, sticky: true, text(weight: "bold", fill: accent, body))

// A table whose header repeats on each page. `aligns` has `l`, `r` or `c` for each column.
// A `whole` table moves to the next page rather than break.
#let data(columns, aligns, header, header-rows: 1, whole: false, ..cells) = {
  set text(size: 8.3pt)
  set par(leading: 0.45em)
  set table.cell(breakable: false)
  block(above: 0.6em, below: 0.9em, breakable: not whole, table(
    columns: columns,
    align: aligns.clusters().map(side => (l: left, r: right, c: center).at(side)),
    inset: range(aligns.len()).map(at => {
      // Text needs room from a number that ends just before it.
      (left: if aligns.slice(calc.max(at - 1, 0), at + 1) == "rl" { 9pt } else { 3pt }, right: 3pt, y: 2.8pt)
    }),
    stroke: (x: none, y: hairline),
    fill: (_, row) => if row < header-rows { shade },
    table.header(table.hline(stroke: 0.6pt + ink), ..header, table.hline(stroke: 0.5pt + ink)),
    ..cells,
  ))
}

// A short table of one-line entries, given column by column. It costs a paragraph for each column rather
// than for each cell, which counts in a report of thousands of sheets.
#let line-pitch = 11pt
#let listing(columns, aligns, header, ..entries) = block(breakable: false, above: 0.6em, below: 0.9em, {
  set text(size: 8.3pt, top-edge: 8pt, bottom-edge: -3pt)
  set par(leading: 0pt)
  let height = line-pitch * (entries.pos().first().len() + 1)
  let rule(y) = (curve.move((0%, y)), curve.line((100%, y)))
  place(rect(width: 100%, height: line-pitch, fill: shade, stroke: (top: 0.6pt + ink, bottom: 0.5pt + ink)))
  place(curve(stroke: hairline, ..range(2, entries.pos().first().len() + 2).map(row => rule(row * line-pitch)).flatten()))
  grid(
    columns: columns, rows: height, inset: (x: 3pt),
    align: aligns.clusters().map(side => (l: left, r: right).at(side)),
    ..header.zip(entries.pos()).map(((title, column)) => (title, ..column).join("\n")),
  )
})

// Names and values.
#let facts(width: 38mm, ..cells) = {
  set text(size: 8.8pt)
  set par(leading: 0.5em)
  grid(
    columns: (width, 1fr), align: top, row-gutter: 5pt, column-gutter: 6pt,
    ..cells.pos().chunks(2).map(((name, value)) => (text(fill: muted, name), value)).flatten(),
  )
}

// A failure is reversed out, so that it also stands out in black and white.
#let verdict(passes, word) = if passes { word } else {
  box(fill: alarm, inset: (x: 3pt), outset: (y: 2pt), text(fill: white, weight: "bold", word))
}

#let banner(passes, body) = block(
  width: 100%, inset: 9pt, breakable: false,
  stroke: if passes { 0.8pt + accent } else { 1.8pt + alarm },
  text(size: 12pt, weight: "bold", fill: if passes { accent } else { alarm }, body),
)

// The figures that a reader looks for first: pairs of a name and a value.
#let headline(..cells) = block(above: 0.8em, below: 0.8em, breakable: false, grid(
  columns: (1fr,) * int(cells.pos().len() / 2), fill: shade, inset: 5pt, align: center,
  ..cells.pos().chunks(2).map(((name, value)) => {
    text(size: 8pt, fill: muted, name)
    linebreak()
    text(size: 11pt, weight: "bold", value)
  }),
))

#let signature-boxes(..roles) = table(
  columns: (1fr,) * roles.pos().len(), rows: (auto, 26mm), stroke: 0.5pt + ink, align: center, inset: 5pt,
  ..roles.pos().map(role => table.cell(fill: shade, role)),
)
