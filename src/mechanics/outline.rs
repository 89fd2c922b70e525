//! Thinning a long series for plotting without losing its peaks.

/// A point of a series: where, and what value.
pub type Point = (f64, f64);

/// At most `most` of the points: the least and the greatest of each stretch, in their order.
pub fn thinned(points: impl ExactSizeIterator<Item = Point>, most: usize) -> Vec<Point> {
    if points.len() <= most {
        return points.collect();
    }
    let stretch = points.len().div_ceil(most / 2);
    let mut points = points;
    let mut kept = Vec::with_capacity(most);
    while let Some(first) = points.next() {
        let (mut least, mut greatest) = (first, first);
        for point in points.by_ref().take(stretch - 1) {
            if point.1 < least.1 {
                least = point;
            } else if point.1 > greatest.1 {
                greatest = point;
            }
        }
        kept.extend(if least.0 <= greatest.0 { [least, greatest] } else { [greatest, least] });
    }
    kept
}

/// The same for samples that are numbered from 1.
pub fn thinned_samples(samples: &[f64], most: usize) -> Vec<Point> {
    thinned(samples.iter().enumerate().map(|(index, &value)| ((index + 1) as f64, value)), most)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_single_spike_survives() {
        let mut samples = vec![0.0; 100_000];
        (samples[31_415], samples[31_416]) = (9.0, -7.0);
        let outline = thinned_samples(&samples, 200);
        assert!(outline.len() <= 200);
        assert!(outline.contains(&(31_416.0, 9.0)) && outline.contains(&(31_417.0, -7.0)));
    }
}
