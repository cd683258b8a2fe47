//! Room for recursion.
//!
//! The limits bound the depth of every tree, and optimized code fits that in a 2 MB stack. The frames of
//! an unoptimized build, or of someone else's deserializer, can be ten times the size.

/// Runs `work`, on a new piece of stack if little of this one is left.
#[inline(always)]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    // WebAssembly does not tell where its stack ends, so a module is linked with enough.
    #[cfg(target_family = "wasm")]
    return work();
    #[cfg(not(target_family = "wasm"))]
    stacker::maybe_grow(192 << 10, 2 << 20, work)
}

/// The same in an unoptimized build, and a plain call in a hot path that an optimized one has room for.
#[inline(always)]
pub fn with_debug_stack<T>(work: impl FnOnce() -> T) -> T {
    if cfg!(debug_assertions) { with_stack(work) } else { work() }
}
