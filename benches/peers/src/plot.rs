//! Signature size against time, for the schemes at the 128-bit level.

use crate::Row;

const WIDTH: f64 = 760.0;
const HEIGHT: f64 = 440.0;
/// The edges of the plotting area.
const LEFT: f64 = 70.0;
const RIGHT: f64 = WIDTH - 20.0;
const TOP: f64 = 40.0;
const BOTTOM: f64 = HEIGHT - 50.0;

const MAX_KILOBYTES: u32 = 30;
/// The time axis runs from 10^1 to 10^6 µs at most.
const TIME_LABELS: [&str; 6] = ["10 µs", "100 µs", "1 ms", "10 ms", "100 ms", "1 s"];

pub fn svg(rows: &[Row]) -> String {
    let is_larger_set =
        |row: &Row| ["QcStern192", "QcStern256"].iter().any(|set| row.name.starts_with(set));
    let mut rows = Vec::from_iter(rows.iter().filter(|row| !is_larger_set(row)));
    rows.sort_by(|a, b| (b.sign + b.verify).total_cmp(&(a.sign + a.verify)));
    let slowest = rows.iter().map(|row| row.sign + row.verify).fold(100.0, f64::max);
    let decades = slowest.log10().ceil() - 1.0;
    let x = |kilobytes: f64| LEFT + (RIGHT - LEFT) * kilobytes / f64::from(MAX_KILOBYTES);
    let y = |micros: f64| BOTTOM - (BOTTOM - TOP) * (micros.log10() - 1.0) / decades;

    let mut parts: Vec<String> = vec![
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{HEIGHT}' \
             viewBox='0 0 {WIDTH} {HEIGHT}' font-family='sans-serif' font-size='13'>"
        ),
        "<rect width='100%' height='100%' fill='white'/>".into(),
        text(LEFT, 24.0, "start", "Time to sign and verify once, against signature size"),
        text((LEFT + RIGHT) / 2.0, HEIGHT - 10.0, "middle", "signature, kB"),
    ];
    for kilobytes in (0..=MAX_KILOBYTES).step_by(5) {
        let x = x(kilobytes.into());
        parts.push(format!("<path d='M{x:.1} {TOP}V{BOTTOM}' stroke='#e4e4e4'/>"));
        parts.push(text(x, BOTTOM + 18.0, "middle", &kilobytes.to_string()));
    }
    for (decade, label) in (0..=decades as i32).zip(TIME_LABELS) {
        let y = y(10f64.powi(decade + 1));
        parts.push(format!("<path d='M{LEFT} {y:.1}H{RIGHT}' stroke='#e4e4e4'/>"));
        parts.push(text(LEFT - 8.0, y + 4.0, "end", label));
    }
    let mut ours_end: f64 = 0.0;
    for row in rows {
        let (x, y) = (x(row.signature_len as f64 / 1000.0), y(row.sign + row.verify));
        let is_ours: bool = row.name.starts_with("QcStern");
        let colour = if is_ours { "#c2410c" } else { "#1d4ed8" };
        parts.push(format!("<circle cx='{x:.1}' cy='{y:.1}' r='5' fill='{colour}'/>"));
        parts.push(if is_ours {
            // Our points form a column, in which a label gives way to the one above it.
            ours_end = (y + 4.0).max(ours_end + 14.0);
            let (tip, middle): (f64, f64) = (RIGHT - 130.0, ours_end - 4.0);
            format!("<path d='M{x:.1} {y:.1}L{tip} {middle:.1}' stroke='{colour}'/>")
                + &text(tip + 3.0, ours_end, "start", row.name)
        } else if row.name.starts_with("CROSS") {
            // These are level with ML-DSA's and ours, so their labels go underneath.
            text(x, y + 20.0, "middle", row.name)
        } else {
            text(x + 9.0, y + 4.0, "start", row.name)
        });
    }
    parts.join("\n") + "\n</svg>\n"
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}' fill='#222'>{words}</text>")
}
