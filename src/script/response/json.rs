//! Responses as JSON objects, one a line.

use super::{Answer, Body, Culprit, Response};
use serde_json::{Value, json};

pub fn line(response: &Response) -> String {
    let mut object = match &response.body {
        Body::Silence => return String::new(),
        Body::Plain(text) => json!({ "response": text }),
        Body::Error(message) => json!({ "error": message }),
        Body::Explanation(answer) => explanation(answer),
        Body::Suggestions(advice) => advice.json(),
    };
    if !response.emitted.is_empty() {
        object["emitted"] = json!(response.emitted);
    }
    let mut line = String::new();
    for character in object.to_string().chars() {
        // JSON allows these in a string, but terminals obey some, and readers split lines at others.
        if character.is_control() || matches!(character, '\u{2028}' | '\u{2029}') {
            line += &format!("\\u{:04x}", u32::from(character));
        } else {
            line.push(character);
        }
    }
    line + "\n"
}

fn explanation(answer: &Answer) -> Value {
    let mut object = json!({ "status": answer.status() });
    if let Some(reason) = answer.reason() {
        object["reason"] = reason.into();
    }
    if answer.is_auto {
        object["abducibles"] = json!(answer.abducibles);
    }
    object["implicates"] = answer.implicates().into();
    object["hypotheses"] = answer.hypotheses().into();
    if let Some(lists) = &answer.because {
        object["because"] = because(lists);
    }
    object
}

pub fn because(lists: &[Vec<Culprit>]) -> Value {
    lists.iter().map(|culprits| Value::from_iter(culprits.iter().map(culprit))).collect()
}

fn culprit(culprit: &Culprit) -> Value {
    match culprit {
        Culprit::Name(name) => json!(name),
        Culprit::Line(line) => json!(line),
    }
}
