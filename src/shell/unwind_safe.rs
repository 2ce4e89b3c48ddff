//! A host may use these types inside `catch_unwind`.
//!
//! What their locks guard stays valid if a holder panics, but parking_lot does not say so to the compiler.

use std::panic::{RefUnwindSafe, UnwindSafe};

use super::{Handle, Session};
use crate::engine::Pending;
use crate::history::History;

impl UnwindSafe for Handle {}
impl RefUnwindSafe for Handle {}
impl UnwindSafe for History {}
impl RefUnwindSafe for History {}
impl UnwindSafe for Pending {}
impl RefUnwindSafe for Pending {}
impl UnwindSafe for Session {}
impl RefUnwindSafe for Session {}
