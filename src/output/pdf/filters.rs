//! The filters and functions that templates may call.

use std::sync::Arc;

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Kwargs;
use minijinja::{AutoEscape, Environment, ErrorKind, UndefinedBehavior, Value};

use super::literal;
use crate::base::figures;
use crate::base::note::{Argument, Note};
use crate::base::wording::{Piece, Wording};
use crate::output::{Setting, numbers};

/// Ends a template that loops for ever.
const FUEL: u64 = 150_000_000;

/// Of any one list, a report shows so many as rows of a table, or as drawings and tables of their own.
const MOST_ROWS: usize = 2_000;
pub const MOST_BLOCKS: usize = 200;

/// A string literal that no line break will be put into.
pub fn as_string(text: &str) -> Value {
    let mut code = String::new();
    literal::string(text, &mut code);
    Value::from_safe_string(code)
}

pub fn environment(setting: &Setting<'_>) -> Environment<'static> {
    let mut environment = Environment::new();
    if let Ok(syntax) =
        SyntaxConfig::builder().trim_blocks(true).lstrip_blocks(true).keep_trailing_newline(true).build()
    {
        environment.set_syntax(syntax);
    }
    environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    environment.set_fuel(Some(FUEL));
    environment.set_auto_escape_callback(|_| AutoEscape::Custom("typst".into()));
    environment.set_formatter(|output, _, value| {
        if value.is_undefined() {
            return Err(ErrorKind::UndefinedError.into());
        }
        let mut code = String::new();
        literal::value(value, &mut code);
        Ok(output.write_str(&code)?)
    });

    let number =
        |format: fn(f64) -> String| move |value: Value| number_or(&value, format, || Ok(as_string("–")));
    environment.add_filter("n", number(|value| figures::significant(value, 4)));
    environment.add_filter("d", number(figures::declared));
    environment.add_filter("ratio", number(figures::utilisation));
    environment.add_filter("metres", number(|mm| figures::declared(mm / 1e3)));
    environment.add_filter("percent", number(|share| figures::trimmed(100.0 * share, 3)));
    environment.add_filter(
        "signed",
        number(
            |value| if value < 0.0 { format!("({})", figures::short(value)) } else { figures::short(value) },
        ),
    );
    environment
        .add_filter("beside", |value: f64, limit: f64| numbers::typeset(&figures::beside(value, limit)));
    environment.add_filter("short", number(figures::short));
    environment.add_filter("factor", number(figures::factor));
    environment.add_filter("string", |value: Value| as_string(&value.to_string()));
    environment.add_filter("e", |value: f64| figures::significant(value, 4));
    environment.add_filter("decimals", |value: f64, decimals: usize| numbers::decimals(value, decimals));
    environment.add_global("most_rows", MOST_ROWS);
    environment.add_global("most_blocks", MOST_BLOCKS);
    environment.add_filter("chained", |lists: Vec<Vec<Value>>| lists.concat());
    environment.add_filter("clipped", literal::clipped);
    // The built-in `join` would escape for HTML.
    environment.add_filter("join", |items: Vec<String>, between: &str| items.join(between));

    let wording = Arc::new(setting.wording.clone().into_owned());
    let for_life = Arc::clone(&wording);
    environment.add_filter("life", move |value: Value, limit: Option<f64>| {
        let format =
            |life| limit.map_or_else(|| figures::significant(life, 4), |limit| figures::beside(life, limit));
        number_or(&value, format, || phrase(&for_life, "common.unlimited", None))
    });
    let for_reserve = Arc::clone(&wording);
    environment.add_filter("reserve", move |value: Value| {
        number_or(
            &value,
            |factor| figures::beside(factor, 1.0),
            || phrase(&for_reserve, "common.unlimited", None),
        )
    });
    let for_rest = Arc::clone(&wording);
    environment.add_function("rest", move |count: usize, shown: usize, key: Option<&str>| -> Evaluated {
        if count <= shown {
            return Ok(Value::from_safe_string(String::new()));
        }
        let said =
            filled(&for_rest, key.unwrap_or("common.rest_in_workbook"), |_| Ok((count - shown).into()))?;
        Ok(Value::from_safe_string(format!("#note({said})")))
    });
    environment
        .add_function("t", move |key: &str, arguments: Kwargs| phrase(&wording, key, Some(&arguments)));
    environment
}

type Evaluated = Result<Value, minijinja::Error>;

fn number_or(value: &Value, format: impl Fn(f64) -> String, otherwise: impl Fn() -> Evaluated) -> Evaluated {
    if value.is_none() {
        return otherwise();
    }
    let number = f64::try_from(value.clone())?;
    if number.is_finite() { Ok(numbers::typeset(&format(number)).into()) } else { otherwise() }
}

/// An entry of the catalogue as Typst code.
fn phrase(wording: &Wording, key: &str, arguments: Option<&Kwargs>) -> Evaluated {
    filled(wording, key, |name| arguments.ok_or_else(|| missing(key))?.get::<Value>(name))
}

/// A note as Typst code, with its subscripts.
pub fn sentence(wording: &Wording, note: &Note) -> Value {
    let argument = |name: &str| match note.argument(name) {
        Some(Argument::Text(text)) => Ok(Value::from(text.as_str())),
        Some(Argument::Note(inner)) => Ok(sentence(wording, inner)),
        None => Ok(Value::from(name)),
    };
    filled(wording, note.key, argument).unwrap_or_else(|_| note.key.into())
}

fn missing(key: &str) -> minijinja::Error {
    minijinja::Error::new(ErrorKind::InvalidOperation, format!("the wording has no entry `{key}`"))
}

fn filled(wording: &Wording, key: &str, argument: impl Fn(&str) -> Evaluated) -> Evaluated {
    let pieces: Vec<Piece<'_>> = wording.pieces(key).ok_or_else(|| missing(key))?.collect();
    if let [Piece::Text(text)] = pieces[..] {
        return Ok(as_string(text));
    }
    let mut code = String::from("[");
    for piece in pieces {
        code.push('#');
        match piece {
            Piece::Text(text) => literal::string(text, &mut code),
            Piece::Subscript(text) | Piece::Exponent(text) => {
                code.push_str(if piece == Piece::Subscript(text) { "sub(" } else { "super(" });
                literal::string(text, &mut code);
                code.push(')');
            }
            Piece::Argument(name) => literal::value(&argument(name)?, &mut code),
        }
    }
    Ok(Value::from_safe_string(code + "]"))
}
