//! Keeps calls of the API from using up the native stack or mlua's references.

use std::cell::Cell;

use crate::script::raw::MOST_ARGUMENTS;
use crate::task::LocalFuture;

/// So few arguments are not counted: the limit on tasks bounds them.
const FEW_ARGUMENTS: usize = 4;

/// Enough for one call that walks the deepest value, and for what Lua then does before it makes another.
const STACK_NEEDED: usize = 3 << 20;

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static HELD: Cell<usize> = const { Cell::new(0) };
}

/// Lua bounds how deep calls nest, but not how much stack each of ours takes.
pub(super) fn with_stack<T>(call: impl FnOnce() -> T) -> T {
    struct Leave(usize);
    impl Drop for Leave {
        fn drop(&mut self) {
            DEPTH.set(self.0);
        }
    }
    let outer = Leave(DEPTH.replace(DEPTH.get() + 1));
    // Finding out how much stack is left is slow the first time, and calls seldom nest.
    if outer.0 == 0 { call() } else { stacker::maybe_grow(STACK_NEEDED, 4 * STACK_NEEDED, call) }
}

/// Counts the arguments of a call for as long as it is under way.
pub(in crate::script) struct HeldArguments(usize);

impl HeldArguments {
    pub fn new(count: usize) -> Result<Self, String> {
        let count = if count <= FEW_ARGUMENTS { 0 } else { count };
        if HELD.get() + count > MOST_ARGUMENTS {
            return Err(format!("the calls under way have more arguments than the limit of {MOST_ARGUMENTS}"));
        }
        HELD.set(HELD.get() + count);
        Ok(Self(count))
    }

    pub fn during<T: 'static>(self, wait: LocalFuture<'static, T>) -> LocalFuture<'static, T> {
        if self.0 == 0 {
            return wait;
        }
        Box::pin(async move {
            let _held = self;
            wait.await
        })
    }
}

impl Drop for HeldArguments {
    fn drop(&mut self) {
        HELD.set(HELD.get() - self.0);
    }
}
