//! How closely numbers lie around a point, judged by its nearest neighbours.

/// How many neighbours are asked at most.
const MOST_NEIGHBOURS: usize = 16;
/// Nothing finer than this share of the width counts, or a date would be odd for being no first of January.
const FINEST: f64 = 1.0 / 16.0;

/// Up to one number in this many may be a stray.
const ONE_STRAY_IN: usize = 20;
/// Numbers may run on past the last for as far as it lies from this many before it.
const LAST_FEW: usize = 3;

/// Dates or lengths of one kind, in seconds.
#[derive(Default)]
pub(super) struct Spread {
    sorted: Vec<i64>,
    /// The width that too few numbers are taken to have.
    least_width: f64,
}

impl Spread {
    pub(super) fn new(mut numbers: Vec<i64>, least_width: f64) -> Self {
        numbers.sort_unstable();
        Self { sorted: numbers, least_width }
    }

    pub(super) fn len(&self) -> usize {
        self.sorted.len()
    }

    fn quartile(&self, which: usize) -> f64 {
        self.sorted.get(self.len() * which / 4).map_or(0.0, |&number| number as f64)
    }

    pub(super) fn median(&self) -> f64 {
        self.quartile(2)
    }

    /// The stretch that holds the middle half. `grain` is how finely the numbers are written.
    pub(super) fn width(&self, grain: f64) -> f64 {
        (self.quartile(3) - self.quartile(1)).max(self.least_width) + grain
    }

    /// The density in the middle.
    pub(super) fn typical(&self, grain: f64) -> f64 {
        0.5 / self.width(grain)
    }

    /// Whether some numbers lie on each side of the point or near it, with one copy of `own` left out.
    pub(super) fn surrounds(&self, point: f64, own: i64, grain: f64) -> bool {
        let mut others = &self.sorted[..];
        if others.first() == Some(&own) {
            others = &others[1..];
        } else if others.last() == Some(&own) {
            others = &others[..others.len() - 1];
        }
        let width = self.width(grain);
        // Strays far beyond the point do not surround it.
        let near = others.partition_point(|&number| number as f64 <= point + width);
        if (others.len() - near) * ONE_STRAY_IN <= others.len() {
            others = &others[..near];
        }
        let (Some(&first), Some(&last)) = (others.first(), others.last()) else { return false };
        // Dates that stop short may stop at the present, and a slip is not mended into the future.
        let spacing = last as f64 - others[others.len().saturating_sub(LAST_FEW + 1)] as f64 + grain;
        let margin = width / 4.0;
        (first as f64 - margin..=last as f64 + margin.min(spacing)).contains(&point)
    }

    /// The density at a point, with one copy of `own` left out.
    pub(super) fn density(&self, point: f64, own: Option<i64>, grain: f64) -> f64 {
        let own = own.and_then(|own| self.sorted.binary_search(&own).ok());
        let count = self.len() - usize::from(own.is_some());
        if count == 0 {
            return self.typical(grain);
        }
        let place = |limit: f64| self.sorted.partition_point(|&number| (number as f64) < limit);
        let distance = |at: usize| (self.sorted[at] as f64 - point).abs();
        let middle = place(point);
        let mut below = (0..middle).rev().filter(|&at| Some(at) != own).map(distance).peekable();
        let mut above = (middle..self.len()).filter(|&at| Some(at) != own).map(distance).peekable();
        let neighbours = ((count as f64).cbrt() as usize).clamp(2, MOST_NEIGHBOURS).min(count);
        let mut farthest = 0.0;
        for _ in 0..neighbours {
            let is_below = above.peek().is_none_or(|above| below.peek().is_some_and(|below| below < above));
            farthest = if is_below { below.next() } else { above.next() }.unwrap_or(farthest);
        }
        let width = self.width(grain);
        let reach = farthest.max(width * FINEST) + grain / 2.0;
        let within = place(point - reach)..place(point + reach);
        let near = within.len() - usize::from(own.is_some_and(|own| within.contains(&own)));
        // Far out, neighbours alone would leave too much room for a stray.
        let thinning = (2.0 * width / reach).min(1.0);
        near.max(neighbours) as f64 / (count as f64 * 2.0 * reach) * thinning
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stray_is_not_its_own_neighbour() {
        let spread = Spread::new((1950..2020).chain([7015]).collect(), 0.0);
        let usual = |point: i64| spread.density(point as f64, Some(point), 1.0) / spread.typical(1.0);
        assert!((0.5..2.0).contains(&usual(1980)), "{}", usual(1980));
        assert!(usual(1897) < 0.1 && usual(7015) < 0.0001);
        assert!(spread.surrounds(2021.0, 7015, 1.0) && !spread.surrounds(2047.0, 7015, 1.0));
    }

    #[test]
    fn nothing_far_past_an_abrupt_end_is_surrounded() {
        let spread = Spread::new((1950..2020).chain([1028, 7015]).collect(), 0.0);
        assert!(spread.surrounds(2021.0, 1028, 1.0) && !spread.surrounds(2028.0, 1028, 1.0));
    }
}
