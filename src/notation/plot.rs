//! Roots, poles and zeros in the complex plane, as SVG. No text of the user's goes into it.

use core::fmt::{self, Display, Formatter, Write};

use crate::approx::Mark;

/// The side of the square, and where it starts, in pixels.
const SIDE: f64 = 440.0;
const LEFT: f64 = 96.0;
const TOP: f64 = 44.0;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Root,
    Zero,
    Pole,
    Cancelled,
}

impl Kind {
    /// What a mark is, and how many times.
    fn of(mark: &Mark, is_fraction: bool) -> (Self, u32) {
        match mark.powers {
            [times, _] if !is_fraction => (Self::Root, times),
            [times, 0] => (Self::Zero, times),
            [0, times] => (Self::Pole, times),
            [times, _] => (Self::Cancelled, times),
        }
    }

    /// The name, the colour and the symbol, which differ in shape too.
    fn style(self) -> [&'static str; 3] {
        match self {
            Self::Root => ["root", "#0b5cad", r##"<circle r="3" fill="#0b5cad"/>"##],
            Self::Zero => ["zero", "#0b5cad", r#"<circle r="5"/>"#],
            Self::Pole => ["pole", "#c2410c", r#"<path d="M-5-5 5 5M5-5-5 5"/>"#],
            Self::Cancelled => {
                ["cancelled", "#737373", r#"<circle r="8"/><path d="M-5.6-5.6 5.6 5.6M5.6-5.6-5.6 5.6"/>"#]
            }
        }
    }
}

/// The square of the plane that is shown.
struct View {
    centre: [f64; 2],
    /// Half its side.
    half: f64,
}

impl View {
    fn around(marks: &[Mark]) -> Self {
        let ends = |axis: usize| {
            let parts = marks.iter().map(|mark| 0.5 * mark.at[axis]);
            (parts.clone().reduce(f64::min).unwrap_or(0.0), parts.reduce(f64::max).unwrap_or(0.0))
        };
        let (centre, halves) = ([0, 1].map(|k| ends(k).0 + ends(k).1), [0, 1].map(|k| ends(k).1 - ends(k).0));
        let (spread, far) = (halves[0].max(halves[1]), centre[0].abs().max(centre[1].abs()));
        let spread = if spread > 0.0 {
            spread.max(1e-9 * far)
        } else if far > 0.0 {
            far
        } else {
            1.0
        };
        // A disc may widen the view, but never so far that the roots run together.
        let widest = marks.iter().map(|mark| mark.radius).fold(0.0, f64::max).min(spread);
        Self { centre, half: (1.2 * (spread + widest)).clamp(1e-300, 1e307) }
    }

    fn length(&self, size: f64) -> f64 {
        (size / self.half * (0.5 * SIDE)).clamp(-1e6, 1e6)
    }

    fn pixel(&self, at: [f64; 2]) -> [f64; 2] {
        let [x, y] = [0, 1].map(|axis| self.length(at[axis] - self.centre[axis]));
        [LEFT + 0.5 * SIDE + x, TOP + 0.5 * SIDE - y]
    }

    /// Three to seven round values along an axis.
    fn ticks(&self, axis: usize) -> impl Iterator<Item = Tick> {
        let exponent = libm::floor(libm::log10(self.half / 1.5));
        let unit = libm::pow(10.0, exponent);
        let step = unit * [5.0, 2.0].into_iter().find(|size| size * unit <= self.half / 1.5).unwrap_or(1.0);
        let (first, end) = (libm::ceil((self.centre[axis] - self.half) / step), self.centre[axis] + self.half);
        let values = (0..8).map(move |count| (first + f64::from(count)) * step + 0.0);
        values.filter(move |&value| value <= end).map(move |value| Tick { value, exponent: exponent as i32 })
    }
}

/// A multiple of 10^`exponent`.
struct Tick {
    value: f64,
    exponent: i32,
}

impl Display for Tick {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let own = libm::floor(libm::log10(self.value.abs()) + 1e-12) as i32;
        match self.value {
            0.0 => out.write_str("0"),
            value if (-4..6).contains(&own) => write!(out, "{value:.*}", (-self.exponent).max(0) as usize),
            value => write!(out, "{value:.*e}", (own - self.exponent).max(0) as usize),
        }
    }
}

fn draw_axes(view: &View, out: &mut dyn Write) -> fmt::Result {
    let (right, bottom) = (LEFT + SIDE, TOP + SIDE);
    for axis in 0..2 {
        for tick in view.ticks(axis) {
            let ([x, y], colour) = (view.pixel([tick.value; 2]), if tick.value == 0.0 { "#737373" } else { "#e5e5e5" });
            if axis == 0 {
                write!(out, r#"<path d="M{x:.1} {TOP}V{bottom}" stroke="{colour}"/>"#)?;
                writeln!(out, r#"<text x="{x:.1}" y="{}" text-anchor="middle">{tick}</text>"#, bottom + 18.0)?;
            } else {
                write!(out, r#"<path d="M{LEFT} {y:.1}H{right}" stroke="{colour}"/>"#)?;
                writeln!(out, r#"<text x="{}" y="{:.1}" text-anchor="end">{tick}</text>"#, LEFT - 6.0, y + 4.0)?;
            }
        }
    }
    let [x, y] = view.pixel(view.centre);
    writeln!(out, r#"<text x="{x}" y="{}" text-anchor="middle">real part</text>"#, bottom + 38.0)?;
    writeln!(out, r#"<text transform="translate(16 {y}) rotate(-90)" text-anchor="middle">imaginary part</text>"#)?;
    writeln!(out, r##"<rect x="{LEFT}" y="{TOP}" width="{SIDE}" height="{SIDE}" fill="none" stroke="#737373"/>"##)
}

/// The unit circle, and the discs that are large enough to see.
fn draw_circles(view: &View, marks: &[Mark], is_fraction: bool, out: &mut dyn Write) -> fmt::Result {
    writeln!(out, r#"<clipPath id="plane"><rect x="{LEFT}" y="{TOP}" width="{SIDE}" height="{SIDE}"/></clipPath>"#)?;
    out.write_str("<g clip-path=\"url(#plane)\">\n")?;
    if (10.0..4.0 * SIDE).contains(&view.length(1.0)) {
        let ([x, y], radius) = (view.pixel([0.0; 2]), view.length(1.0));
        let style = r##"fill="none" stroke="#a3a3a3" stroke-dasharray="4 4""##;
        writeln!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" {style}/>"#)?;
    }
    for mark in marks.iter().filter(|mark| view.length(mark.radius) >= 1.0) {
        let ([x, y], radius) = (view.pixel(mark.at), view.length(mark.radius).min(2.0 * SIDE));
        let [_, colour, _] = Kind::of(mark, is_fraction).0.style();
        let style = r#"fill-opacity="0.12" stroke-opacity="0.4""#;
        writeln!(
            out,
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{colour}" stroke="{colour}" {style}/>"#
        )?;
    }
    out.write_str("</g>\n")
}

fn draw_symbol(kind: Kind, [x, y]: [f64; 2], title: fmt::Arguments, out: &mut dyn Write) -> fmt::Result {
    let [name, colour, symbol] = kind.style();
    write!(out, r#"<g transform="translate({x:.1} {y:.1})" fill="none" stroke="{colour}" stroke-width="1.6">"#)?;
    writeln!(out, "<title>{name}{title}</title>{symbol}</g>")
}

/// The multiplicities, or the count where marks run together. A label that would cover another is left out.
fn draw_labels(view: &View, marks: &[Mark], is_fraction: bool, out: &mut dyn Write) -> fmt::Result {
    let mut taken = heapless::Vec::<[f64; 2], 64>::new();
    for mark in marks {
        let ((kind, times), [x, y]) = (Kind::of(mark, is_fraction), view.pixel(mark.at));
        let is_within =
            |[a, b]: [f64; 2], [x, y]: [f64; 2], reach: [f64; 2]| (a - x).abs() < reach[0] && (b - y).abs() < reach[1];
        // What is left of a root that partly cancels has its label on the other side.
        let place = [x + 8.0, if kind == Kind::Cancelled { y + 19.0 } else { y - 8.0 }];
        if (times == 1 && marks.len() > taken.capacity())
            || taken.iter().any(|&other| is_within(other, place, [26.0, 12.0]))
        {
            continue;
        }
        let alike = marks.iter().filter(|other| Kind::of(other, is_fraction).0 == kind);
        let crowd = alike.filter(|other| is_within(view.pixel(other.at), [x, y], [3.0; 2]));
        let (count, total) = (crowd.clone().count(), crowd.map(|other| Kind::of(other, is_fraction).1).sum::<u32>());
        if total > 1 && taken.push(place).is_ok() {
            write!(out, r#"<text x="{:.1}" y="{:.1}" fill="{}">×{total}"#, place[0], place[1], kind.style()[1])?;
            if count > 1 { writeln!(out, " in {count}</text>") } else { writeln!(out, "</text>") }?;
        }
    }
    Ok(())
}

/// It fails only if `out` does.
pub(crate) fn draw(marks: &[Mark], is_fraction: bool, out: &mut dyn Write) -> fmt::Result {
    let (view, width, height) = (View::around(marks), LEFT + SIDE + 40.0, TOP + SIDE + 72.0);
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
    writeln!(out, r##"viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12" fill="#262626">"##)?;
    writeln!(out, "<title>{}</title>", if is_fraction { "Poles and zeros" } else { "Roots" })?;
    out.write_str("<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n")?;
    draw_axes(&view, out)?;
    draw_circles(&view, marks, is_fraction, out)?;
    for mark in marks {
        let ((kind, times), [re, im], [x, y]) = (Kind::of(mark, is_fraction), mark.at, view.pixel(mark.at));
        draw_symbol(
            kind,
            [x, y],
            format_args!(" {re:?}{im:+?}*I, multiplicity {times}, radius {:.1e}", mark.radius),
            out,
        )?;
    }
    draw_labels(&view, marks, is_fraction, out)?;
    let kinds: &[Kind] = if is_fraction { &[Kind::Zero, Kind::Pole, Kind::Cancelled] } else { &[Kind::Root] };
    for (place, kind) in kinds.iter().enumerate() {
        let x = LEFT + 10.0 + 70.0 * place as f64;
        draw_symbol(*kind, [x, TOP - 18.0], format_args!(""), out)?;
        writeln!(out, r#"<text x="{}" y="{}">{}</text>"#, x + 13.0, TOP - 14.0, kind.style()[0])?;
    }
    writeln!(out, r#"<text x="{}" y="{}" text-anchor="end">×n: multiplicity</text>"#, LEFT + SIDE, TOP - 14.0)?;
    if let Some(widest) = marks.iter().map(|mark| mark.radius).reduce(f64::max) {
        let seen = if view.length(widest) >= 4.0 { "are shaded" } else { "are too small to see" };
        let y = height - 12.0;
        writeln!(
            out,
            r#"<text x="{LEFT}" y="{y}">The error discs {seen}. The widest has radius {widest:.1e}.</text>"#
        )?;
    }
    out.write_str("</svg>\n")
}
