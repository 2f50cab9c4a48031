//! Progress from deep in a call whose signature has no place for it. The call's first simulation speaks for the whole.

use std::cell::RefCell;
use std::rc::Rc;

pub type Listener = Rc<dyn Fn(f64)>;

thread_local! {
    static UNCLAIMED: RefCell<Option<Listener>> = RefCell::default();
}

/// Runs `work`, in which [`claim`] gives `listener` once.
#[cfg(target_arch = "wasm32")]
pub fn offering<T>(listener: Listener, work: impl FnOnce() -> T) -> T {
    UNCLAIMED.set(Some(listener));
    let result = work();
    UNCLAIMED.take();
    result
}

pub fn claim() -> Listener {
    UNCLAIMED.take().unwrap_or_else(|| Rc::new(|_| ()))
}
