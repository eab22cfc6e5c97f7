//! Solver plugins for qualcap. [`export!`] turns a Rust backend into one;
//! `include/qualcap_plugin.h` is the same interface for C.

#![allow(unsafe_code)]

#[doc(hidden)]
pub mod abi;
#[doc(hidden)]
pub mod export;
#[doc(hidden)]
pub mod host;
mod library;
mod platform;
mod wire;
#[doc(hidden)]
pub mod worker;

pub use qualcap_core::{BackendError, Control, Stopped, lp, mrz};
