//! The progress bar, which only long work on a terminal shows.

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use pidlin::Control;

/// Work that ends sooner than this would only make a bar flicker.
const PATIENCE: Duration = Duration::from_millis(500);

/// Runs `work` with a bar on standard error, and clears it afterwards.
pub fn with_bar<T>(work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (start, mut shown) = (Instant::now(), None);
    let control = Control::new().on_progress(move |progress| {
        if start.elapsed() >= PATIENCE {
            let bar = shown.get_or_insert_with(|| new_bar().with_elapsed(start.elapsed()));
            bar.update(|state| {
                state.set_len(progress.total() as u64);
                state.set_pos(progress.done() as u64);
            });
            bar.set_message(progress.stage());
        }
        ControlFlow::Continue(())
    });
    control.run(work)
}

fn new_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{msg:28} {wide_bar} {percent:>3}% {elapsed:>4}");
    ProgressBar::new(1)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}
