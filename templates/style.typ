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

#let note(body) = block(above: 0.7em, below: 0.9em, text(size: 8pt, fill: muted, body))

// `page-label` takes the page's number and the number of pages.
#let setup(title: "", name: none, number: none, language: "en", date: (), page-label: none, body) = {
  set document(title: title, date: datetime(year: date.at(0), month: date.at(1), day: date.at(2)))
  set text(font: fonts, size: 9.5pt, lang: language, fill: ink, hyphenate: false, ligatures: false)
  set text(size: 9pt) if language == "ja"
  show math.equation: set text(font: ("New Computer Modern Math", ..fonts))
  set par(leading: 0.55em, spacing: 0.9em)
  set page(
    paper: "a4",
    margin: (x: 17mm, top: 22mm, bottom: 19mm),
    header: {
      set text(size: 8pt, fill: muted)
      block(width: 100%, stroke: (bottom: hairline), inset: (bottom: 3pt), grid(
        columns: (1fr, 45mm), align: (left + bottom, right + bottom), name, number,
      ))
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
#let data(columns, aligns, header, header-rows: 1, ..cells) = {
  set text(size: 8.3pt)
  set par(leading: 0.45em)
  set table.cell(breakable: false)
  block(above: 0.6em, below: 0.9em, table(
    columns: columns,
    align: aligns.clusters().map(side => (l: left, r: right, c: center).at(side)),
    inset: (x: 3pt, y: 3pt),
    stroke: (bottom: hairline),
    fill: (_, row) => if row < header-rows { shade },
    table.header(table.hline(stroke: 0.6pt + ink), ..header, table.hline(stroke: 0.5pt + ink)),
    ..cells,
  ))
}

// Names and values.
#let facts(width: 38mm, ..cells) = {
  set text(size: 8.8pt)
  set par(leading: 0.5em)
  grid(
    columns: (width, 1fr), row-gutter: 5pt, column-gutter: 6pt,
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
