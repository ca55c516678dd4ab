use std::io::Cursor;

use epd_sim::{
    Color::{self, Black, DarkGray, LightGray, Red, White},
    Picture,
};
use image::{DynamicImage, GrayImage, ImageEncoder, ImageFormat, Luma, Rgb, RgbImage, Rgba, RgbaImage};

use crate::support::*;

fn encoded(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// The glass of a black and white panel of this size, after a preview of the file.
#[track_caller]
fn shown(file: &[u8], (width, height): (u32, u32), flags: &str) -> Picture {
    let folder = Folder::new();
    folder.succeeds(&format!("new mono --controller uc8151 --size {width}x{height}"));
    folder.write("image", file);
    let run = folder.succeeds(&format!("preview mono.ron image -o out.png {flags}"));
    assert_eq!(run.err, "");
    folder.picture("out.png")
}

fn rows(rows: &[&str]) -> Picture {
    Picture::from_rows(rows).unwrap()
}

fn share(picture: &Picture, color: Color) -> f64 {
    picture.pixels().iter().filter(|&&pixel| pixel == color).count() as f64 / picture.pixels().len() as f64
}

#[test]
fn an_image_of_the_panels_size_and_colours_passes_unchanged_and_its_trace_replays() {
    let folder = Folder::new();
    for (panel, mode, colors, over) in [
        ("gdew029z10", "full", &[Black, White, Red][..], ""),
        ("gdem029t94", "partial", &[Black, White], "--over under.png"),
        ("gdem029t94", "gray4", &[Black, DarkGray, LightGray, White], "--over under.png"),
    ] {
        let picture = pattern(128, 296, colors);
        folder.write("in.png", picture.to_png());
        folder.write("under.png", pattern(128, 296, &[White, White, Black]).to_png());
        folder.succeeds(&format!(
            "preview {panel} in.png -o out.png --mode {mode} {over} --trace out.trace --strict"
        ));
        folder.picture("out.png").assert_eq(&picture);

        let trace = folder.trace("out.trace");
        assert_eq!((trace.header("size"), trace.header("scenario")), (Some("128x296"), Some(mode)));
        let replay = folder.succeeds(&format!("replay {panel} out.trace -o again.png --strict"));
        assert_has(&replay.out, &[if over.is_empty() { "1 refresh," } else { "2 refreshes," }]);
        folder.picture("again.png").assert_eq(&picture);
    }
}

#[test]
fn rotation_is_clockwise() {
    let wide = rows(&["##.", "..."]).to_png();
    shown(&wide, (2, 3), "--rotate 90").assert_eq(&rows(&[".#", ".#", ".."]));
    shown(&wide, (2, 3), "--rotate auto").assert_eq(&rows(&[".#", ".#", ".."]));
    shown(&wide, (2, 3), "--rotate 270").assert_eq(&rows(&["..", "#.", "#."]));
    shown(&wide, (3, 2), "--rotate 180").assert_eq(&rows(&["...", ".##"]));
    shown(&wide, (3, 2), "--rotate auto").assert_eq(&rows(&["##.", "..."]));
}

#[test]
fn each_way_of_fitting() {
    // Black but for its last quarter.
    let wide = GrayImage::from_fn(400, 200, |x, _| Luma([if x < 300 { 0 } else { 255 }]));
    let wide = encoded(wide, ImageFormat::Bmp);
    shown(&wide, (4, 4), "--dither none").assert_eq(&rows(&["....", "###.", "###.", "...."]));
    shown(&wide, (4, 4), "--dither none --fit stretch").assert_eq(&rows(&["###."; 4]));
    shown(&wide, (4, 4), "--dither none --fit cover").assert_eq(&rows(&["####"; 4]));
    shown(&rows(&["#."]).to_png(), (4, 3), "--fit center").assert_eq(&rows(&["....", ".#..", "...."]));
}

#[test]
fn dithering_keeps_the_brightness() {
    let flat = |rgb: [u8; 3]| encoded(RgbImage::from_pixel(64, 64, Rgb(rgb)), ImageFormat::Png);
    let near = |share: f64, expected: f64| assert!((share - expected).abs() < 0.03, "{share}");
    near(share(&shown(&flat([64; 3]), (64, 64), ""), White), 0.25);
    near(share(&shown(&flat([0, 255, 0]), (64, 64), ""), White), 0.587);
    near(share(&shown(&flat([64; 3]), (64, 64), "--dither none"), White), 0.0);

    let folder = Folder::new();
    folder.write("pink.png", flat([255, 128, 128]));
    folder.succeeds("preview gdew0213z16 pink.png -o out.png --fit cover");
    near(share(&folder.picture("out.png"), Red), 0.5);
    near(share(&folder.picture("out.png"), White), 0.5);
}

#[test]
fn gray_gets_no_coloured_ink_even_when_tinted_or_beside_a_colour() {
    let folder = Folder::new();
    folder.write(
        "seven.ron",
        r#"Panel(format: 1, name: "Pure inks", controller: "spd1656", size: (64, 64),
                 colors: [Black, White, Red, Yellow, Green, Blue, Orange],
                 inks: (source: "None", looks: {Black: "00 00 00", White: "ff ff ff", Red: "ff 00 00", Yellow: "ff ff 00",
                        Green: "00 ff 00", Blue: "00 00 ff", Orange: "ff 80 00"}))"#,
    );
    let stripes = [[128; 3], [250, 140, 20], [128; 3], [132, 130, 123]];
    let image = RgbImage::from_fn(64, 64, |_, y| Rgb(stripes[y as usize / 16]));
    folder.write("in.png", encoded(image, ImageFormat::Png));
    for (dither, white) in [("none", 1.0), ("floyd-steinberg", 0.5)] {
        folder.succeeds(&format!("preview seven.ron in.png -o out.png --dither {dither}"));
        let glass = folder.picture("out.png");
        for (stripe, pixels) in glass.pixels().chunks(64 * 16).enumerate() {
            let share = |color| pixels.iter().filter(|&&pixel| pixel == color).count() as f64 / 1024.0;
            if stripe == 1 {
                assert!(share(Color::Orange) > 0.7, "{dither}");
            } else {
                assert_eq!(share(Black) + share(White), 1.0, "{dither}, stripe {stripe}");
                assert!((share(White) - white).abs() < 0.03, "{dither}, stripe {stripe}");
            }
        }
    }
}

#[test]
fn sides_of_one_pixel_work() {
    for (image, panel) in [((1, 1), (8, 8)), ((1, 9000), (8, 8)), ((9000, 1), (1, 8)), ((5, 5), (8, 1))] {
        let black = encoded(GrayImage::new(image.0, image.1), ImageFormat::Png);
        assert_eq!(share(&shown(&black, panel, "--fit cover"), Black), 1.0);
        assert!(share(&shown(&black, panel, ""), Black) > 0.0);
    }
}

#[test]
fn transparency_shows_white() {
    let image = RgbaImage::from_fn(3, 1, |x, _| Rgba([0, 0, 0, [255, 0, 60][x as usize]]));
    shown(&encoded(image, ImageFormat::Png), (3, 1), "--dither none").assert_eq(&rows(&["#.."]));
}

#[test]
fn a_photograph_is_turned_as_its_exif_says() {
    // A little-endian TIFF directory with tag 0112h, orientation, at 6: turn clockwise.
    let exif = b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x06\0\0\0\0\0\0\0";
    let black_left = GrayImage::from_fn(32, 16, |x, _| Luma([if x < 16 { 0 } else { 255 }]));
    let mut jpeg = Vec::new();
    let mut encoder = image::codecs::jpeg::JpegEncoder::new(&mut jpeg);
    encoder.set_exif_metadata(exif.to_vec()).unwrap();
    encoder.encode_image(&black_left).unwrap();
    shown(&jpeg, (1, 2), "--dither none").assert_eq(&rows(&["#", "."]));
}

#[test]
fn a_bad_image_is_explained_and_leaves_the_outputs() {
    let noise = GrayImage::from_fn(64, 64, |x, y| Luma([(x * x * 7 + y * y * 13) as u8]));
    let cut = |format| {
        let bytes = encoded(noise.clone(), format);
        bytes[..bytes.len() * 3 / 4].to_vec()
    };
    let mut huge = encoded(RgbImage::new(1, 1), ImageFormat::Bmp);
    huge[18..26].copy_from_slice(&[0x60, 0xea, 0, 0, 0x60, 0xea, 0, 0]);
    let folder = Folder::new();
    folder.write("out.png", "earlier");
    for (file, message) in [
        (cut(ImageFormat::Png), "image: this PNG image is cut off"),
        (cut(ImageFormat::Jpeg), "this JPEG image is cut off"),
        (cut(ImageFormat::Bmp), "this BMP image is cut off"),
        (huge, "60000 x 60000"),
        (b"GIF89a".to_vec(), "this is GIF"),
        (b"words".to_vec(), "not a PNG, JPEG or BMP"),
        (Vec::new(), "empty"),
    ] {
        folder.write("image", file);
        folder.fails("preview small.ron image -o out.png --trace out.trace", 1, message);
    }
    assert_eq!(folder.text("out.png"), "earlier");
    assert!(!folder.path("out.trace").exists());
}

#[test]
fn wrong_requests_are_refused() {
    let folder = Folder::new();
    folder.write("in.png", uc_picture().to_png());
    folder.fails("preview small.ron in.png -o out.png --mode fast", 1, "no mode `fast`; it has full");
    folder.fails("preview small.ron in.png -o in.png", 2, "write elsewhere");
    folder.fails("preview small.ron in.png -o out --trace out", 2, "write elsewhere");
    folder.write("out.trace", "earlier");
    folder.fails("preview small.ron in.png -o in.png/out.png --trace out.trace", 1, "cannot write");
    folder.fails("preview small.ron in.png -o out.trace --trace in.png/out.trace", 1, "cannot write");
    assert_eq!(folder.text("out.trace"), "earlier");
}

#[test]
fn faults_and_a_wrong_picture_are_reported() {
    let folder = Folder::new();
    let careless =
        r#"allow: [MissingWait], update: [Write("Dtm1", [Black]), Write("Dtm2", [Red]), Send("Drf")], size"#;
    folder.write("careless.ron", edited(UC_PANEL, "size", careless));
    folder.write("in.png", uc_picture().to_png());
    assert_has(
        &folder.succeeds("preview careless.ron in.png -o out.png").err,
        &["busy", "the glass differs"],
    );
    folder.fails("preview careless.ron in.png -o strict.png --strict", 1, "protocol fault");
}

#[test]
fn strict_says_how_the_glass_differs_and_what_fixes_it() {
    let folder = Folder::new();
    // One dot looks alike after a flip and after a shift, so the picture alone cannot tell which it was.
    let mut dot = Picture::new(32, 24, White);
    dot.set_pixel(12, 5, Black);
    folder.write("in.png", dot.to_png());
    let write = |controller: &str, colors: &str, steps: &str, keys: &str| {
        let text = format!(
            r#"Panel(format: 1, name: "Odd", controller: "{controller}", size: (32, 24), colors: [Black, White, {colors}],
                     allow: [WrongDirection], init: [Run("init"), {steps}], {keys})"#
        );
        folder.write("odd.ron", text);
    };
    let line = "preview odd.ron in.png -o out.png --strict";
    for (fields, how, keys) in [
        (r#""ud": "Down""#, "it upside down\n", &["gates_reversed: true"][..]),
        (r#""shl": "Left""#, "it mirrored\n", &["sources_reversed: true"]),
        (
            r#""ud": "Down", "shl": "Left""#,
            "upside down and mirrored",
            &["gates_reversed: true", "sources_reversed: true"],
        ),
    ] {
        let step = format!(r#"Send("Psr", {{{fields}}})"#);
        write("uc8151", "Red", &step, "");
        assert_has(&folder.fails(line, 1, how).err, keys);
        assert!(!folder.path("out.png").exists());
        write("uc8151", "Red", &step, &keys.join(", "));
        folder.succeeds("preview odd.ron in.png -o fixed.png --strict");
    }
    let planes = |first: &str, second: &str| {
        format!(r#"sequences: {{"planes": [Write("Dtm1", [{first}]), Write("Dtm2", [{second}])]}}"#)
    };
    for (colors, keys, how) in [
        ("", planes("White", "Black"), "it inverted\n"),
        ("Red", planes("White, Black", "White, Red"), "the colours black and red swapped"),
        (
            "Red",
            planes("White, Red", "Red"),
            "a plane inverted or lost (black as red, white as red, red as white)",
        ),
    ] {
        write("uc8151", colors, "", &keys);
        assert_has(&folder.fails(line, 1, how).err, &["`Write` steps", "`Cdi.ddx`"]);
    }
    let window_at_zero = r#"sequences: {"use_one_ram": [Send("RamOptions", {"red": "Bypass"})],
        "window": [Send("RamXRange", [0, 3]), Send("RamYRange", {"start": 0, "end": 23}), Run("counters")],
        "counters": [Send("RamXCounter", [0]), Send("RamYCounter", {"y": 0})]}"#;
    write("ssd1680", "", "", &format!("first_source: 8, {window_at_zero}"));
    folder.fails(line, 1, "shifted 8 pixels left\n  = help: set `first_source: 0`");
    write("ssd1680", "", "", &format!("first_source: 0, {window_at_zero}"));
    folder.succeeds(line);
}

#[test]
fn damage_never_panics() {
    let image = RgbImage::from_fn(16, 16, |x, y| Rgb([x as u8 * 16, y as u8 * 16, 0]));
    for format in [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Bmp] {
        Folder::new().survives_damage(
            &encoded(image.clone(), format),
            "preview small.ron damaged -o out.png",
            16,
        );
    }
}
