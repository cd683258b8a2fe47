//! Timing contenders in turns, so that a change in the machine's load hits them alike.

use std::{
    hint::black_box,
    time::{Duration, Instant},
};

pub(crate) type Contender<'c> = (&'c str, Box<dyn FnMut() + 'c>);

/// A contender that does `work` on each input.
pub(crate) fn each<'c, I, T>(
    name: &'c str,
    inputs: &'c [I],
    mut work: impl FnMut(&'c I) -> T + 'c,
) -> Contender<'c> {
    (name, Box::new(move || inputs.iter().for_each(|input| drop(black_box(work(black_box(input)))))))
}

/// The median seconds of one call of each contender.
pub(crate) fn race(contenders: &mut [Contender<'_>], rounds: usize) -> Vec<f64> {
    let mut samples = vec![Vec::new(); contenders.len()];
    for _ in 0..rounds {
        for ((_, work), samples) in contenders.iter_mut().zip(&mut samples) {
            let (start, mut calls) = (Instant::now(), 0_u32);
            while calls == 0 || start.elapsed() < Duration::from_millis(20) {
                work();
                calls += 1;
            }
            samples.push(start.elapsed().as_secs_f64() / f64::from(calls));
        }
    }
    samples.into_iter().map(median).collect()
}

pub(crate) fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples.get(samples.len() / 2).copied().unwrap_or(f64::NAN)
}

/// Races the contenders, and prints each one's time for one of its `items`, and its ratio to the first.
pub(crate) fn compare(title: &str, items: usize, rounds: usize, mut contenders: Vec<Contender<'_>>) {
    let times = race(&mut contenders, rounds);
    let base = times.first().copied().unwrap_or(f64::NAN);
    println!("\n{title}");
    for ((name, _), time) in contenders.iter().zip(times) {
        println!("  {name:<44} {:>10.1} ns {:>7.2} ×", time * 1e9 / items as f64, time / base);
    }
}
