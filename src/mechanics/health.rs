//! The signs of a bad channel in a record that comes in pieces: dead, clipped, offset or drifting.

/// Samples are looked at in blocks of this many.
const BLOCK: usize = 256;
/// Between this many samples and twice as many stand for the record.
const PICKS: usize = 16_384;
/// The level is compared between parts that last this many seconds or more.
const PART_SECONDS: f64 = 300.0;

/// How the record meets its greatest or its least value.
#[derive(Debug, Clone, Copy)]
struct Bound {
    /// Times the sign that makes it a greatest value.
    value: f64,
    /// The runs of three samples or more at it, and the most by which the two samples before one fell short.
    plateaus: usize,
    approach: f64,
}

#[derive(Debug, Clone)]
pub struct Health {
    samples: usize,
    bounds: [Bound; 2],
    /// The least step between neighbours that differ.
    resolution: f64,
    /// In samples: all that lie in flat blocks, the present run of those, and the longest with its end.
    flat: usize,
    flat_run: usize,
    longest_flat: (usize, usize),
    picks: Vec<f64>,
    stride: usize,
}

impl Default for Health {
    fn default() -> Self {
        let bound = Bound { value: f64::NEG_INFINITY, plateaus: 0, approach: 0.0 };
        Self {
            samples: 0,
            bounds: [bound; 2],
            resolution: f64::INFINITY,
            flat: 0,
            flat_run: 0,
            longest_flat: (0, 0),
            picks: Vec::new(),
            stride: 1,
        }
    }
}

impl Bound {
    fn meet(&mut self, block: &[f64], sign: f64, extreme: f64) {
        if extreme > self.value {
            *self = Self { value: extreme, plateaus: 0, approach: 0.0 };
        }
        for run in block
            .windows(5)
            .filter(|run| run[2..].iter().all(|own| sign * own == extreme) && run[1] != run[2])
        {
            self.plateaus += 1;
            self.approach = self.approach.max((run[2] - run[0]).abs());
        }
    }
}

impl Health {
    pub fn watch(&mut self, samples: &[f64]) {
        for block in samples.chunks(BLOCK) {
            let (mut least, mut greatest) = (block[0], block[0]);
            for &value in block {
                least = if value < least { value } else { least };
                greatest = if value > greatest { value } else { greatest };
            }
            for (bound, (sign, extreme)) in self.bounds.iter_mut().zip([(1.0, greatest), (-1.0, -least)]) {
                if extreme >= bound.value && least < greatest {
                    bound.meet(block, sign, extreme);
                }
                bound.value = bound.value.max(extreme);
            }
            let steps = block.windows(2).take(32).map(|pair| (pair[1] - pair[0]).abs());
            self.resolution = steps.filter(|&step| step > 0.0).fold(self.resolution, f64::min);
            let first_pick = self.samples.next_multiple_of(self.stride) - self.samples;
            self.picks.extend(block.iter().skip(first_pick).step_by(self.stride));
            if self.picks.len() >= 2 * PICKS {
                self.picks = self.picks.iter().copied().step_by(2).collect();
                self.stride *= 2;
            }
            self.samples += block.len();
            self.flat_run = if least == greatest { self.flat_run + block.len() } else { 0 };
            self.flat += self.flat_run.min(block.len());
            self.longest_flat = self.longest_flat.max((self.flat_run, self.samples));
        }
    }

    pub fn greatest(&self) -> f64 {
        self.bounds[0].value
    }

    pub fn least(&self) -> f64 {
        -self.bounds[1].value
    }

    pub fn span(&self) -> f64 {
        self.greatest() - self.least()
    }

    /// The median.
    pub fn level(&self) -> f64 {
        quantiles(&self.picks, [0.5])[0]
    }

    /// The samples over which an otherwise lively channel stands still.
    pub fn dead_stretch(&self) -> Option<std::ops::Range<usize>> {
        let (length, end) = self.longest_flat;
        (length >= 4 * BLOCK && length * 50 >= self.samples && length * 3 >= self.flat)
            .then(|| end - length..end)
    }

    /// A value at which peaks are cut off flat. A round peak is flat too, but is reached in the finest steps.
    pub fn clipped_at(&self) -> Option<f64> {
        let is_cut = |bound: &Bound| {
            bound.plateaus >= 1 && bound.approach > 6.0 * self.resolution && self.samples >= 100
        };
        let cut = self.bounds.iter().zip([1.0, -1.0]).filter(|(bound, _)| is_cut(bound));
        cut.map(|(bound, sign)| sign * bound.value)
            .find(|value| (value - self.level()).abs() > 0.2 * self.span())
    }

    /// The level of a record that keeps away from zero.
    pub fn offset(&self) -> Option<f64> {
        let margin = 0.1 * self.span();
        let reaches_zero = self.least() <= margin && self.greatest() >= -margin;
        // A long record also spends most of its time there, unless it is one passage from zero to zero.
        let ends_at_zero =
            || [self.picks.first(), self.picks.last()].iter().flatten().all(|end| end.abs() <= margin);
        (!reaches_zero || (self.samples >= 100 && self.level().abs() > margin && !ends_at_zero()))
            .then(|| self.level())
    }

    /// How far the level wanders, where that is more than the signal's own scatter and a tenth of its span.
    pub fn drift(&self, seconds: f64) -> Option<f64> {
        let parts = (self.picks.len() / 32).min((seconds / PART_SECONDS) as usize);
        if parts < 3 {
            return None;
        }
        let of_part = |part: &[f64]| {
            let [low, median, high] = quantiles(part, [0.25, 0.5, 0.75]);
            (median, high - low)
        };
        let (levels, scatters): (Vec<f64>, Vec<f64>) =
            self.picks.chunks_exact(self.picks.len() / parts).map(of_part).unzip();
        let [low, high] = quantiles(&levels, [0.05, 0.95]);
        Some(high - low)
            .filter(|&drift| drift > 1.5 * quantiles(&scatters, [0.5])[0] && drift > 0.1 * self.span())
    }
}

fn quantiles<const N: usize>(values: &[f64], shares: [f64; N]) -> [f64; N] {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    shares.map(|share| sorted.get((share * sorted.len() as f64) as usize).copied().unwrap_or_default())
}
