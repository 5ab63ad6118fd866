//! A line on standard error that shows that long work is going on. Only a terminal gets it.

use std::{
    io::{self, IsTerminal, Write},
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

/// Work that ends sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

pub struct Status {
    is_on_screen: bool,
    began: Instant,
    shown: String,
}

impl Status {
    pub fn new() -> Self {
        Self {
            is_on_screen: io::stderr().is_terminal(),
            began: Instant::now(),
            shown: String::new(),
        }
    }

    pub fn show(&mut self, text: &str) {
        if self.is_on_screen && self.began.elapsed() >= PATIENCE && text != self.shown {
            self.replace(text);
        }
    }

    pub fn clear(&mut self) {
        if !self.shown.is_empty() {
            self.replace("");
        }
    }

    /// With spaces and no escape code, which an old Windows console would print.
    fn replace(&mut self, text: &str) {
        let width = self.shown.chars().count();
        // Progress that cannot be shown is no reason to stop the work.
        let _ = write!(io::stderr(), "\r{text:width$}\r");
        self.shown = text.into();
    }
}

impl Drop for Status {
    fn drop(&mut self) {
        self.clear();
    }
}

/// Does `work`, which must print nothing, and counts the seconds meanwhile.
pub fn during<T>(label: &str, work: impl FnOnce() -> T) -> T {
    let mut status = Status::new();
    // WASI has no threads.
    if !status.is_on_screen || cfg!(target_os = "wasi") {
        return work();
    }
    thread::scope(|scope| {
        // The thread ends when this sender is dropped.
        let (_working, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                let seconds = status.began.elapsed().as_secs_f32();
                status.show(&format!("{label}… {seconds:.1} s"));
            }
        });
        work()
    })
}
