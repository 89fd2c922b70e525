//! A quicker layout for plain tables, which looks the same as Typst's own.
//!
//! Typst lays out every cell of a table two or three times, each as a small document. That would be most of the
//! cost of a sheet. Here a cell is set once, and like cells share the result. Any other table is left to Typst.

use std::ops::Range;
use std::sync::{Arc, LazyLock};

use typst::diag::SourceResult;
use typst::engine::Engine;
use typst::foundations::{
    Content, NativeElement, NativeRuleMap, Packed, Resolve, Selector, StyleChain, Target,
};
use typst::introspection::Locator;
use typst::layout::grid::resolve::{Cell, CellGrid, Entry, LinePosition};
use typst::layout::{
    Abs, Alignment, BlockElem, FixedAlignment, Fragment, Frame, FrameItem, Point, Regions, Sides, Size,
    Sizing,
};
use typst::model::{TableCell, TableElem};
use typst::syntax::Span;
use typst::visualize::{Geometry, Stroke};

use super::pieces::Setter;

static TYPSTS_OWN: LazyLock<NativeRuleMap> = LazyLock::new(|| {
    let mut rules = NativeRuleMap::new();
    typst_layout::register(&mut rules);
    rules
});

pub fn install(rules: &mut NativeRuleMap) {
    rules.replace::<TableElem>(Target::Paged, |table, engine, styles| {
        if table.grid.as_deref().is_some_and(is_plain) && !restyles_cells(styles) {
            Ok(BlockElem::multi_layouter(table.clone(), lay_out).pack())
        } else {
            as_typst_shows(table, engine, styles)
        }
    });
}

fn as_typst_shows(
    table: &Packed<TableElem>,
    engine: &mut Engine<'_>,
    styles: StyleChain<'_>,
) -> SourceResult<Content> {
    let rule = TYPSTS_OWN.get(Target::Paged, table.pack_ref()).expect("Typst can show a table");
    rule.apply(table.pack_ref(), engine, styles)
}

fn restyles_cells(styles: StyleChain<'_>) -> bool {
    styles
        .recipes()
        .any(|rule| matches!(rule.selector(), Some(Selector::Elem(kind, _)) if *kind == TableCell::ELEM))
}

/// One header, rows that do not break, and lines only across the whole width.
fn is_plain(grid: &CellGrid) -> bool {
    let [header] = &grid.headers[..] else { return false };
    let has_measured_columns = grid.cols.contains(&Sizing::Auto);
    let is_plain_cell = |(index, entry): (usize, &Entry)| {
        let Entry::Cell(cell) = entry else { return !has_measured_columns };
        let stays_in_header = index / grid.cols.len() + cell.rowspan.get() <= header.range.end;
        (cell.rowspan.get() == 1 || stays_in_header)
            && !cell.breakable
            && cell.stroke.left.is_none()
            && cell.stroke.right.is_none()
    };
    let mut lines = grid.hlines.iter().flatten();
    header.range.start == 0
        && header.repeated
        && !grid.has_gutter
        && grid.footer.is_none()
        && grid.rows.iter().all(|row| *row == Sizing::Auto)
        && grid.vlines.iter().all(Vec::is_empty)
        && lines.all(|line| line.start == 0 && line.end.is_none() && line.position == LinePosition::Before)
        && grid.entries.iter().enumerate().all(is_plain_cell)
}

/// A cell with its contents set.
struct Placed<'a> {
    cell: &'a Cell,
    body: &'a Content,
    columns: Range<usize>,
    inset: Sides<Abs>,
    align: Alignment,
    frame: Frame,
}

impl Placed<'_> {
    fn size(&self) -> Size {
        self.frame.size() + self.inset.sum_by_axis()
    }
}

struct Table<'a> {
    grid: &'a CellGrid,
    /// The cells that start in each row.
    rows: Vec<Vec<Placed<'a>>>,
    /// Of each column, and at last the right edge.
    lefts: Vec<Abs>,
    heights: Vec<Abs>,
}

fn lay_out(
    element: &Packed<TableElem>,
    engine: &mut Engine<'_>,
    locator: Locator<'_>,
    styles: StyleChain<'_>,
    mut regions: Regions<'_>,
) -> SourceResult<Fragment> {
    let grid = element.grid.as_deref().expect("a plain table has its grid");
    let Some(table) =
        Table::new(grid, &mut Setter::new(engine, locator.relayout(), styles), styles, regions.size.x)?
    else {
        let shown = as_typst_shows(element, engine, styles)?;
        return typst_layout::layout_fragment(engine, &shown, locator, styles, regions);
    };
    let (header, count) = (grid.headers[0].range.clone(), table.heights.len());
    let (mut frames, mut next) = (Vec::new(), header.end);
    loop {
        let (mut end, mut height) = (next, table.height(header.clone()));
        while end < count && regions.size.y.fits(height + table.heights[end]) {
            (end, height) = (end + 1, height + table.heights[end]);
        }
        let has_nothing = (end == next && next < count) || !regions.size.y.fits(height);
        if has_nothing && regions.may_progress() {
            frames.push(Frame::soft(Size::with_x(table.lefts[grid.cols.len()])));
        } else {
            // What no page has room for overflows.
            let end = if regions.may_break() { end.max(next + 1).min(count) } else { count };
            frames.push(table.draw(&header.clone().chain(next..end).collect::<Vec<_>>(), styles));
            next = end;
            if next == count {
                return Ok(Fragment::frames(frames));
            }
        }
        regions.next();
    }
}

impl<'a> Table<'a> {
    /// `None` where the columns would have to be squeezed.
    fn new(
        grid: &'a CellGrid,
        setter: &mut Setter<'_, '_>,
        styles: StyleChain<'_>,
        width: Abs,
    ) -> SourceResult<Option<Self>> {
        let mut rows = Vec::with_capacity(grid.rows.len());
        for entries in grid.entries.chunks(grid.cols.len()) {
            let mut row = Vec::with_capacity(entries.len());
            for (column, entry) in entries.iter().enumerate() {
                let Entry::Cell(cell) = entry else { continue };
                let Some(own) = cell.body.to_packed::<TableCell>() else { return Ok(None) };
                let inset = own.inset.as_option().and_then(|inset| inset.custom()).unwrap_or_default();
                let inset = inset.map(|side| side.unwrap_or_default().abs.resolve(styles));
                let align = own.align.as_option().and_then(|align| align.custom()).unwrap_or_default();
                let (columns, frame) =
                    (column..column + cell.colspan.get(), setter.set(&own.body, align, width)?);
                row.push(Placed { cell, body: &own.body, columns, inset, align, frame });
            }
            rows.push(row);
        }
        let Some(lefts) = column_edges(grid, &rows, styles, width) else { return Ok(None) };
        for placed in rows.iter_mut().flatten() {
            let room = lefts[placed.columns.end] - lefts[placed.columns.start] - placed.inset.sum_by_axis().x;
            if !room.fits(placed.frame.width()) {
                placed.frame = setter.set(placed.body, placed.align, room)?;
            }
        }
        Ok(Some(Self { grid, heights: row_heights(&rows), rows, lefts }))
    }

    fn height(&self, rows: Range<usize>) -> Abs {
        self.heights[rows].iter().copied().sum()
    }

    /// Some rows, one under the other: first the fills, then the lines, then the text.
    fn draw(&self, rows: &[usize], styles: StyleChain<'_>) -> Frame {
        let mut tops = vec![Abs::zero()];
        rows.iter().for_each(|&row| tops.push(tops[tops.len() - 1] + self.heights[row]));
        let mut frame = Frame::soft(Size::new(self.lefts[self.lefts.len() - 1], tops[rows.len()]));
        let cells = || {
            let of_row =
                |(&row, &top): (&usize, &Abs)| self.rows[row].iter().map(move |placed| (placed, row, top));
            rows.iter().zip(&tops).flat_map(of_row).map(|(placed, row, top)| {
                let (left, right) = (self.lefts[placed.columns.start], self.lefts[placed.columns.end]);
                (
                    placed,
                    Point::new(left, top),
                    Size::new(right - left, self.height(row..row + placed.cell.rowspan.get())),
                )
            })
        };
        for (placed, corner, size) in cells() {
            if let Some(fill) = &placed.cell.fill {
                frame.push(
                    corner,
                    FrameItem::Shape(Geometry::Rect(size).filled(fill.clone()), Span::detached()),
                );
            }
        }
        for (place, &top) in tops.iter().enumerate() {
            self.draw_line(
                &mut frame,
                top,
                place.checked_sub(1).map(|above| rows[above]),
                rows.get(place).copied(),
            );
        }
        for (placed, corner, size) in cells() {
            let side: FixedAlignment = placed.align.fix(styles.resolve(typst::text::TextElem::dir)).x;
            let within =
                Point::new(placed.inset.left + side.position(size.x - placed.size().x), placed.inset.top);
            frame.push_frame(corner + within, placed.frame.clone());
        }
        frame
    }

    /// The line between two rows, of which either is missing at the table's edge.
    fn draw_line(&self, frame: &mut Frame, y: Abs, above: Option<usize>, below: Option<usize>) {
        let declared = |index: Option<usize>| self.grid.hlines.get(index?)?.last();
        let declared = declared(above.map(|row| row + 1)).or(declared(below));
        let stroke_at = |column: usize| -> Option<&Arc<Stroke<Abs>>> {
            let [upper, lower] = [above, below].map(|row| self.grid.parent_cell_position(column, row?));
            if upper == lower {
                return None;
            }
            let side = |at: typst::layout::Axes<usize>| Some(&self.grid.cell(at.x, at.y)?.stroke);
            let own = lower
                .and_then(|at| side(at)?.top.as_ref())
                .or(upper.and_then(|at| side(at)?.bottom.as_ref()));
            declared.map_or(own, |line| line.stroke.as_ref())
        };
        let (strokes, mut column): (Vec<_>, _) = ((0..self.grid.cols.len()).map(stroke_at).collect(), 0);
        for run in strokes.chunk_by(PartialEq::eq) {
            if let Some(stroke) = run[0] {
                let stroke = Stroke::clone(stroke).unwrap_or_default();
                let (left, right) = (self.lefts[column], self.lefts[column + run.len()]);
                let start = Point::new(left - stroke.thickness / 2.0, y);
                let line = Geometry::Line(Point::with_x(right - left + stroke.thickness)).stroked(stroke);
                frame.push(start, FrameItem::Shape(line, Span::detached()));
            }
            column += run.len();
        }
    }
}

fn column_edges(
    grid: &CellGrid,
    rows: &[Vec<Placed<'_>>],
    styles: StyleChain<'_>,
    width: Abs,
) -> Option<Vec<Abs>> {
    let needed = |(column, sizing): (usize, &Sizing)| match sizing {
        Sizing::Auto => rows.iter().map(|row| row[column].size().x).max().unwrap_or_default(),
        Sizing::Rel(length) => length.resolve(styles).relative_to(width),
        Sizing::Fr(_) => Abs::zero(),
    };
    let share = |sizing: &Sizing| if let Sizing::Fr(share) = sizing { share.get() } else { 0.0 };
    let needed: Vec<Abs> = grid.cols.iter().enumerate().map(needed).collect();
    let (spare, shares) = (width - needed.iter().copied().sum(), grid.cols.iter().map(share).sum::<f64>());
    let mut lefts = vec![Abs::zero()];
    for (sizing, needed) in grid.cols.iter().zip(needed) {
        lefts.push(lefts[lefts.len() - 1] + needed + spare * (share(sizing) / shares.max(f64::MIN_POSITIVE)));
    }
    (spare >= Abs::zero() && width.to_raw().is_finite()).then_some(lefts)
}

/// A cell over several rows makes the last of them taller, if it needs more than they have.
fn row_heights(rows: &[Vec<Placed<'_>>]) -> Vec<Abs> {
    let mut heights = vec![Abs::zero(); rows.len()];
    for spans_rows in [false, true] {
        for (first, row) in rows.iter().enumerate() {
            for placed in row.iter().filter(|placed| (placed.cell.rowspan.get() > 1) == spans_rows) {
                let last = first + placed.cell.rowspan.get() - 1;
                let above: Abs = heights[first..last].iter().copied().sum();
                heights[last].set_max(placed.size().y - above);
            }
        }
    }
    heights
}
