//! Numbers as bytes. A whole number is in unsigned LEB128: seven bits to a byte, the lowest first,
//! with the high bit set where more follow. A score is a little-endian double.

use super::layout::Damage;
use crate::search::Score;

#[derive(Default)]
pub struct NumberWriter(pub Vec<u8>);

impl NumberWriter {
    #[inline]
    pub fn number(&mut self, mut number: u32) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    pub fn numbers<const N: usize>(&mut self, numbers: [u32; N]) {
        numbers.into_iter().for_each(|number| self.number(number));
    }

    pub fn score(&mut self, score: Score) {
        self.0.extend(score.value().to_le_bytes());
    }
}

/// The bytes that are yet to be read.
pub struct NumberReader<'a>(pub &'a [u8]);

impl NumberReader<'_> {
    #[inline]
    pub fn number(&mut self) -> Result<u32, Damage> {
        let mut number = 0u64;
        for shift in [0, 7, 14, 21, 28] {
            let Some(&byte) = self.0.split_off_first() else {
                return Err(Damage::EndsEarly);
            };
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return u32::try_from(number).map_err(|_| Damage::TooLarge("a number"));
            }
        }
        Err(Damage::TooLarge("a number"))
    }

    /// A number of items, which may be at most `most`. `what` names the whole for the error.
    pub fn count(&mut self, most: usize, what: &'static str) -> Result<usize, Damage> {
        let count = self.number()? as usize;
        if count <= most {
            Ok(count)
        } else {
            Err(Damage::TooLarge(what))
        }
    }

    /// The entry of `table` that the next number stands for.
    pub fn entry<T: Copy>(&mut self, table: &[T], kind: &'static str) -> Result<T, Damage> {
        let number = self.number()?;
        table
            .get(number as usize)
            .copied()
            .ok_or(Damage::Missing { kind, number })
    }

    pub fn score(&mut self) -> Result<Score, Damage> {
        let (bytes, rest) = self.0.split_first_chunk().ok_or(Damage::EndsEarly)?;
        self.0 = rest;
        Ok(Score::new(f64::from_le_bytes(*bytes)))
    }
}
