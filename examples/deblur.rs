//! Restores an image from two copies with different, unknown blurs and some noise (Pillai and Liang 1999).
//!
//! An image is a polynomial in x and y, and a blur multiplies it by a small one, so the image is the approximate
//! gcd of its copies. `cargo run --example deblur > docs/deblur.svg` draws the picture of the manual.

use std::fmt::Write;

use polykern::{Context, Error, Inexact, Tolerance};

const SIDE: usize = 24;
const BLUR: usize = 5;
/// The greatest error in a pixel, where white is 1.
const NOISE: f64 = 1e-4;

type Image = Vec<Vec<f64>>;

fn image(side: usize, mut pixel: impl FnMut(usize, usize) -> f64) -> Image {
    (0..side).map(|row| (0..side).map(|column| pixel(row, column)).collect()).collect()
}

/// A ring and a cross on a faint texture.
fn scene(row: usize, column: usize) -> f64 {
    let (x, y) = (column as f64 - 11.0, row as f64 - 12.0);
    let is_ink = (7.5..9.5).contains(&x.hypot(y)) || (x.abs() == y.abs() && x.abs() < 5.0);
    if is_ink { 0.05 } else { 0.8 + 0.04 * ((row * row + 3 * column + row * column) % 5) as f64 }
}

fn blurred(sharp: &Image, random: &mut impl FnMut() -> f64) -> Image {
    let kernel = image(BLUR, |_, _| random().powi(3));
    let total: f64 = kernel.iter().flatten().sum();
    let mut copy = image(SIDE + BLUR - 1, |_, _| NOISE * (2.0 * random() - 1.0));
    for (row, column) in (0..SIDE * SIDE).map(|index| (index / SIDE, index % SIDE)) {
        for (down, right) in (0..BLUR * BLUR).map(|index| (index / BLUR, index % BLUR)) {
            copy[row + down][column + right] += sharp[row][column] * kernel[down][right] / total;
        }
    }
    copy
}

fn polynomial<'c>(context: &'c Context, image: &Image) -> Result<Inexact<'c>, Error> {
    let side = image.len() as u32;
    let exponents: Vec<_> = (0..side * side).flat_map(|index| [index / side, index % side]).collect();
    let values: Vec<_> = image.iter().flatten().map(|&pixel| [pixel, 0.0]).collect();
    Inexact::from_terms(context, 2, &exponents, &values)
}

/// The image, its two copies, and the restored one.
fn restore() -> Result<[Image; 4], Error> {
    let mut state = 1u64;
    let mut random = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1u64 << 53) as f64
    };
    let (context, sharp) = (Context::new(), image(SIDE, scene));
    let [first, second] = [blurred(&sharp, &mut random), blurred(&sharp, &mut random)];
    let found = polynomial(&context, &first)?.gcd(&polynomial(&context, &second)?, Tolerance::norm(NOISE)?)?;
    // The weights of a blur add up to 1, which fixes the brightness.
    let brightness: f64 = found.cofactors()[0].terms().map(|(_, [weight, _])| weight).sum();
    let restored = image(SIDE, |row, column| brightness * found.gcd().coefficient(&[row as u32, column as u32])[0]);
    Ok([sharp, first, second, restored])
}

fn worst_error(a: &Image, b: &Image) -> f64 {
    a.iter().flatten().zip(b.iter().flatten()).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

/// One path for each of 16 greys.
fn draw(images: &[Image; 4]) -> Result<String, std::fmt::Error> {
    let mut svg = String::from(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 128 36" width="768" "#);
    svg += "shape-rendering=\"crispEdges\" font-family=\"sans-serif\" font-size=\"2.4\" text-anchor=\"middle\">\n";
    svg += "<path fill=\"#fff\" d=\"M0 0h128v36H0\"/>\n";
    let mut paths = [const { String::new() }; 16];
    for (panel, (image, title)) in images.iter().zip(["original", "first copy", "second copy", "their gcd"]).enumerate()
    {
        writeln!(svg, r#"<text x="{}" y="34">{title}</text>"#, 32 * panel + 16)?;
        let grey = |pixel: &f64| (pixel.clamp(0.0, 1.0) * 15.0).round() as usize;
        for (row, pixels) in image.iter().enumerate() {
            let (mut x, y) = (32 * panel + 16 - image.len() / 2, 16 + row - image.len() / 2);
            for run in pixels.chunk_by(|a, b| grey(a) == grey(b)) {
                write!(paths[grey(&run[0])], "M{x} {y}.5h{}", run.len())?;
                x += run.len();
            }
        }
    }
    for (grey, path) in paths.iter().enumerate().filter(|(_, path)| !path.is_empty()) {
        writeln!(svg, r##"<path stroke="#{grey:x}{grey:x}{grey:x}" d="{path}"/>"##)?;
    }
    Ok(svg + "</svg>")
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let images = restore()?;
    eprintln!("the worst pixel is off by {:.1e}", worst_error(&images[0], &images[3]));
    println!("{}", draw(&images)?);
    Ok(())
}

#[test]
fn the_image_comes_back() {
    let [sharp, .., restored] = restore().unwrap();
    assert!(worst_error(&sharp, &restored) < 0.01);
}
