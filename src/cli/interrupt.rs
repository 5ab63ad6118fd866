//! Holds back Ctrl+C and SIGTERM while there is a temporary or half-written file to remove.
//! WASI has no signals, so there nothing is held back.

use std::{
    io::{self, Write},
    sync::{
        Arc, LazyLock,
        atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
    },
};

#[cfg(not(target_os = "wasi"))]
use signal_hook::{
    consts::{SIGINT, SIGTERM},
    flag, low_level,
};

struct Signals {
    /// Whether a signal ends the program at once, as it does by default.
    is_fatal: Arc<AtomicBool>,
    /// The number of the signal that was held back, or 0.
    caught: Arc<AtomicUsize>,
    deferrals: AtomicUsize,
}

static SIGNALS: LazyLock<Signals> = LazyLock::new(|| {
    let signals = Signals {
        is_fatal: Arc::new(AtomicBool::new(true)),
        caught: Arc::default(),
        deferrals: AtomicUsize::new(0),
    };
    #[cfg(not(target_os = "wasi"))]
    for signal in [SIGINT, SIGTERM] {
        // Without a handler, the worst outcome is a temporary file that stays.
        let _ = flag::register_conditional_default(signal, signals.is_fatal.clone());
        let _ = flag::register_usize(signal, signals.caught.clone(), signal as usize);
    }
    signals
});

/// While one of these lives, a signal waits. It takes effect when the last is dropped, so make this
/// before the files that have to go first.
pub struct Deferral(());

pub fn defer() -> Deferral {
    SIGNALS.deferrals.fetch_add(1, SeqCst);
    SIGNALS.is_fatal.store(false, SeqCst);
    Deferral(())
}

impl Drop for Deferral {
    fn drop(&mut self) {
        if SIGNALS.deferrals.fetch_sub(1, SeqCst) > 1 {
            return;
        }
        SIGNALS.is_fatal.store(true, SeqCst);
        #[cfg(not(target_os = "wasi"))]
        if let signal @ 1.. = SIGNALS.caught.load(SeqCst) {
            // This does not return for the two signals that are held back.
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    }
}

/// Fails if a signal is waiting.
pub fn check() -> io::Result<()> {
    if SIGNALS.caught.load(SeqCst) != 0 {
        return Err(io::Error::other("the command was interrupted"));
    }
    Ok(())
}

/// A writer that fails as soon as a signal is waiting, so that long output stops early.
pub struct Interruptible<'a>(pub &'a mut dyn Write);

impl Write for Interruptible<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        check()?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
