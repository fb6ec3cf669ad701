//! Simulated annealing on at most 64 grids, for dense matrices, where a fooling set says little
//! and the solver has nothing to hold on to.
//!
//! A move adds one row or one column to a grid, which loses the columns or rows that do not fit.
//! The cost is found by an antichain search, with a set of grids as one machine word: it counts
//! the steps after which the grids reached no longer hold every column of the row reached.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::Search;
use crate::base::{Budget, Result, Symbol, bits};
use crate::matrix::{Grid, Matrix};
use crate::reduce::best::Best;
use crate::reduce::race::Task;

const MOST_GRIDS: usize = 64;
/// Rows times symbols, which is what one move costs.
const MOST_TRANSITIONS: usize = 8192;
const MOST_COLUMNS: usize = Columns::BITS as usize;
/// The transitions followed in one step of the task, roughly.
const EFFORT: usize = 50_000_000;

/// One per step, in turn, from the first again at each new size.
const TEMPERATURES: [f32; 6] = [0.27, 0.45, 0.6, 0.45, 0.3, 0.52];

/// A set of prime columns.
type Columns = u128;

/// The matrix, in the form that the inner loop reads. The last row is the sink.
struct Table {
    symbols: usize,
    successors: Vec<u32>,
    rows: Vec<Columns>,
    /// The rows that a move may add, and the number of prime columns.
    prime_rows: Vec<Columns>,
    columns: usize,
}

impl Table {
    fn cost_of_move(&self) -> usize {
        self.successors.len() + 8 * self.rows.len() + 100
    }
}

#[derive(Clone, Default)]
struct Cover {
    grids: Vec<Columns>,
    /// For each row, the grids that hold it.
    holders: Vec<u64>,
    /// At `grid * symbols + symbol`, the grids that it can go to.
    targets: Vec<u64>,
}

impl Cover {
    fn new(table: &Table, grids: &[Columns]) -> Self {
        let mut cover = Self {
            grids: vec![0; grids.len()],
            holders: vec![0; table.rows.len() + 1],
            targets: vec![0; grids.len() * table.symbols],
        };
        grids
            .iter()
            .enumerate()
            .for_each(|(grid, &columns)| cover.replace(table, grid, columns, &mut Vec::new()));
        cover
    }

    fn replace(&mut self, table: &Table, grid: usize, columns: Columns, barred: &mut Vec<u64>) {
        let (bit, symbols) = (1 << grid, table.symbols);
        self.grids[grid] = columns;
        for (holders, &row) in self.holders.iter_mut().zip(&table.rows) {
            *holders = *holders & !bit | u64::from(columns & !row == 0) << grid;
        }
        barred.clear();
        barred.resize(symbols, 0);
        let own = &mut self.targets[grid * symbols..][..symbols];
        own.fill(u64::MAX >> (64 - self.grids.len()));
        for (&holders, successors) in self.holders.iter().zip(table.successors.chunks(symbols)) {
            let unless_held = if holders & bit == 0 { u64::MAX } else { 0 };
            for ((own, barred), &next) in own.iter_mut().zip(barred.iter_mut()).zip(successors) {
                let there = self.holders[next as usize];
                *own &= there | unless_held;
                *barred |= holders & (there >> grid & 1).wrapping_sub(1);
            }
        }
        for (source, targets) in self.targets.chunks_mut(symbols).enumerate() {
            for (targets, barred) in targets.iter_mut().zip(barred.iter()) {
                *targets = *targets & !bit | (!barred >> source & 1) << grid;
            }
        }
    }

    fn copy_from(&mut self, other: &Self) {
        self.grids.clone_from(&other.grids);
        self.holders.clone_from(&other.holders);
        self.targets.clone_from(&other.targets);
    }
}

/// The memory of the antichain search.
#[derive(Default)]
struct Judge {
    antichains: Vec<Vec<u64>>,
    queue: Vec<(usize, u64)>,
    posts: Vec<u64>,
}

impl Judge {
    /// 0 exactly if `cover` is legal. Stops counting above `limit`.
    fn cost(&mut self, table: &Table, cover: &Cover, limit: f32) -> f32 {
        self.antichains.resize(table.rows.len(), Vec::new());
        self.queue
            .drain(..)
            .for_each(|(row, _)| self.antichains[row].clear());
        let mut posts = std::mem::take(&mut self.posts);
        let (mut cost, mut next) = (self.visit(table, cover, 0, cover.holders[0]), 0);
        while let Some(&(row, reached)) = self.queue.get(next).filter(|_| cost <= limit) {
            next += 1;
            if next > 12 * table.rows.len() + 200 {
                cost += (self.queue.len() - next + 1) as f32;
                break;
            }
            posts.clear();
            posts.resize(table.symbols, 0);
            for grid in bits::ones(&[reached]) {
                bits::union_with(
                    &mut posts,
                    &cover.targets[grid * table.symbols..][..table.symbols],
                );
            }
            for (&post, &successor) in posts.iter().zip(&table.successors[row * table.symbols..]) {
                let known = self.antichains.get(successor as usize);
                if known.is_some_and(|known| !known.iter().any(|set| set & !post == 0)) {
                    cost += self.visit(table, cover, successor as usize, post);
                }
            }
        }
        self.posts = posts;
        cost
    }

    /// After a failure the search goes on as if all had been well, to count each failure once.
    fn visit(&mut self, table: &Table, cover: &Cover, row: usize, reached: u64) -> f32 {
        let lost =
            bits::ones(&[reached]).fold(table.rows[row], |lost, grid| lost & !cover.grids[grid]);
        if lost == 0 || self.antichains[row].is_empty() {
            let reached = if lost == 0 {
                reached
            } else {
                cover.holders[row]
            };
            self.antichains[row].push(reached);
            self.queue.push((row, reached));
        }
        (lost.count_ones() as f32).sqrt()
    }
}

pub(super) struct Annealing<'a> {
    search: &'a Search,
    table: Table,
    cover: Cover,
    judge: Judge,
    /// Doubles up to [`EFFORT`], so that easy inputs do not wait for it.
    moves_per_step: usize,
    steps: usize,
    rng: ChaCha8Rng,
}

impl<'a> Annealing<'a> {
    /// `None` if the matrix is too large for it.
    pub(super) fn new(search: &'a Search, rng: ChaCha8Rng) -> Option<Self> {
        let matrix = &search.language.matrix;
        let (rows, symbols) = (matrix.row_count(), matrix.symbol_count());
        if rows * symbols > MOST_TRANSITIONS
            || matrix.prime_columns.len() > MOST_COLUMNS
            || search.pins.len() >= MOST_GRIDS
        {
            return None;
        }
        let successors = (0..rows).flat_map(|row| {
            Symbol::range(symbols)
                .map(move |symbol| matrix.next(row, symbol).unwrap_or(rows) as u32)
        });
        let all: Vec<_> = (0..rows)
            .map(|row| prime_columns(matrix, matrix.row(row)))
            .collect();
        let prime_rows = matrix.prime_rows.iter().map(|&row| all[row]).collect();
        let table = Table {
            symbols,
            successors: successors.collect(),
            rows: all,
            prime_rows,
            columns: matrix.prime_columns.len(),
        };
        Some(Self {
            moves_per_step: 250,
            search,
            table,
            cover: Cover::default(),
            judge: Judge::default(),
            steps: 0,
            rng,
        })
    }

    /// Drops the grid that is missed least.
    fn shrink(&mut self) {
        let mut grids = self.cover.grids.clone();
        let (mut trial, mut scratch) = (Cover::default(), Vec::new());
        let costs = (0..grids.len()).map(|grid| {
            // A copy of another grid is as good as none.
            trial.copy_from(&self.cover);
            trial.replace(
                &self.table,
                grid,
                grids[(grid + 1) % grids.len()],
                &mut scratch,
            );
            (self.judge.cost(&self.table, &trial, f32::MAX), grid)
        });
        let cheapest = costs.min_by(|a, b| a.0.total_cmp(&b.0));
        grids.remove(cheapest.map_or(0, |(_, grid)| grid));
        (self.cover, self.steps) = (Cover::new(&self.table, &grids), 0);
    }

    /// The columns of `grid` after a random change, as many as its rows allow.
    fn propose(&mut self, grid: usize) -> Columns {
        let Table {
            rows,
            prime_rows,
            columns,
            ..
        } = &self.table;
        let row = prime_rows[self.rng.random_range(0..prime_rows.len())];
        let column = 1 << self.rng.random_range(0..*columns);
        let wanted = match self.rng.random_range(0..20) {
            0 => row,
            1 => column,
            2..10 => self.cover.grids[grid] & row,
            10..13 => self.cover.grids[grid] & row | column,
            _ => self.cover.grids[grid] | column,
        };
        let mut holding = rows.iter().copied().filter(|row| wanted & !row == 0);
        holding
            .next()
            .map_or(0, |first| holding.fold(first, |shared, row| shared & row))
    }

    /// Makes up to `moves` moves, and tells whether the cover has become legal.
    fn anneal(&mut self, moves: &mut usize, budget: &Budget) -> Result<bool> {
        let temperature = TEMPERATURES[self.steps % TEMPERATURES.len()];
        self.steps += 1;
        let mut cost = self.judge.cost(&self.table, &self.cover, f32::MAX);
        let (mut trial, mut scratch, mut meter) = (self.cover.clone(), Vec::new(), budget.meter());
        while cost > 0.0 && *moves > 0 {
            *moves -= 1;
            meter.tick(self.table.cost_of_move())?;
            let grid = self.rng.random_range(0..self.cover.grids.len());
            let columns = self.propose(grid);
            if columns == 0 || columns == self.cover.grids[grid] {
                continue;
            }
            let limit = cost - temperature * self.rng.random::<f32>().max(f32::MIN_POSITIVE).ln();
            trial.copy_from(&self.cover);
            trial.replace(&self.table, grid, columns, &mut scratch);
            let new_cost = self.judge.cost(&self.table, &trial, limit);
            if new_cost <= limit {
                std::mem::swap(&mut self.cover, &mut trial);
                cost = new_cost;
            }
        }
        Ok(cost == 0.0)
    }
}

fn prime_columns(matrix: &Matrix, columns: &[u64]) -> Columns {
    let primes = matrix.prime_columns.iter().enumerate();
    primes.fold(0, |set, (index, &column)| {
        set | Columns::from(bits::contains(columns, column)) << index
    })
}

impl Task for Annealing<'_> {
    fn step(&mut self, best: &Best, budget: &Budget) -> Result<bool> {
        let language = &self.search.language;
        let (matrix, size) = (&language.matrix, (best.upper() - 1).min(MOST_GRIDS));
        if size < best.lower() {
            return Ok(false);
        }
        if self.cover.grids.is_empty() || self.cover.grids.len() > size {
            let grids = language.grids_of(&best.nfa(), budget)?;
            let grids = grids
                .iter()
                .take(MOST_GRIDS)
                .map(|grid| prime_columns(matrix, &matrix.columns_of(grid)));
            self.cover = Cover::new(&self.table, &grids.collect::<Vec<_>>());
            while self.cover.grids.len() > size {
                self.shrink();
            }
        }
        self.moves_per_step = (2 * self.moves_per_step).min(EFFORT / self.table.cost_of_move());
        let (mut moves, mut smallest) = (self.moves_per_step, None);
        while self.anneal(&mut moves, budget)? {
            smallest = Some(self.cover.grids.clone());
            if self.cover.grids.len() <= best.lower() {
                break;
            }
            self.shrink();
        }
        let Some(smallest) = smallest else {
            return Ok(true);
        };
        let rows = |&columns: &Columns| -> Grid {
            let held = matrix
                .prime_columns
                .iter()
                .enumerate()
                .filter(|&(index, _)| columns >> index & 1 == 1);
            matrix.grid_of_columns(held.map(|(_, &column)| column))
        };
        let grids = crate::matrix::distinct(smallest.iter().map(rows).collect());
        // The cost can be fooled by a matrix that lacks columns.
        let legal = matrix.missed_by(&grids, 1, budget)?.is_empty();
        if legal {
            language.offer(&grids, best, budget)?;
        }
        Ok(legal)
    }
}
