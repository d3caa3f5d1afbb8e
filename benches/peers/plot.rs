//! Time against size on logarithmic axes, a panel a family.

use crate::contender::Contender;
use crate::series::Series;
use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use std::ops::Range;
use std::path::Path;

const COLUMNS: usize = 3;
const PANEL: (u32, u32) = (320, 240);
const LEGEND_HEIGHT: u32 = 56;
const FONT: &str = "sans-serif";

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

pub fn draw(all: &[Series], path: &Path) -> Result<()> {
    let rows = all.len().div_ceil(COLUMNS);
    let size = (PANEL.0 * COLUMNS as u32, PANEL.1 * rows as u32 + LEGEND_HEIGHT);
    let picture = SVGBackend::new(path, size).into_drawing_area();
    picture.fill(&WHITE)?;
    let (top, panels) = picture.split_vertically(LEGEND_HEIGHT);
    legend(&top)?;
    let times = decades(all);
    for (series, area) in all.iter().zip(panels.split_evenly((rows, COLUMNS))) {
        panel(series, times.clone(), &area)?;
    }
    Ok(picture.present()?)
}

/// From the Okabe-Ito palette, which colour-blind readers can tell apart.
fn colour(contender: Contender) -> RGBColor {
    match contender {
        Contender::Explain => RGBColor(213, 94, 0),
        Contender::CheckSat => RGBColor(0, 0, 0),
        Contender::Z3 => RGBColor(0, 114, 178),
        Contender::Yices => RGBColor(0, 158, 115),
    }
}

fn legend(area: &Area) -> Result<()> {
    for (contender, x) in Contender::ALL.into_iter().zip((70..).step_by(220)) {
        let name = contender.name();
        let label =
            if Contender::PEERS.contains(&contender) { format!("{name} check-sat") } else { format!("whysat {name}") };
        area.draw(&PathElement::new([(x, 18), (x + 30, 18)], colour(contender).stroke_width(3)))?;
        area.draw(&Text::new(label, (x + 38, 12), (FONT, 18)))?;
    }
    Ok(area.draw(&Text::new(
        "A cross marks a run that did not finish, and stands at the time cap.",
        (70, 36),
        (FONT, 14),
    ))?)
}

/// Each size with its milliseconds, and whether the run finished.
fn points(series: &Series, contender: Contender) -> impl Iterator<Item = ((f64, f64), bool)> {
    series.cases.iter().filter_map(move |(size, race)| {
        let best = race.best.get(&contender)?;
        let time = best.map_or(race.cap.as_secs_f64() * 1000.0, |cost| cost.milliseconds());
        Some(((*size as f64, time), best.is_some()))
    })
}

/// The powers of ten around every time, so that the panels share an axis.
fn decades(all: &[Series]) -> Range<f64> {
    let lines = all.iter().flat_map(|series| Contender::ALL.map(|contender| points(series, contender)));
    let exponents = lines.flatten().map(|((_, time), _)| time.log10());
    let (least, most) = exponents.fold((f64::MAX, f64::MIN), |(least, most), e| (least.min(e), most.max(e)));
    10f64.powf(least.floor())..10f64.powf(most.ceil())
}

fn panel(series: &Series, times: Range<f64>, area: &Area) -> Result<()> {
    let sizes: Vec<_> = series.cases.iter().map(|&(size, _)| size as f64).collect();
    let padded = sizes[0] / 1.15..sizes[sizes.len() - 1] * 1.15;
    let mut chart = ChartBuilder::on(area)
        .caption(series.family.name, (FONT, 19))
        .margin(8)
        .x_label_area_size(36)
        .y_label_area_size(54)
        .build_cartesian_2d(padded.log_scale().with_key_points(sizes), times.log_scale())?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.1))
        .label_style((FONT, 14))
        .x_desc(series.family.unit)
        .y_desc("ms")
        .y_labels(7)
        .x_label_formatter(&|size| format!("{size:.0}"))
        .y_label_formatter(&|&time| format!("{}", time as f32))
        .draw()?;
    for contender in Contender::ALL {
        let (line, dot) = (colour(contender).stroke_width(2), colour(contender).filled());
        let where_finished = |wanted| points(series, contender).filter(move |&(_, finished)| finished == wanted);
        chart.draw_series(LineSeries::new(points(series, contender).map(|(point, _)| point), line))?;
        chart.draw_series(where_finished(true).map(|(point, _)| Circle::new(point, 3, dot)))?;
        chart.draw_series(where_finished(false).map(|(point, _)| Cross::new(point, 5, line)))?;
    }
    Ok(())
}
