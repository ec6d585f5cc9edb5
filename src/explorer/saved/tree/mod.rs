//! The tree in a saved file: tables of symbols and names, and one compressed run of numbers.
//!
//! Nothing in it depends on the process that wrote it or on a learner's code. A clause is stored as
//! its tokens, so a million of them cost no printing and no parsing. `docs/saving.md` has the
//! layout, which `write` and `read` follow field by field.

mod layout;
mod numbers;
mod read;
mod write;

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde::{Deserialize, Serialize};

use self::layout::{Damage, StoredSymbol, TooLarge, most_unpacked_bytes};
use crate::search::{Search, Setup};

/// The quickest level of compression. It already finds what a clause shares with its siblings.
const COMPRESSION_LEVEL: u8 = 1;

#[derive(Clone, Serialize, Deserialize)]
pub struct StoredTree {
    /// The functors and constants of the clauses.
    symbols: Vec<StoredSymbol>,
    /// The names of the rules that made steps, and of the properties and tests that nodes fail.
    names: Vec<String>,
    /// How many expansions the data holds, the making of the start theories included.
    expansions: u32,
    /// The numbers, compressed with zlib and written in Base64.
    data: String,
}

impl StoredTree {
    /// Fails if the tree passes a limit that [`Self::to_record`] would refuse it for.
    pub fn of(search: &Search) -> Result<Self, TooLarge> {
        let write::Written {
            symbols,
            names,
            bytes,
        } = write::tree(search)?;
        let packed = compress_to_vec_zlib(&bytes, COMPRESSION_LEVEL);
        if bytes.len() > most_unpacked_bytes(packed.len()) {
            return Err(TooLarge);
        }
        let expansions = search.tree().batches().len() as u32;
        Ok(Self {
            symbols,
            names,
            expansions,
            data: BASE64.encode(packed),
        })
    }

    /// Whether the search had made its start theories.
    pub fn has_started(&self) -> bool {
        self.expansions > 0
    }

    /// The tree, which must have this many nodes, as a search of `setup`.
    pub fn to_record(&self, setup: &Arc<Setup>, nodes: u32) -> Result<Search, Damage> {
        let contents = read::Contents {
            symbols: &self.symbols,
            names: &self.names,
            expansions: self.expansions,
            nodes,
        };
        read::record(&self.unpack()?, &contents, setup)
    }

    fn unpack(&self) -> Result<Vec<u8>, Damage> {
        let packed = BASE64.decode(&self.data).map_err(|_| Damage::NotBase64)?;
        decompress_to_vec_zlib_with_limit(&packed, most_unpacked_bytes(packed.len())).map_err(
            |error| match error.status {
                TINFLStatus::HasMoreOutput => Damage::TooLarge("the data"),
                _ => Damage::NotZlib,
            },
        )
    }
}
