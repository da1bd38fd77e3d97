//! Stackful coroutines: functions that run on a stack of their own and can be suspended.
//!
//! They come from the `corosensei` crate, except on s390x, which it does not support.

#[cfg(target_arch = "s390x")]
mod contexts;

#[cfg(target_arch = "s390x")]
pub use contexts::{Coroutine, CoroutineResult, DefaultStack, Yielder};
#[cfg(not(target_arch = "s390x"))]
pub use corosensei::{Coroutine, CoroutineResult, Yielder, stack::DefaultStack};

#[test]
fn values_pass_both_ways_between_nested_coroutines() {
    let stack = || DefaultStack::new(1 << 20).unwrap();
    let mut outer = Coroutine::with_stack(stack(), move |yielder: &Yielder<f64, f64>, first| {
        let double = |yielder: &Yielder<f64, f64>, number: f64| yielder.suspend(number * 2.0);
        let mut inner = Coroutine::with_stack(stack(), double);
        let CoroutineResult::Yield(doubled) = inner.resume(first) else { return first };
        let CoroutineResult::Return(last) = inner.resume(yielder.suspend(doubled)) else {
            return first;
        };
        first + last
    });
    assert!(!outer.started());
    assert!(matches!(outer.resume(1.5), CoroutineResult::Yield(3.0)));
    assert!(outer.started() && !outer.done());
    assert!(matches!(outer.resume(10.0), CoroutineResult::Return(11.5)));
    assert!(outer.done());
}
