//! What the owner sees on the test card: from flags, or else by asking.

use std::io::{self, Write};

use clap::ValueEnum;
use epd_codegen::model::Color;

use crate::{arguments, failure::Failure};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Corner {
    TopLeft,
    TopRight,
    BottomLeft,
    BottomRight,
    /// The glass shows no card
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Bars {
    Both,
    /// Only the one marked L
    L,
    /// Only the one marked R
    R,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Reply {
    Yes,
    No,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Answers, in place of the questions")]
pub struct Answers {
    /// Which corner has the filled square
    #[arg(long)]
    corner: Option<Corner>,
    /// Which of the bars at the sides show
    #[arg(long)]
    bars: Option<Bars>,
    /// The colours of the boxes in the order of their numbers, as in black,white,red
    #[arg(long, value_name = "COLORS")]
    boxes: Option<String>,
    /// Whether the card is right when it is shown again with the fix
    #[arg(long)]
    mended: Option<Reply>,
}

#[derive(Debug)]
pub struct Sight {
    pub corner: Corner,
    pub bars: Bars,
    /// Each colour that was sent, and the one that shows.
    pub colors: Vec<(Color, Color)>,
}

impl Answers {
    /// Refuses a flag that does not fit the panel, before anything is sent.
    pub fn check(&self, sent: &[Color]) -> Result<(), Failure> {
        let boxes = self.boxes.as_deref().map(|text| boxes(text, sent)).transpose();
        boxes.map(drop).map_err(|cause| Failure::usage(format!("--boxes: {cause}")))
    }

    /// `None` if the glass shows no card.
    pub fn sight(&self, sent: &[Color]) -> Result<Option<Sight>, Failure> {
        let corner = choice(self.corner, "--corner", "Which corner has the filled square?")?;
        if corner == Corner::None {
            return Ok(None);
        }
        let bars = choice(self.bars, "--bars", "Of the bars at the sides, marked L and R, which show?")?;
        let seen = match &self.boxes {
            Some(text) => boxes(text, sent).map_err(Failure::usage)?,
            None => {
                let names: Vec<&str> = sent.iter().map(|color| color.name()).collect();
                let question =
                    format!("Name the colour of each box, from 1 on. It should be: {}", names.join(" "));
                ask("--boxes", &question, |text| boxes(text, sent))?
            }
        };
        Ok(Some(Sight { corner, bars, colors: sent.iter().copied().zip(seen).collect() }))
    }

    pub fn is_fixed(&self) -> Result<bool, Failure> {
        let question = "Is the square at the top left now, with both bars and the right colours?";
        Ok(choice(self.mended, "--mended", question)? == Reply::Yes)
    }
}

impl Sight {
    pub fn described(&self) -> String {
        let boxes: Vec<&str> = self.colors.iter().map(|(_, seen)| seen.name()).collect();
        format!("square: {}; bars: {}; boxes: {}", word(&self.corner), word(&self.bars), boxes.join(", "))
    }
}

fn boxes(text: &str, sent: &[Color]) -> Result<Vec<Color>, String> {
    let seen = arguments::colors_in_order(text)?;
    match seen.len() == sent.len() {
        true => Ok(seen),
        false => Err(format!("the card has {} boxes, so name as many colours", sent.len())),
    }
}

fn word(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

fn choice<T: ValueEnum>(given: Option<T>, flag: &str, question: &str) -> Result<T, Failure> {
    let words = T::value_variants().iter().map(word).collect::<Vec<_>>().join(", ");
    let parse =
        |text: &str| T::from_str(&text.replace(' ', "-"), true).map_err(|_| format!("type one of: {words}"));
    given.map_or_else(|| ask(flag, &format!("{question} ({words})"), parse), Ok)
}

/// Asks until the answer makes sense. There is no default, since a stray Enter must confirm nothing.
fn ask<T>(flag: &str, question: &str, parse: impl Fn(&str) -> Result<T, String>) -> Result<T, Failure> {
    let mut prompt = question.to_owned();
    loop {
        let _ = write!(io::stderr(), "{prompt}\n> ");
        let mut line = String::new();
        if !matches!(io::stdin().read_line(&mut line), Ok(1..)) {
            return Err(Failure::usage(format!("there was no answer; type one, or pass {flag}")));
        }
        match parse(line.trim()) {
            Ok(answer) => return Ok(answer),
            Err(cause) => prompt = cause,
        }
    }
}
