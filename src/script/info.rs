//! What a script can ask about whysat and about itself: `get-info` and `get-assertions`.

use super::checks::Check;
use super::embedded;
use super::response::{Response, list, list_of_lines};
use super::session::Session;
use crate::explain::{Reason, Verdict};
use crate::fault::Checked;
use crate::logic::quote_symbol;
use crate::syntax::{Kind, Sexp, number_kind};

impl Session<'_> {
    pub(super) fn get_info(&self, command: Sexp) -> Checked<Response> {
        let [_, keyword] = command.expect_form("(get-info KEYWORD)")?;
        let keyword = keyword.expect_kind(Kind::Keyword, "a keyword")?;
        let value = match keyword {
            ":name" => "\"whysat\"",
            ":version" => concat!('"', env!("CARGO_PKG_VERSION"), '"'),
            ":authors" => "\"The whysat authors\"",
            ":error-behavior" if self.options.file_name.is_some() => "immediate-exit",
            ":error-behavior" => "continued-execution",
            ":assertion-stack-levels" => &self.stack.depth().to_string(),
            ":rlimit" => &self.ticks.to_string(),
            ":reason-unknown" => match self.check.verdict() {
                Some(Verdict::Unknown(Reason::Timeout)) => "timeout",
                Some(Verdict::Unknown(Reason::Memory)) => "memout",
                Some(Verdict::Unknown(Reason::Interrupted)) => "interrupted",
                // Boogie knows these words of Z3's.
                Some(Verdict::Unknown(Reason::Limit)) => "\"max. resource limit exceeded\"",
                Some(Verdict::Unknown(Reason::IncompleteTheory)) => "incomplete",
                // Verifiers ask after every check, and this is what Z3 tells them.
                _ if !matches!(self.check, Check::Never) => "\"\"",
                _ => return Err(self.check.lacks("reason for `unknown`")),
            },
            ":all-statistics" => return Ok(Response::plain(self.all_statistics())),
            _ => return Ok(Response::unsupported()),
        };
        Ok(Response::plain(format!("({keyword} {value})")))
    }

    /// Times are left out, so that a script's responses are the same on every run.
    fn all_statistics(&self) -> String {
        let counts = self.statistics.iter().filter(|(name, _)| !name.ends_with("-ms")).map(|(name, value)| {
            format!(":{name} {}", if number_kind(value).is_some() { value.into() } else { quote_symbol(value) })
        });
        list([format!(":assertions {}", self.stack.assertions().len())].into_iter().chain(counts))
    }

    pub(super) fn get_assertions(&self) -> Checked<Response> {
        let texts =
            self.stack.origins().iter().map(|origin| embedded::read(&origin.text, |term| Ok(term.normalised())));
        Ok(Response::plain(list_of_lines(texts.collect::<Checked<Vec<_>>>()?)))
    }
}
