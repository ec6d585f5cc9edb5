//! The real binary against `benches/reference.pl`, an independent statement of HYPER for
//! SWI-Prolog.

mod case;
mod compare;
mod files;
mod known;
mod random;
