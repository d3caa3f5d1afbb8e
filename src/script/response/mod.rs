//! What a command has to say, and its text in each format.

mod advice;
mod answer;
mod escape;
mod infix;
mod json;
mod smt2;
mod text;

pub use advice::Advice;
pub use answer::{Answer, Culprit};
pub use escape::{escape_controls, on_one_line};
pub use smt2::{list, list_of_lines};

use super::Format;
use std::borrow::Cow;

#[derive(Default)]
pub enum Body {
    #[default]
    Silence,
    /// SMT-LIB text, which no format looks into.
    Plain(Cow<'static, str>),
    Error(String),
    Explanation(Box<Answer>),
    Suggestions(Box<Advice>),
}

/// A body, and what goes with it from the engines' [`Report`](crate::explain::Report).
#[derive(Default)]
pub struct Response {
    pub body: Body,
    pub emitted: Vec<String>,
    pub statistics: Vec<(&'static str, String)>,
    pub gap: Option<String>,
    pub disagreements: Vec<String>,
}

impl Response {
    pub fn plain(text: impl Into<Cow<'static, str>>) -> Self {
        Self::default().saying(text)
    }

    pub fn unsupported() -> Self {
        Self::plain("unsupported")
    }

    pub fn error(message: String) -> Self {
        Self { body: Body::Error(message), ..Self::default() }
    }

    pub fn saying(self, text: impl Into<Cow<'static, str>>) -> Self {
        Self { body: Body::Plain(text.into()), ..self }
    }

    /// Whole lines.
    pub fn render(&self, format: Format) -> String {
        let body = match (&self.body, format) {
            (Body::Silence, _) => return String::new(),
            (_, Format::Json) => return json::line(self),
            (Body::Plain(text), _) => text,
            (Body::Error(message), Format::Smt2) => &*smt2::error(message),
            (Body::Error(message), Format::Text) => &format!("error: {}", on_one_line(message)),
            (Body::Explanation(answer), Format::Smt2) => &smt2::explanation(answer),
            (Body::Explanation(answer), Format::Text) => &text::explanation(answer, self.gap.as_deref()),
            (Body::Suggestions(advice), Format::Smt2) => &advice.smt2(),
            (Body::Suggestions(advice), Format::Text) => &advice.text(self.gap.as_deref()),
        };
        [&smt2::comments(&self.emitted), body, "\n"].concat()
    }
}
