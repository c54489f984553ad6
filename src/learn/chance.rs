//! Would dates that have nothing to do with each other agree with a rule as well?

use crate::base::sorting::Sorting;

/// Dates that rise together less than this are not taken as related, however many they are.
pub(super) const LEAST_CORRELATION: f64 = 0.5;

/// How likely unrelated dates are to be as well in order as these pairs. Each has the earliest of
/// what should come first, and the latest of what should follow.
pub(super) fn of_order(pairs: &[[f64; 2]]) -> f64 {
    let seconds = sorted(pairs.iter().map(|pair| pair[1]));
    let reversed_at_random: usize =
        pairs.iter().map(|pair| seconds.partition_point(|&second| second < pair[0])).sum();
    let rate = reversed_at_random as f64 / (pairs.len() as f64).powi(2);
    let reversed = pairs.iter().filter(|pair| pair[1] < pair[0]).count();
    at_most(reversed, pairs.len(), rate).min(of_correlation(pairs, LEAST_CORRELATION))
}

/// The chance of at most `count` events in `trials`, each at this rate.
pub(super) fn at_most(count: usize, trials: usize, rate: f64) -> f64 {
    if !(rate > 0.0 && count < trials) {
        return 1.0;
    }
    let rate = rate.min(1.0 - f64::EPSILON);
    let mut logarithm = trials as f64 * (1.0 - rate).ln();
    let mut sum = 0.0;
    for events in 0..=count {
        sum += logarithm.exp();
        logarithm += ((trials - events) as f64 / (events + 1) as f64 * rate / (1.0 - rate)).ln();
    }
    sum
}

/// A bound on the chance that unrelated numbers rise together as these do, by Spearman's
/// correlation and Fisher's transformation. It is 1 for a correlation below `least`.
pub(super) fn of_correlation(pairs: &[[f64; 2]], least: f64) -> f64 {
    let [xs, ys] = [0, 1].map(|side| {
        let all = sorted(pairs.iter().map(|pair| pair[side]));
        // Twice the rank's distance from the middle; equal numbers share theirs.
        let rank = |x: f64| {
            (all.partition_point(|&y| y < x) + all.partition_point(|&y| y <= x)) as f64 - all.len() as f64
        };
        pairs.iter().map(|pair| rank(pair[side])).collect::<Vec<_>>()
    });
    let dot = |xs: &[f64], ys: &[f64]| xs.iter().zip(ys).map(|(x, y)| x * y).sum::<f64>();
    let correlation = dot(&xs, &ys) / (dot(&xs, &xs) * dot(&ys, &ys)).sqrt();
    if correlation.is_nan() || correlation < least || pairs.len() < 4 {
        return 1.0;
    }
    let z = correlation.min(0.99).atanh() * ((pairs.len() - 3) as f64 / 1.06).sqrt();
    (-z * z / 2.0).exp()
}

fn sorted(numbers: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut numbers: Vec<_> = numbers.collect();
    numbers.order_by(f64::total_cmp);
    numbers
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_binomial_tail_is_exact() {
        assert!((at_most(1, 10, 0.5) - 11.0 / 1024.0).abs() < 1e-12);
        assert_eq!(at_most(0, 10, 0.0), 1.0);
    }

    #[test]
    fn dates_in_two_eras_are_related_only_if_they_rise_together() {
        let pairs = |second: fn(u32) -> u32| {
            (0..40).map(|at| [at, 100 + second(at)].map(f64::from)).collect::<Vec<_>>()
        };
        assert!(of_order(&pairs(|at| at + at % 3)) < 1e-6);
        assert_eq!(of_order(&pairs(|at| at % 2)), 1.0);
    }
}
