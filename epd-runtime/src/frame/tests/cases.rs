//! Fixed pictures, refusals, and faults that users met in other drivers.

use core::convert::Infallible;

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_10X20};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, PrimitiveStyle, Rectangle};
use embedded_graphics::text::Text;

use super::pull;
use super::std::string::ToString;
use super::std::sync::Mutex;
use super::std::{thread, vec, vec::Vec};
use crate::color::{BlackWhite, BlackWhiteRed, SevenColor};
use crate::frame::{Bands, BufferError, Frame, Layout, Packed, Raster, Rotation, RowSource, Rows};

type Small = Raster<BlackWhite, 122, 250, 1, 1, 0x10>;
type Medium = Raster<BlackWhite, 400, 300, 1, 1, 0x10>;
type Large = Raster<BlackWhiteRed, 800, 480, 1, 2, 0x310>;

#[test]
fn corners_land_on_the_glass_in_each_rotation() {
    // The byte and its value when one corner is black, clockwise from the top left.
    let corners = [(0, 0x7f), (15, 0xbf), (3999, 0xbf), (3984, 0x7f)];
    for (turns, rotation) in Rotation::ALL.into_iter().enumerate() {
        let (width, height) = if turns % 2 == 0 { (122, 250) } else { (250, 122) };
        let blank = Frame::<Small, [u8; 4000]>::new().with_rotation(rotation);
        assert_eq!(blank.size(), Size::new(width as u32, height as u32));
        let points = [(0, 0), (width - 1, 0), (width - 1, height - 1), (0, height - 1)];
        for (corner, point) in points.into_iter().enumerate() {
            let mut frame = blank.clone();
            let Ok(()) = Pixel(point.into(), BlackWhite::Black).draw(&mut frame);
            let inked: Vec<_> =
                frame.as_bytes().iter().copied().enumerate().filter(|it| it.1 != 0xff).collect();
            assert_eq!(inked, [corners[(corner + turns) % 4]], "{rotation:?}, {point:?}");
        }
        for point in [(-1, 0), (0, -1), (width, 0), (0, height), (i32::MIN, i32::MAX), (65536, 65536)] {
            let mut frame = blank.clone();
            let Ok(()) = Pixel(point.into(), BlackWhite::Black).draw(&mut frame);
            assert_eq!(frame.as_bytes(), [0xff; 4000], "{rotation:?}, {point:?}");
            assert_eq!(frame.pixel(point.into()), None);
        }
    }
}

#[test]
fn a_large_static_frame_needs_little_stack() {
    static FRAME: Mutex<Frame<Large, [u8; 96_000]>> =
        Mutex::new(Frame::new().with_rotation(Rotation::Deg180));
    let draw = || {
        let mut frame = FRAME.lock().unwrap();
        let Ok(()) = frame.fill_solid(&Rectangle::new(Point::zero(), Size::new(4, 1)), BlackWhiteRed::Red);
        pull(&*frame).0
    };
    let bytes = thread::Builder::new().stack_size(32 * 1024).spawn(draw).unwrap().join().unwrap();
    assert!(bytes == [vec![0xff; 48_000], vec![0x00; 47_999], vec![0x0f]].concat());
}

#[test]
fn a_buffer_one_byte_short_is_refused() {
    let mut buffer = vec![0; 96_001];
    let error = Frame::<Large, _>::from_buffer(&mut buffer[..95_999]).unwrap_err();
    assert_eq!(error.to_string(), "the buffer has 95999 bytes, but the panel needs 96000");
    assert!(Frame::<Large, _>::from_buffer(&mut buffer[..96_000]).is_ok());
    assert_eq!(Packed::<Large>::from_slice(&buffer[..95_999]).unwrap_err(), error);
    assert_eq!(Packed::<Large>::from_slice(&buffer).unwrap_err().given, 96_001);
    let error = Bands::<Large, _>::new(&mut buffer[..99], |_| Ok(())).unwrap_err();
    assert_eq!(error, BufferError { needed: 100, given: 99 });
}

fn scene<D: DrawTarget<Color = BlackWhite, Error = Infallible>>(target: &mut D) -> Result<(), Infallible> {
    let ink = PrimitiveStyle::with_stroke(BlackWhite::Black, 3);
    target.bounding_box().into_styled(ink).draw(target)?;
    Circle::new(Point::new(-20, 230), 100).into_styled(ink).draw(target)?;
    let mut font = MonoTextStyle::new(&FONT_10X20, BlackWhite::White);
    font.background_color = Some(BlackWhite::Black);
    Text::new("Bands", Point::new(263, 291), font).draw(target).map(drop)
}

#[test]
fn eight_row_bands_give_the_whole_frame() {
    for rotation in Rotation::ALL {
        let mut frame = Frame::<Medium, [u8; 15_000]>::new().with_rotation(rotation);
        let Ok(()) = scene(&mut frame);
        let mut buffer = [0; 400];
        let mut bands =
            Bands::<Medium, _>::new(&mut buffer, |band| scene(band)).unwrap().with_rotation(rotation);
        // 37 bands of eight rows and one of four.
        assert!(pull(&mut bands) == (frame.as_bytes().to_vec(), 38), "{rotation:?}");
    }
}

#[test]
fn a_band_tells_which_part_of_the_scene_it_keeps() {
    let mut area = None;
    let mut buffer = [0; 400];
    let bands = Bands::<Medium, _>::new(&mut buffer, |band| {
        area = Some(band.area());
        Ok(())
    });
    bands.unwrap().with_rotation(Rotation::Deg270).rows(0, 295);
    assert_eq!(area, Some(Rectangle::new(Point::zero(), Size::new(5, 400))));
}

#[test]
fn rows_past_the_end_are_empty() {
    let frame = Frame::<Small, [u8; 4000]>::new();
    let mut buffer = [0; 40];
    let mut bands = Bands::<Small, _>::new(&mut buffer, |band| scene(band)).unwrap();
    for row in [250, 251, u16::MAX] {
        assert_eq!((&frame).rows(0, row), Rows::Bytes(&[]));
        assert_eq!(bands.rows(0, row), Rows::Bytes(&[]));
    }
    assert_eq!((&frame).rows(u8::MAX, 0), Rows::Bytes(&[]));
}

#[test]
fn a_new_frame_is_white_whatever_the_code_of_white() {
    type Planes = Raster<BlackWhiteRed, 8, 35, 1, 2, 0x023>;
    type Nibbles = Raster<SevenColor, 3, 1, 4, 1, 0x6325410>;
    assert_eq!(Frame::<Planes, [u8; 70]>::new().as_bytes(), [[0x00; 35], [0xff; 35]].concat());
    assert_eq!(Frame::<Nibbles, [u8; Nibbles::BYTES]>::default().as_bytes(), [0x11; 4]);

    let mut frame = Frame::<Nibbles, [u8; 4]>::zeroed();
    frame.as_bytes_mut()[0] = 0x4f;
    let pixels = [0, 1, 2].map(|x| frame.pixel(Point::new(x, 0)));
    assert_eq!(pixels, [Some(SevenColor::Red), None, Some(SevenColor::Black)]);
}

#[test]
fn turning_a_frame_leaves_its_pixels_in_place() {
    let mut frame = Frame::<Small, [u8; 4000]>::new();
    let Ok(()) = Pixel(Point::new(121, 3), BlackWhite::Black).draw(&mut frame);
    frame.set_rotation(Rotation::Deg90);
    assert_eq!(frame.pixel(Point::new(3, 0)), Some(BlackWhite::Black));
    assert_eq!(RowSource::rotation(&&frame), Rotation::Deg90);
}
