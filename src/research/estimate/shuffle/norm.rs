//! The operator norms of M₁ and M₂ for given wirings, by power iteration.
//!
//! A layer averages a function over each of its orbits, so from then on one value for each orbit
//! describes it. Positions are numbered by their *entries* in that layer's wiring, which makes the
//! orbits of all layers alike.

use crate::research::Coins;

/// The iteration stops when the logarithm of the norm rises by less than this.
const TOLERANCE: f64 = 1e-5;

/// The functions of one degree, each as its value on each orbit of a layer.
pub(super) trait Degree {
    /// The size of each orbit. Some may be empty.
    fn sizes(&self) -> Vec<usize>;

    /// The sum of `f` over each orbit of the next layer.
    fn sums(&self, f: &[f64], link: &Link) -> Vec<f64>;

    /// Removes what `f` has of other degrees. Rounding keeps adding a little, and the layers
    /// shrink lower degrees more slowly.
    fn project(&self, f: &mut [f64]);
}

/// How two layers' entries correspond.
pub(super) struct Link {
    /// For each entry of the next layer, the last one's entry with the same position.
    pub last: Vec<usize>,
    /// The inverse of `last`.
    pub next: Vec<usize>,
}

impl Link {
    fn new(last: &[u16], next: &[u16]) -> Self {
        let lookup = |wiring: &[u16], positions: &[u16]| {
            let mut entries = vec![0; wiring.len()];
            (0..).zip(wiring).for_each(|(entry, &position)| entries[usize::from(position)] = entry);
            positions.iter().map(|&position| entries[usize::from(position)]).collect()
        };
        Self { last: lookup(last, next), next: lookup(next, last) }
    }
}

/// log₂ ‖M‖. The layers forwards and then backwards are MᵀM, whose largest eigenvalue is ‖M‖².
pub(super) fn log_norm(degree: &impl Degree, wirings: &[Vec<u16>]) -> f64 {
    let forwards = wirings.windows(2).map(|pair| Link::new(&pair[0], &pair[1]));
    let backwards = wirings.windows(2).rev().map(|pair| Link::new(&pair[1], &pair[0]));
    let links: Vec<Link> = forwards.chain(backwards).collect();
    let sizes: Vec<f64> = degree.sizes().into_iter().map(|size| size as f64).collect();
    let average = |sums: Vec<f64>| {
        let means = sums.iter().zip(&sizes).map(|(sum, size)| sum / size.max(1.0));
        let mut f: Vec<f64> = means.collect();
        degree.project(&mut f);
        f
    };
    let length = |f: &[f64]| f.iter().zip(&sizes).map(|(x, size)| size * x * x).sum::<f64>().sqrt();

    let mut coins = Coins::new(b"power iteration");
    let random = |size: &f64| size.sqrt() * f64::from(i32::from_le_bytes(coins.bytes()));
    let mut f = average(sizes.iter().map(random).collect());
    let mut estimate = f64::NEG_INFINITY;
    loop {
        let scale = length(&f);
        f.iter_mut().for_each(|x| *x /= scale);
        f = links.iter().fold(f, |f, link| average(degree.sums(&f, link)));
        // The estimates rise towards the norm, which is at most 1.
        let last = std::mem::replace(&mut estimate, length(&f).log2() / 2.0);
        if estimate - last < TOLERANCE {
            return estimate;
        }
    }
}
