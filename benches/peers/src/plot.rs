//! Signature size against time, for the schemes at the 128-bit level.

use crate::Row;

const WIDTH: f64 = 940.0;
const HEIGHT: f64 = 540.0;
/// The edges of the plotting area. Our own labels stand to the right of it.
const LEFT: f64 = 70.0;
const RIGHT: f64 = WIDTH - 230.0;
const TOP: f64 = 40.0;
const BOTTOM: f64 = HEIGHT - 50.0;

const MAX_KILOBYTES: u32 = 25;
/// The time axis runs from 10^1 to 10^6 µs at most.
const TIME_LABELS: [&str; 6] = ["10 µs", "100 µs", "1 ms", "10 ms", "100 ms", "1 s"];

/// Roughly the room that a letter of a label takes.
const LETTER_WIDTH: f64 = 7.0;
const LINE_HEIGHT: f64 = 15.0;

/// Where a label is: its two ends, and the height of its middle.
struct Label {
    left: f64,
    right: f64,
    y: f64,
}

impl Label {
    fn overlaps(&self, other: &Self) -> bool {
        self.left < other.right && other.left < self.right && (self.y - other.y).abs() < LINE_HEIGHT
    }
}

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

    let mut labels: Vec<Label> = Vec::new();
    for row in rows {
        let (x, y) = (x(row.signature_len as f64 / 1000.0), y(row.sign + row.verify));
        let words = format!("{} ({})", row.name, implementation(row));
        let label = place(&labels, row, x, y, words.len());
        let colour = if row.is_ours() { "#c2410c" } else { "#1d4ed8" };
        let tip = x.clamp(label.left - 3.0, label.right + 3.0);
        parts.push(format!("<circle cx='{x:.1}' cy='{y:.1}' r='4' fill='{colour}'/>"));
        parts.push(format!("<path d='M{x:.1} {y:.1}L{tip:.1} {:.1}' stroke='{colour}'/>", label.y));
        parts.push(if label.left > x {
            text(label.left, label.y + 4.0, "start", &words)
        } else {
            text(label.right, label.y + 4.0, "end", &words)
        });
        labels.push(label);
    }
    parts.join("\n") + "\n</svg>\n"
}

/// The back end or the crate, without its remarks.
fn implementation(row: &Row) -> &str {
    row.code.split(',').next().unwrap_or_default().trim_matches('`')
}

/// Puts a label beside its point, and then lower until it is clear of those that are there.
fn place(labels: &[Label], row: &Row, x: f64, y: f64, letters: usize) -> Label {
    let width = LETTER_WIDTH * letters as f64;
    let left = if row.is_ours() {
        RIGHT
    } else if x + width > RIGHT - 50.0 {
        // On the right it would run into our points.
        x - 10.0 - width
    } else {
        x + 10.0
    };
    let mut label = Label { left, right: left + width, y };
    while labels.iter().any(|other| other.overlaps(&label)) {
        label.y += 1.0;
    }
    label
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}' fill='#222'>{words}</text>")
}
