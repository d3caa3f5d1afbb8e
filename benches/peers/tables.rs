//! The results as Markdown tables.

use crate::contender::Contender::{self, CheckSat, Explain};
use crate::dialogue::Flavour;
use crate::process::Cost;
use crate::race::Race;
use crate::series::Series;

const NO_FIGURE: &str = "–";

/// For each family and for all of them, the geometric means of whysat's time over each peer's.
pub fn ratios(all: &[Series]) -> String {
    let pairs = || [Explain, CheckSat].into_iter().flat_map(|ours| Contender::PEERS.map(|peer| (ours, peer)));
    let row = |name: &str, series: &[Series]| {
        let races = || series.iter().flat_map(|series| &series.cases).map(|(_, race)| race);
        let complete = races().filter(|race| race.cost(Explain).is_some()).count();
        let mean = |(ours, peer)| geometric_mean(races().filter_map(|race| race.ratio(ours, peer)).collect());
        let mut cells = vec![name.to_owned(), format!("{complete} of {}", races().count())];
        cells.extend(pairs().map(|pair| ratio(mean(pair))));
        cells
    };
    let mut header = vec!["family".into(), "complete".into()];
    header.extend(pairs().map(|(ours, peer)| format!("{} / {}", ours.name(), peer.name())));
    markdown(header, all.chunks(1).map(|one| row(one[0].family.name, one)).chain([row("**all**", all)]))
}

pub fn cases(all: &[Series]) -> String {
    markdown(cost_header(["family", "size"], &Contender::ALL), all.iter().flat_map(case_rows))
}

pub fn checks(all: &[Series]) -> String {
    let cases = all.iter().flat_map(|series| series.cases.iter().map(|(size, race)| (series.family.name, *size, race)));
    check_table(["family", "size"], cases)
}

pub fn dialogues(all: &[(&Flavour, Race)]) -> String {
    check_table(["flavour", "base"], all.iter().map(|(flavour, race)| (flavour.name, flavour.size, race)))
}

fn check_table<'a>(labels: [&str; 2], cases: impl Iterator<Item = (&'a str, usize, &'a Race)>) -> String {
    let mut header = cost_header(labels, &Contender::CHECKERS);
    header.extend(Contender::PEERS.map(|peer| format!("{} / {}", CheckSat.name(), peer.name())));
    let row = |(name, size, race): (&str, usize, &Race)| {
        let mut cells = cost_row(name, size, race, &Contender::CHECKERS);
        cells.extend(Contender::PEERS.map(|peer| ratio(race.cost(CheckSat).and(race.ratio(CheckSat, peer)))));
        cells
    };
    markdown(header, cases.map(row))
}

/// As `cases`, and for each shape how many times its largest size costs its smallest.
pub fn growth(all: &[Series]) -> String {
    let rows = all.iter().flat_map(|series| case_rows(series).chain(growth_row(series)));
    markdown(cost_header(["shape", "assertions"], &Contender::ALL), rows)
}

fn growth_row(series: &Series) -> Option<Vec<String>> {
    let ((small, first), (large, last)) = (series.cases.first()?, series.cases.last()?);
    let mut cells = vec!["*growth*".into(), format!("×{}", large / small)];
    for (_, figure) in FIGURES {
        let factor = |contender| Some(figure(last.cost(contender)?) / figure(first.cost(contender)?));
        cells.extend(Contender::ALL.map(factor).map(|factor| factor.map_or(NO_FIGURE.into(), |f| format!("×{f:.1}"))));
    }
    Some(cells)
}

type Figure = fn(Cost) -> f64;

const FIGURES: [(&str, Figure); 2] = [("ms", Cost::milliseconds), ("MiB", Cost::peak_mebibytes)];

fn cost_header(labels: [&str; 2], contenders: &[Contender]) -> Vec<String> {
    let columns = |(unit, _)| contenders.iter().map(move |contender| format!("{} {unit}", contender.name()));
    labels.map(String::from).into_iter().chain(FIGURES.into_iter().flat_map(columns)).collect()
}

fn case_rows(series: &Series) -> impl Iterator<Item = Vec<String>> {
    series.cases.iter().map(|(size, race)| cost_row(series.family.name, *size, race, &Contender::ALL))
}

fn cost_row(name: &str, size: usize, race: &Race, contenders: &[Contender]) -> Vec<String> {
    let mut cells = vec![name.to_owned(), size.to_string()];
    for (_, figure) in FIGURES {
        cells.extend(contenders.iter().map(|contender| match race.best.get(contender) {
            Some(&Some(cost)) => format!("{:.1}", figure(cost)),
            Some(None) => "unfinished".into(),
            None => NO_FIGURE.into(),
        }));
    }
    cells
}

fn geometric_mean(values: Vec<f64>) -> Option<f64> {
    (!values.is_empty()).then(|| (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp())
}

fn ratio(value: Option<f64>) -> String {
    value.map_or(NO_FIGURE.into(), |value| format!("{value:.2}"))
}

/// Padded, to be readable in a terminal too. The first column is a name, and the others are figures.
fn markdown(header: Vec<String>, body: impl Iterator<Item = Vec<String>>) -> String {
    let mut rows: Vec<_> = [header].into_iter().chain(body).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows[0].len()).map(width).collect();
    let rule = |(column, &width)| format!("{:->width$}", if column == 0 { "-" } else { ":" });
    rows.insert(1, widths.iter().enumerate().map(rule).collect());
    let line = |row: &Vec<String>| {
        let figures = row.iter().zip(&widths).skip(1).map(|(cell, &width)| format!(" {cell:>width$} |"));
        format!("| {:1$} |{2}\n", row[0], widths[0], figures.collect::<String>())
    };
    rows.iter().map(line).collect()
}
