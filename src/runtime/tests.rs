//! The settings of a thread travel with its work, and with nothing else.

use std::sync::mpsc::channel;
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::control::{check_limit, checkpoint};
use super::cutoff::{Tuning, lowered};
use super::parallel;
use super::simd::{FORCED, arch, on_every_arch};
use crate::{CancelToken, Control, Error, Limit};

const LONG: f64 = 1e9;
const PROBE: Tuning = Tuning { tuned: 0, lowered: 1 };

fn two_threads() -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(2).build().unwrap()
}

/// Whether the cut-offs are lowered, the limit strict and the token tripped; the instruction set.
fn settings() -> ([bool; 3], String) {
    let (limit, token) = (check_limit(Limit::Nesting, 2), checkpoint("", 0, 1));
    ([PROBE.get() == 1, limit.is_err(), token.is_err()], format!("{:?}", arch()))
}

fn under_all_settings(work: impl Fn()) {
    let token = CancelToken::new();
    token.cancel();
    let control = Control::new().limit(Limit::Nesting, 1).cancel_on(token);
    control.run(|| lowered(|| on_every_arch(&work)));
}

#[test]
fn settings_arrive_on_the_other_thread() {
    let elsewhere = || {
        let (expected, here) = (settings(), std::thread::current().id());
        assert_eq!(expected.0, [true; 3]);
        // The barrier makes each thread take one of the two pieces.
        let barrier = std::sync::Barrier::new(2);
        let piece = || (barrier.wait(), (settings(), std::thread::current().id())).1;
        let pairs = [
            parallel::map(0..2, LONG, |_| piece()),
            parallel::try_map(0..2, LONG, |_| Ok(piece())).unwrap(),
            <[_; 2]>::from(parallel::join(LONG, piece, piece)).into(),
            parallel::inside(LONG, || <[_; 2]>::from(parallel::join(LONG, piece, piece)).into()),
        ];
        for pair in pairs {
            assert!(pair.iter().all(|(seen, _)| *seen == expected));
            assert!(pair.iter().any(|&(_, thread)| thread != here));
        }
    };
    two_threads().install(|| under_all_settings(elsewhere));
}

#[test]
fn only_a_partner_is_worth_a_small_piece() {
    const SMALL: f64 = 20_000.0;
    let threads = || parallel::threads_for(SMALL);
    let seen = two_threads().install(|| [threads(), parallel::inside(LONG, threads), threads()]);
    assert_eq!(seen, [1, 2, 1]);
}

#[test]
fn every_thread_of_a_larger_pool_takes_a_piece() {
    let (pool, barrier) =
        (ThreadPoolBuilder::new().num_threads(5).build(), std::sync::Barrier::new(5));
    let piece = |index: usize| (barrier.wait(), index).1;
    assert_eq!(pool.unwrap().install(|| parallel::map(0..5, LONG, piece)), [0, 1, 2, 3, 4]);
}

#[test]
fn settings_enter_the_pool_from_outside() {
    under_all_settings(|| assert_eq!(parallel::inside(LONG, settings), settings()));
}

#[test]
fn a_stranger_s_job_on_a_waiting_thread_sees_no_settings() {
    let pool = two_threads();
    let wait_for_stranger = || {
        let (barrier, (report, seen)) = (&std::sync::Barrier::new(2), channel());
        let pool = &pool;
        // The second thread is busy until the stranger has run, so the waiting first one runs it.
        let second = move || {
            barrier.wait();
            pool.spawn(move || report.send((settings().0, FORCED.get().is_some())).unwrap());
            seen.recv().unwrap()
        };
        assert_eq!(parallel::join(LONG, || barrier.wait(), second).1, ([false; 3], false));
    };
    pool.install(|| under_all_settings(wait_for_stranger));
}

#[test]
fn the_first_error_is_that_of_a_single_thread() {
    let fail =
        |row| if row % 7 == 5 { Err(Error::NotSquare { rows: row, cols: 0 }) } else { Ok(()) };
    let outcome = two_threads().install(|| parallel::try_map(0..1000, LONG, fail));
    assert_eq!(outcome, Err(Error::NotSquare { rows: 5, cols: 0 }));
}

#[test]
fn a_stranger_s_job_on_the_second_thread_does_not_hold_up_a_return() {
    let pool = two_threads();
    for _ in 0..20 {
        let ((begin, begun), (release, released), (end, ended)) = (channel(), channel(), channel());
        let stranger = move || {
            begin.send(()).unwrap();
            end.send(released.recv_timeout(Duration::from_secs(20))).unwrap();
        };
        let work = move || {
            rayon::spawn(stranger);
            begun.recv().unwrap();
        };
        pool.install(|| parallel::inside(LONG, work));
        _ = release.send(());
        assert_eq!(ended.recv(), Ok(Ok(())));
    }
}
