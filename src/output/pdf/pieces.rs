//! Pieces that come again and again, each set once: the cells of plain tables, and whatever a template marks.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::ops::ControlFlow;

use comemo::{Tracked, TrackedMut};
use typst::diag::SourceResult;
use typst::engine::{Engine, Route, Sink, Traced};
use typst::foundations::{
    Content, ContextElem, NativeElement, NativeRuleMap, Packed, StyleChain, SymbolElem, Target,
};
use typst::introspection::{Introspector, Locator, SplitLocator};
use typst::layout::{Abs, Alignment, Axes, BlockElem, Frame, FrameItem, MoveElem, Region, Rel, Size};
use typst::model::{HeadingElem, LinkElem, RefElem};
use typst::text::{Glyph, TextElem};
use typst::utils::{LazyHash, Protected, hash128};
use typst::{Library, World};

/// Typst's own memory tells like contents apart by their places in the source and in the document. This goes by `key`.
struct Piece<'a> {
    /// A hash of the other fields, without those places.
    key: u128,
    body: &'a Content,
    align: Option<Alignment>,
    styles: StyleChain<'a>,
    region: Region,
}

impl Hash for Piece<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key.hash(state);
    }
}

impl Piece<'_> {
    fn set_at(&self, engine: &mut Engine<'_>, locator: Locator<'_>) -> SourceResult<Frame> {
        let body = self.align.map_or(self.body.clone(), |align| self.body.clone().aligned(align));
        typst_layout::layout_frame(engine, &body, locator, self.styles, self.region)
    }

    fn set_once(&self, engine: &mut Engine<'_>) -> SourceResult<Frame> {
        let (introspector, sink) =
            (engine.introspector.into_raw(), TrackedMut::reborrow_mut(&mut engine.sink));
        remembered(
            engine.world,
            engine.library,
            introspector,
            engine.traced,
            sink,
            engine.route.track(),
            self,
        )
    }
}

#[comemo::memoize]
fn remembered(
    world: Tracked<dyn World + '_>,
    library: &LazyHash<Library>,
    introspector: Tracked<dyn Introspector + '_>,
    traced: Tracked<Traced>,
    sink: TrackedMut<Sink>,
    route: Tracked<Route>,
    piece: &Piece<'_>,
) -> SourceResult<Frame> {
    let introspector = Protected::from_raw(introspector);
    let mut engine = Engine { library, world, introspector, traced, sink, route: Route::extend(route) };
    let mut frame = piece.set_at(&mut engine, Locator::root())?;
    remove_tags(&mut frame);
    Ok(frame)
}

/// A hash of what it says and how. `None` if it looks otherwise elsewhere in a document, or may be referred to.
fn identity(body: &Content) -> Option<u128> {
    if let Some(own) = body.to_packed::<TextElem>() {
        return Some(hash128(&own.text));
    }
    // Its description has every field. The texts are added all the same, as a wrong figure must never be printed.
    let mut description = format!("{body:?}");
    let is_tied = body.traverse(&mut |part: Content| {
        description.extend(part.to_packed::<TextElem>().map(|own| own.text.as_str()));
        description.extend(part.to_packed::<SymbolElem>().map(|own| own.text.as_str()));
        let refers = part.is::<LinkElem>() || part.is::<RefElem>() || part.is::<ContextElem>();
        if refers || part.is::<HeadingElem>() || part.label().is_some() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    is_tied.is_continue().then(|| hash128(&(body.elem().name(), description)))
}

/// The templates mark a piece by a `move`. It must hold no link or counter.
pub fn install(rules: &mut NativeRuleMap) {
    rules.replace::<MoveElem>(Target::Paged, |moved, _, _| {
        Ok(BlockElem::single_layouter(moved.clone(), set_moved).pack())
    });
}

fn set_moved(
    moved: &Packed<MoveElem>,
    engine: &mut Engine<'_>,
    _: Locator<'_>,
    styles: StyleChain<'_>,
    region: Region,
) -> SourceResult<Frame> {
    let key = hash128(&(styles, &moved.body, region));
    let mut frame = Piece { key, body: &moved.body, align: None, styles, region }.set_once(engine)?;
    let by = Axes::new(moved.dx.resolve(styles), moved.dy.resolve(styles));
    frame.translate_visual(by.zip_map(region.size, Rel::relative_to).to_point());
    Ok(frame)
}

/// Sets the cells of one table.
pub struct Setter<'s, 'e> {
    engine: &'s mut Engine<'e>,
    locator: SplitLocator<'s>,
    styles: StyleChain<'s>,
    /// A hash of the styles.
    look: u128,
    digits: HashMap<char, Frame>,
}

impl<'s, 'e> Setter<'s, 'e> {
    pub fn new(engine: &'s mut Engine<'e>, locator: Locator<'s>, styles: StyleChain<'s>) -> Self {
        Self { engine, locator: locator.split(), styles, look: hash128(&styles), digits: HashMap::new() }
    }

    /// No wider than it needs to be. Its lines break at `width`.
    pub fn set(&mut self, body: &Content, align: Alignment, width: Abs) -> SourceResult<Frame> {
        if let Some(number) = self.number(body)?.filter(|frame| width.fits(frame.width())) {
            return Ok(number);
        }
        let (identity, region) =
            (identity(body), Region::new(Size::new(width, Abs::inf()), Axes::splat(false)));
        let key = hash128(&(self.look, identity, align, width));
        let piece = Piece { key, body, align: Some(align), styles: self.styles, region };
        match identity {
            Some(_) => piece.set_once(self.engine),
            None => piece.set_at(self.engine, self.locator.next(&body.span())),
        }
    }

    /// Few numbers come twice, so each is put together from its digits.
    fn number(&mut self, body: &Content) -> SourceResult<Option<Frame>> {
        let is_number = |text: &str| {
            text.len() > 1 && text.len() < 32 && text.chars().all(|c| c.is_ascii_digit() || ".−".contains(c))
        };
        let Some(text) =
            body.to_packed::<TextElem>().map(|own| &own.text).filter(|text| is_number(text) && *text != "−")
        else {
            return Ok(None);
        };
        for digit in text.chars() {
            if !self.digits.contains_key(&digit) {
                let frame = self.set(&TextElem::packed(digit), Alignment::START, Abs::inf())?;
                self.digits.insert(digit, frame);
            }
        }
        Ok(self.joined_digits(text))
    }

    /// `None` unless each is one glyph of the same font.
    fn joined_digits(&self, text: &str) -> Option<Frame> {
        let run_of = |digit: char| {
            let frame = &self.digits[&digit];
            let [(origin, FrameItem::Text(run))] = frame.items().as_slice() else { return None };
            Some((*origin, frame.height(), run)).filter(|_| run.glyphs.len() == 1)
        };
        let (origin, height, first) = run_of(text.chars().next()?)?;
        let glyph = |(at, digit): (usize, char)| {
            let (.., run) = run_of(digit).filter(|(.., run)| run.font == first.font)?;
            Some(Glyph { range: at as u16..(at + digit.len_utf8()) as u16, ..run.glyphs[0].clone() })
        };
        let mut run = first.clone();
        (run.text, run.glyphs) = (text.into(), text.char_indices().map(glyph).collect::<Option<_>>()?);
        let mut frame = Frame::soft(Size::new(run.width(), height));
        frame.push(origin, FrameItem::Text(run));
        Some(frame)
    }
}

/// A tag marks one place in a document, and a frame may come to stand at many.
fn remove_tags(frame: &mut Frame) {
    frame.retain(|item| {
        if let FrameItem::Group(group) = item {
            remove_tags(&mut group.frame);
        }
        !matches!(item, FrameItem::Tag(_))
    });
}
