//! Builds the tree of a sound file in one pass, if it keeps to the plainest RON, as nearly all do.
//!
//! ron reads each value once for every bracket around it, and unoptimised that was half the time of `panel!`.
//! Anything unusual gives `None` here, so ron still decides what is valid and words every fault.

use super::{Kind, Member, Node, leaf::leaf};
use crate::diagnostic::Span;

/// Far within ron's limit and ours.
const DEPTH: usize = 12;

/// `text` has no comments.
pub(super) fn parse(file: usize, text: &str) -> Option<Node> {
    let mut reader = Reader { file, text, bytes: text.as_bytes(), at: 0 };
    let root = reader.node(0)?;
    reader.peek().is_none().then_some(root)
}

struct Reader<'a> {
    file: usize,
    text: &'a str,
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    /// The next byte that is not blank.
    fn peek(&mut self) -> Option<u8> {
        while self.at < self.bytes.len() {
            match self.bytes[self.at] {
                b' ' | b'\n' | b'\r' | b'\t' => self.at += 1,
                byte => return Some(byte),
            }
        }
        None
    }

    fn take(&mut self, wanted: u8) -> bool {
        let is_next = matches!(self.peek(), Some(byte) if byte == wanted);
        self.at += usize::from(is_next);
        is_next
    }

    fn span(&self, start: usize) -> Span {
        Span { file: self.file, start, end: self.at }
    }

    /// Letters, digits and `_`.
    fn word(&mut self) -> &'a str {
        let start = self.at;
        while self.at < self.bytes.len()
            && matches!(self.bytes[self.at], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_')
        {
            self.at += 1;
        }
        &self.text[start..self.at]
    }

    fn node(&mut self, depth: usize) -> Option<Node> {
        let (first, start) = (self.peek()?, self.at);
        let kind = match first {
            _ if depth > DEPTH => return None,
            b'"' => self.string()?,
            b'0'..=b'9' | b'-' => self.number()?,
            b'[' => Kind::List(self.items(b']', |reader| reader.node(depth + 1))?),
            b'{' => Kind::Map(self.items(b'}', |reader| {
                let key = reader.node(depth + 1)?;
                reader.take(b':').then_some(())?;
                Some((key, reader.node(depth + 1)?))
            })?),
            b'(' => self.arguments("", depth)?,
            b'a'..=b'z' | b'A'..=b'Z' => match self.word() {
                word @ ("true" | "false") => Kind::Bool(word == "true"),
                "None" => Kind::Word("None".to_owned()),
                word if is_special(word) => return None,
                word if self.bytes.get(self.at) == Some(&b'(') => self.arguments(word, depth)?,
                word => Kind::Word(word.to_owned()),
            },
            _ => return None,
        };
        Some(Node { span: self.span(start), kind })
    }

    /// From an opening bracket to `close`.
    fn items<T>(&mut self, close: u8, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        self.at += 1;
        while !self.take(close) {
            items.push(item(self)?);
            if !self.take(b',') {
                return self.take(close).then_some(items);
            }
        }
        Some(items)
    }

    fn arguments(&mut self, name: &str, depth: usize) -> Option<Kind> {
        let open = self.at;
        self.at += 1;
        let has_keys = self.key().is_some();
        self.at = open;
        if !has_keys {
            let items = self.items(b')', |reader| reader.node(depth + 1))?;
            return Some(Kind::Tuple(name.to_owned(), items));
        }
        let members = self.items(b')', |reader| {
            let (key, key_span) = reader.key()?;
            Some(Member { key: key.to_owned(), key_span, value: reader.node(depth + 1)? })
        })?;
        Some(Kind::Struct(name.to_owned(), members))
    }

    /// A name and its colon.
    fn key(&mut self) -> Option<(&'a str, Span)> {
        let (first, start) = (self.peek()?, self.at);
        let (key, span) = (self.word(), self.span(start));
        (first.is_ascii_alphabetic() && !is_special(key) && self.take(b':')).then_some((key, span))
    }

    fn string(&mut self) -> Option<Kind> {
        let (start, mut is_literal) = (self.at, true);
        self.at += 1;
        while self.at < self.bytes.len() {
            let byte = self.bytes[self.at];
            self.at += 1;
            match byte {
                b'"' if is_literal => return Some(Kind::Text(self.text[start + 1..self.at - 1].to_owned())),
                b'"' => return leaf(&self.text[start..self.at], self.span(start)),
                b'\\' => (self.at, is_literal) = (self.at + 1, false),
                b'\r' => is_literal = false,
                _ => {}
            }
        }
        None
    }

    fn number(&mut self) -> Option<Kind> {
        let first = self.integer()?;
        if !self.bytes[self.at..].starts_with(b"..=") {
            return Some(Kind::Integer(first));
        }
        self.at += "..=".len();
        Some(Kind::Range(first, self.integer()?))
    }

    fn integer(&mut self) -> Option<i64> {
        let is_negative = self.bytes.get(self.at) == Some(&b'-');
        self.at += usize::from(is_negative);
        let word = self.word();
        let size = match word.as_bytes() {
            [b'0', b'x', ..] => i64::from_str_radix(&word[2..], 16),
            [b'0', b'b', ..] => i64::from_str_radix(&word[2..], 2),
            _ => word.parse(),
        };
        size.ok().map(|size| if is_negative { -size } else { size })
    }
}

/// Words that mean something to RON.
fn is_special(word: &str) -> bool {
    matches!(
        word,
        "true" | "false" | "Some" | "None" | "inf" | "inff32" | "inff64" | "NaN" | "NaNf32" | "NaNf64"
    )
}

#[cfg(test)]
mod tests {
    use crate::{
        diagnostic::Report,
        syntax::{parse::with_ron, tokens::without_comments},
    };

    /// Whether it reads the text, in which case ron must give the same tree.
    fn reads_as_ron_does(text: &str) -> bool {
        let text = without_comments(text);
        let Some(ours) = super::parse(0, &text) else { return false };
        let report = Report::default();
        let theirs = with_ron(&report, report.add_file("test.ron", &text), &text);
        assert_eq!(format!("{:?}", Some(ours)), format!("{theirs:?}"), "{text}");
        true
    }

    #[test]
    fn it_reads_nearly_all_of_the_catalogue() {
        let files: Vec<_> = epd_panels::PANELS.iter().chain(epd_panels::CONTROLLERS).collect();
        let unread = files.iter().filter(|file| !reads_as_ron_does(file.text()));
        let unread: Vec<_> = unread.map(|file| file.name()).collect();
        assert!(unread.len() * 50 < files.len(), "these are left to ron, which is slow: {unread:?}");
    }

    #[test]
    fn it_agrees_with_ron_on_whatever_it_reads() {
        const SOUND: &str =
            r#"P(a: [1, -20, 0x1F, 0b10], b: {0..=3: "é\n", W: (true, None)}, c: S("x", (d: N), (), E()),)"#;
        const PIECES: &str =
            r#"( ) [ ] { } , : " \ - + . .. ..= 0 7 0x 0b 0o e f u8 _ r b # ' Some None inf true é"#;
        let pieces: Vec<&str> =
            PIECES.split(' ').chain(["", " ", "\r\n", "\0", "9223372036854775808"]).collect();
        let (mut rng, mut read) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..40_000 {
            let mut text = SOUND.to_owned();
            for _ in 0..rng.usize(1..=3) {
                let start = rng.usize(..text.len());
                let place = start..start + rng.usize(..4);
                if text.get(place.clone()).is_some() {
                    text.replace_range(place, pieces[rng.usize(..pieces.len())]);
                }
            }
            read += usize::from(reads_as_ron_does(&text));
        }
        assert!(read > 2000, "only {read} texts were compared");
    }
}
