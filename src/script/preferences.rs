//! `set-option` and `get-option`.

use super::Options;
use super::output::Channel;
use super::response::Response;
use super::session::Session;
use super::tuning::{tune, z3_option};
use crate::fault::Checked;
use crate::syntax::{Attribute, Kind, Sexp};
use crate::util::IndexMap;

/// Each option that whysat knows, and its first value. Most are only remembered: no query needs
/// its `:produce-` option, nothing is random or verbose, and a diagnostic on stdout would get
/// between a client and its response.
const OPTIONS: &[(&str, &str)] = &[
    (":diagnostic-output-channel", "\"stderr\""),
    (":global-declarations", "false"),
    (":interactive-mode", "false"),
    (":print-success", "false"),
    (":produce-abducts", "false"),
    (":produce-assertions", "false"),
    (":produce-assignments", "false"),
    (":produce-models", "false"),
    (":produce-proofs", "false"),
    (":produce-unsat-assumptions", "false"),
    (":produce-unsat-cores", "false"),
    (":random-seed", "0"),
    (":regular-output-channel", "\"stdout\""),
    (":reproducible-resource-limit", "0"),
    (":verbosity", "0"),
];

/// Z3's option that turns `:print-success` on.
const COMPLIANT: &str = "smtlib2_compliant";

/// The options that the script has set.
#[derive(Default)]
pub struct Preferences {
    pub print_success: bool,
    pub channel: Channel,
    values: IndexMap<String, String>,
}

impl Preferences {
    pub fn new(options: &Options) -> Self {
        let given = options.z3_options.iter().filter_map(|(key, value)| Some((z3_option(key)?, value.clone())));
        let values: IndexMap<String, String> = given.collect();
        let print_success = values.get(COMPLIANT).is_some_and(|value| value == "true");
        Self { print_success, values, ..Self::default() }
    }
}

fn known_option(keyword: Sexp) -> Option<(&'static str, &'static str)> {
    OPTIONS.iter().copied().find(|(name, _)| keyword.is(name))
}

impl Session<'_> {
    pub(super) fn set_option(&mut self, option: Attribute) -> Checked<Response> {
        let Some((name, _)) = known_option(option.keyword) else { return self.set_z3_option(option) };
        let value = option.value()?;
        match name {
            ":print-success" => self.preferences.print_success = value.expect_bool()?,
            ":global-declarations" => self.stack.global_declarations = value.expect_bool()?,
            ":regular-output-channel" | ":diagnostic-output-channel" => {
                let channel = match value.expect_kind(Kind::String, "a string")? {
                    "\"stdout\"" => Channel::Stdout,
                    "\"stderr\"" => Channel::Stderr,
                    _ => return Ok(Response::unsupported()),
                };
                if name == ":regular-output-channel" {
                    self.preferences.channel = channel;
                }
            }
            ":random-seed" | ":verbosity" | ":reproducible-resource-limit" => {
                if value.expect_kind(Kind::Numeral, "a numeral")? != "0" && name == ":reproducible-resource-limit" {
                    return Ok(Response::unsupported());
                }
            }
            _ => {
                if value.expect_bool()? && name == ":produce-proofs" {
                    return Ok(Response::unsupported());
                }
            }
        }
        self.preferences.values.insert(name.into(), value.text().into());
        Ok(self.success())
    }

    fn set_z3_option(&mut self, option: Attribute) -> Checked<Response> {
        let Some(name) = z3_option(option.keyword.text()) else { return Ok(Response::unsupported()) };
        let value = option.value()?;
        if name == COMPLIANT {
            self.preferences.print_success |= value.expect_bool()?;
        }
        tune(&mut self.settings, &self.callers_settings, &name, value)?;
        self.preferences.values.insert(name, value.normalised());
        Ok(self.success())
    }

    pub(super) fn get_option(&self, command: Sexp) -> Checked<Response> {
        let [_, keyword] = command.expect_form("(get-option KEYWORD)")?;
        keyword.expect_kind(Kind::Keyword, "a keyword")?;
        let set_to = |name: &str| self.preferences.values.get(name).map(String::as_str);
        let value = match known_option(keyword) {
            Some((name, first_value)) => set_to(name).or(Some(first_value)),
            None => z3_option(keyword.text()).and_then(|name| set_to(&name)),
        };
        Ok(value.map_or_else(Response::unsupported, |value| Response::plain(value.to_owned())))
    }
}
