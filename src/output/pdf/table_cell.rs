//! The contents of the cells of plain tables, each set once.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use typst::World;
use typst::diag::SourceResult;
use typst::engine::Engine;
use typst::foundations::{Content, ContextElem, StyleChain};
use typst::introspection::{Locator, SplitLocator};
use typst::layout::{Abs, Alignment, Axes, Frame, FrameItem, Region, Size};
use typst::model::{HeadingElem, LinkElem, RefElem};
use typst::text::{Glyph, TextElem};
use typst::utils::hash128;

/// By a hash of all that a frame depends on. Typst's own memory tells like cells apart by their places in the source.
static KNOWN: LazyLock<Mutex<HashMap<u128, (Content, Frame)>>> = LazyLock::new(Mutex::default);

fn known() -> MutexGuard<'static, HashMap<u128, (Content, Frame)>> {
    KNOWN.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn forget() {
    *known() = HashMap::new();
}

/// Whether it looks the same anywhere in a document, and nothing else refers to it.
fn stands_alone(body: &Content) -> bool {
    let mut refers = |part: Content| {
        let is_tied = part.is::<LinkElem>()
            || part.is::<RefElem>()
            || part.is::<ContextElem>()
            || part.is::<HeadingElem>();
        if is_tied || part.label().is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    body.traverse(&mut refers).is_continue()
}

pub struct Setter<'s, 'e> {
    engine: &'s mut Engine<'e>,
    locator: SplitLocator<'s>,
    styles: StyleChain<'s>,
    /// A hash of the styles and the fonts.
    look: u128,
    digits: HashMap<char, Frame>,
}

impl<'s, 'e> Setter<'s, 'e> {
    pub fn new(engine: &'s mut Engine<'e>, locator: Locator<'s>, styles: StyleChain<'s>) -> Self {
        let look = hash128(&(styles, engine.world.book()));
        Self { engine, locator: locator.split(), styles, look, digits: HashMap::new() }
    }

    /// No wider than it needs to be. Its lines break at `width`.
    pub fn set(&mut self, body: &Content, align: Alignment, width: Abs) -> SourceResult<Frame> {
        if let Some(number) = self.number(body)?.filter(|frame| width.fits(frame.width())) {
            return Ok(number);
        }
        let key = hash128(&(self.look, format!("{body:?}"), align, width));
        if let Some((_, frame)) = known().get(&key).filter(|(other, _)| other == body) {
            return Ok(frame.clone());
        }
        let (aligned, region) =
            (body.clone().aligned(align), Region::new(Size::new(width, Abs::inf()), Axes::splat(false)));
        if !stands_alone(body) {
            return typst_layout::layout_frame(
                self.engine,
                &aligned,
                self.locator.next(&body.span()),
                self.styles,
                region,
            );
        }
        let mut frame =
            typst_layout::layout_frame(self.engine, &aligned, Locator::root(), self.styles, region)?;
        remove_tags(&mut frame);
        known().insert(key, (body.clone(), frame.clone()));
        Ok(frame)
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
