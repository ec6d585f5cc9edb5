//! Source texts, their encodings, and places in them.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::{Encoding, WINDOWS_1252};

const MAX_FILE_MEGABYTES: u64 = 64;
pub const MAX_FILE_BYTES: u64 = MAX_FILE_MEGABYTES << 20;

/// A text, and the name that messages give it.
#[derive(Debug, PartialEq, Eq)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// The file that it came from, if any.
    pub path: Option<PathBuf>,
}

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("can't read {}: {source}", path.display())]
    Io { path: PathBuf, source: io::Error },
    #[error("{} is larger than the limit for a file, {MAX_FILE_MEGABYTES} MB", path.display())]
    TooLarge { path: PathBuf },
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self {
            name: name.into(),
            text: text.into(),
            path: None,
        })
    }

    /// The text itself under this name or, if it is `@FILE`, that file.
    pub fn text_or_file(name: &str, text: &str) -> Result<Arc<Self>, ReadError> {
        match text.strip_prefix('@') {
            Some(file) => Self::read(Path::new(file)),
            None => Ok(Self::new(name, text)),
        }
    }

    pub fn read(path: &Path) -> Result<Arc<Self>, ReadError> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|source| ReadError::Io {
                path: path.into(),
                source,
            })?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(ReadError::TooLarge { path: path.into() });
        }
        Ok(Arc::new(Self {
            name: path.display().to_string(),
            text: decode(bytes),
            path: Some(path.into()),
        }))
    }
}

/// A byte-order mark decides. Without one, what is not UTF-8 is taken as Windows-1252.
fn decode(bytes: Vec<u8>) -> String {
    match Encoding::for_bom(&bytes) {
        Some((encoding, _)) => encoding.decode_with_bom_removal(&bytes).0.into_owned(),
        None => String::from_utf8(bytes)
            .unwrap_or_else(|error| WINDOWS_1252.decode(error.as_bytes()).0.into_owned()),
    }
}

/// A range of bytes in a source's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(range: Range<usize>) -> Self {
        Self {
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    pub fn to(self, last: Self) -> Self {
        Self {
            start: self.start,
            end: last.end,
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A span, with the source that it lies in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub source: Arc<Source>,
    pub span: Span,
}

impl Place {
    pub fn text(&self) -> &str {
        &self.source.text[self.span.range()]
    }

    /// Such as `line 3 of bias.pl`.
    pub fn line(&self) -> String {
        format!("line {} of {}", self.line_and_column().0, self.source.name)
    }

    /// Where it starts. Both count from 1, and the column counts characters.
    pub fn line_and_column(&self) -> (usize, usize) {
        let before = &self.source.text[..self.span.range().start];
        let column = before.chars().rev().take_while(|&c| c != '\n').count();
        (before.matches('\n').count() + 1, column + 1)
    }
}
