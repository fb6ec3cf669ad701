//! Fractional fooling sets (Karchmer, Kushilevitz and Nisan, 1995): weights on cells such that no
//! grid holds more than 1. A cover then has at least as many grids as all cells weigh.
//!
//! The best weights solve a linear program with a constraint for each grid. It is solved roughly,
//! by the primal-dual method of Chambolle and Pock, on those grids that were found too heavy. The
//! weights are then rounded and lowered until an exhaustive search finds no heavy grid.

use rand::RngExt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::Compatibility;
use super::heavy::lighten;
use crate::base::tuning::weighting::{IDLE_ROUNDS, ITERATIONS, LEAST_WEIGHT, NOISE, TOLERANCE};
use crate::base::{Budget, Meter, Result, bits};

/// What a grid may weigh, in whole numbers.
const UNIT: u32 = 1_000_000;

/// Weights for some cells, which cannot be covered by fewer than `grids` grids.
#[derive(Clone)]
pub(crate) struct Weighting {
    pub(crate) grids: usize,
    /// A cell's number in the graph, and its weight, which is not 0.
    pub(crate) weights: Vec<(usize, u32)>,
}

/// Cells that one grid can hold, with the share that it has in a fractional cover.
struct Constraint {
    cells: Vec<u32>,
    share: f32,
    /// The rounds for which it has had no share.
    idle: u32,
}

/// The linear program, with a solution that is nearly right.
pub(crate) struct Packing {
    graph: Compatibility,
    weights: Vec<f32>,
    constraints: Vec<Constraint>,
}

impl Packing {
    pub(crate) fn new(graph: Compatibility) -> Self {
        Self {
            weights: vec![0.0; graph.len()],
            graph,
            constraints: Vec::new(),
        }
    }

    /// About what the best weights add up to. It proves nothing.
    pub(crate) fn estimate(&self) -> f32 {
        let shares = self.constraints.iter().map(|it| it.share).sum();
        self.weights.iter().sum::<f32>().max(shares)
    }

    /// One round: adds heavy grids, moves the weights, and forgets the grids that play no part.
    pub(crate) fn improve(&mut self, rng: &mut ChaCha8Rng, budget: &Budget) -> Result<()> {
        let meter = &mut budget.meter();
        self.add_heavy_grids(rng, meter)?;
        self.iterate(meter)?;
        self.constraints.retain_mut(|it| {
            it.idle = if it.share > 0.0 { 0 } else { it.idle + 1 };
            it.idle <= IDLE_ROUNDS
        });
        Ok(())
    }

    /// Grows a grid greedily from cells that have weight, and from each that no constraint holds.
    fn add_heavy_grids(&mut self, rng: &mut ChaCha8Rng, meter: &mut Meter) -> Result<()> {
        let len = self.graph.len();
        let (mut is_held, mut is_done) = (vec![false; len], vec![false; len]);
        (self.constraints.iter().flat_map(|it| &it.cells))
            .for_each(|&it| is_held[it as usize] = true);
        let mut seeds: Vec<_> = (0..len).collect();
        seeds.shuffle(rng);
        let mut weighty = bits::empty(len);
        (0..len)
            .filter(|&it| self.weights[it] > 0.0)
            .for_each(|it| bits::insert(&mut weighty, it));
        let (mut open, mut order) = (bits::empty(len), Vec::new());
        for seed in seeds {
            if is_held[seed] && (is_done[seed] || self.weights[seed] <= 0.0) {
                continue;
            }
            open.copy_from_slice(self.graph.row(seed));
            bits::intersect_with(&mut open, &weighty);
            order.clear();
            order.extend(
                bits::ones(&open).map(|it| (self.weights[it] * rng.random_range(1.0..NOISE), it)),
            );
            order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
            open.copy_from_slice(self.graph.row(seed));
            let mut cells = vec![seed as u32];
            for &(_, cell) in &order {
                if bits::contains(&open, cell) {
                    cells.push(cell as u32);
                    bits::intersect_with(&mut open, self.graph.row(cell));
                }
            }
            meter.tick(20 * order.len() + (2 + cells.len()) * open.len() / 2)?;
            if !is_held[seed] || load(&cells, &self.weights) > 1.0 + TOLERANCE {
                cells.iter().for_each(|&it| is_done[it as usize] = true);
                self.add(cells, rng, meter)?;
                let added = &self.constraints[self.constraints.len() - 1].cells;
                added.iter().for_each(|&it| is_held[it as usize] = true);
            }
        }
        Ok(())
    }

    /// Adds a grid with `cells` and as many others as fit.
    fn add(&mut self, mut cells: Vec<u32>, rng: &mut ChaCha8Rng, meter: &mut Meter) -> Result<()> {
        let mut open = bits::full(self.graph.len());
        (cells.iter()).for_each(|&it| bits::intersect_with(&mut open, self.graph.row(it as usize)));
        let mut others: Vec<_> = bits::ones(&open).collect();
        others.shuffle(rng);
        for &cell in &others {
            if bits::contains(&open, cell) {
                cells.push(cell as u32);
                bits::intersect_with(&mut open, self.graph.row(cell));
            }
        }
        meter.tick(4 * others.len() + cells.len() * open.len() / 2)?;
        self.constraints.push(Constraint {
            cells,
            share: 0.0,
            idle: 0,
        });
        Ok(())
    }

    /// A cell gains weight while its grids' shares are below 1, and a grid gains share while it is
    /// too heavy. Each moves by the inverse of its degree, which makes the method converge.
    fn iterate(&mut self, meter: &mut Meter) -> Result<()> {
        let len = self.graph.len();
        let (mut degrees, mut covered) = (vec![0.0f32; len], vec![0.0f32; len]);
        let mut size = 0;
        for Constraint { cells, share, .. } in &self.constraints {
            size += cells.len();
            for &cell in cells {
                degrees[cell as usize] += 1.0;
                covered[cell as usize] += share;
            }
        }
        let mut ahead = vec![0.0; len];
        for _ in 0..ITERATIONS {
            meter.tick(size + len + 8 * self.constraints.len())?;
            for (((weight, ahead), covered), degree) in (self.weights.iter_mut().zip(&mut ahead))
                .zip(&covered)
                .zip(&degrees)
            {
                let moved = (*weight + (1.0 - covered) / degree.max(1.0)).clamp(0.0, 1.0);
                *ahead = 2.0 * moved - *weight;
                *weight = moved;
            }
            for Constraint { cells, share, .. } in &mut self.constraints {
                let moved = (*share + (load(cells, &ahead) - 1.0) / cells.len() as f32).max(0.0);
                if moved != *share {
                    cells
                        .iter()
                        .for_each(|&it| covered[it as usize] += moved - *share);
                    *share = moved;
                }
            }
        }
        Ok(())
    }

    /// Whole weights of which no grid holds too much. Grids that did become constraints.
    pub(crate) fn certify(&mut self, rng: &mut ChaCha8Rng, budget: &Budget) -> Result<Weighting> {
        let whole = |&weight: &f32| {
            if weight < LEAST_WEIGHT {
                0
            } else {
                (weight * UNIT as f32) as u32
            }
        };
        let mut weights: Vec<u32> = self.weights.iter().map(whole).collect();
        let meter = &mut budget.meter();
        for cells in lighten(&self.graph, &mut weights, UNIT, budget)? {
            self.add(cells, rng, meter)?;
        }
        let total: u64 = weights.iter().copied().map(u64::from).sum();
        Ok(Weighting {
            grids: total.div_ceil(UNIT.into()) as usize,
            weights: weights
                .into_iter()
                .enumerate()
                .filter(|it| it.1 > 0)
                .collect(),
        })
    }
}

#[inline]
fn load(cells: &[u32], weights: &[f32]) -> f32 {
    cells.iter().map(|&cell| weights[cell as usize]).sum()
}
