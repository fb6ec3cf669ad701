//! Simulated annealing on at most 64 grids, for dense matrices, where a fooling set says little
//! and the solver has nothing to hold on to.
//!
//! A move adds one row or one column to a grid, which loses the columns or rows that do not fit.
//! The cost is found by an antichain search, with a set of grids as one machine word: it counts
//! the steps after which the grids reached no longer hold every column of the row reached.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::cover::Cover;
use crate::base::tuning::annealing::{STEPS, TEMPERATURES, TRANSITIONS};
use crate::base::{Budget, Result, Symbol, bits, tuning};
use crate::matrix::{Grid, Matrix, Row};
use crate::reduce::best::Best;
use crate::reduce::board::Board;
use crate::reduce::scheduler::{Task, Turn};

const MOST_GRIDS: usize = 64;
const MOST_COLUMNS: usize = ColumnMask::BITS as usize;

/// A set of prime columns.
type ColumnMask = u128;

/// The matrix, in the form that the inner loop reads. The last row is the sink.
struct Rows {
    symbols: usize,
    successors: Vec<u32>,
    rows: Vec<ColumnMask>,
    /// The rows that a move may add, and the number of prime columns.
    prime_rows: Vec<ColumnMask>,
    columns: usize,
}

impl Rows {
    fn cost_of_move(&self) -> usize {
        self.successors.len() + 8 * self.rows.len() + 100
    }
}

#[derive(Clone, Default)]
struct Grids {
    grids: Vec<ColumnMask>,
    /// For each row, the grids that hold it.
    holders: Vec<u64>,
    /// At `grid * symbols + symbol`, the grids that it can go to.
    targets: Vec<u64>,
}

impl Grids {
    fn new(table: &Rows, grids: &[ColumnMask]) -> Self {
        let mut current = Self {
            grids: vec![0; grids.len()],
            holders: vec![0; table.rows.len() + 1],
            targets: vec![0; grids.len() * table.symbols],
        };
        grids
            .iter()
            .enumerate()
            .for_each(|(grid, &columns)| current.replace(table, grid, columns, &mut Vec::new()));
        current
    }

    fn replace(&mut self, table: &Rows, grid: usize, columns: ColumnMask, barred: &mut Vec<u64>) {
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
    /// 0 exactly if `current` is legal. Stops counting above `limit`.
    fn cost(&mut self, table: &Rows, current: &Grids, limit: f32) -> f32 {
        self.antichains.resize(table.rows.len(), Vec::new());
        self.queue
            .drain(..)
            .for_each(|(row, _)| self.antichains[row].clear());
        let mut posts = std::mem::take(&mut self.posts);
        let (mut cost, mut next) = (self.visit(table, current, 0, current.holders[0]), 0);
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
                    &current.targets[grid * table.symbols..][..table.symbols],
                );
            }
            for (&post, &successor) in posts.iter().zip(&table.successors[row * table.symbols..]) {
                let known = self.antichains.get(successor as usize);
                if known.is_some_and(|known| !known.iter().any(|set| set & !post == 0)) {
                    cost += self.visit(table, current, successor as usize, post);
                }
            }
        }
        self.posts = posts;
        cost
    }

    /// After a failure the search goes on as if all had been well, to count each failure once.
    fn visit(&mut self, table: &Rows, current: &Grids, row: usize, reached: u64) -> f32 {
        let lost =
            bits::ones(&[reached]).fold(table.rows[row], |lost, grid| lost & !current.grids[grid]);
        if lost == 0 || self.antichains[row].is_empty() {
            let reached = if lost == 0 {
                reached
            } else {
                current.holders[row]
            };
            self.antichains[row].push(reached);
            self.queue.push((row, reached));
        }
        (lost.count_ones() as f32).sqrt()
    }
}

pub(in crate::reduce) const TASK: Task<Board> = Task {
    name: "annealing",
    weight: tuning::weights::ANNEALING,
    is_random: true,
    run,
};

fn run(board: &Board, turn: &Turn) -> Result<()> {
    if let Some(mut search) = Annealing::new(board.wait_for_cover(turn)?, turn.rng()) {
        while search.step(&board.best, turn)? {}
    }
    Ok(())
}

pub(super) struct Annealing<'a> {
    cover: &'a Cover,
    table: Rows,
    current: Grids,
    judge: Judge,
    /// Doubles up to [`STEPS`], so that easy inputs do not wait for it.
    moves_per_step: usize,
    steps: usize,
    rng: ChaCha8Rng,
}

impl<'a> Annealing<'a> {
    /// `None` if the matrix is too large for it.
    pub(super) fn new(cover: &'a Cover, rng: ChaCha8Rng) -> Option<Self> {
        let matrix = &cover.language.matrix;
        let (rows, symbols) = (matrix.row_count(), matrix.symbol_count());
        if rows * symbols > TRANSITIONS
            || matrix.prime_columns.len() > MOST_COLUMNS
            || cover.pins.len() >= MOST_GRIDS
        {
            return None;
        }
        let successors = Row::range(rows).flat_map(|row| {
            Symbol::range(symbols)
                .map(move |symbol| matrix.next(row, symbol).map_or(rows, Row::index) as u32)
        });
        let all: Vec<_> = Row::range(rows)
            .map(|row| prime_columns(matrix, matrix.row(row)))
            .collect();
        let prime_rows = matrix
            .prime_rows
            .iter()
            .map(|&row| all[row.index()])
            .collect();
        let table = Rows {
            symbols,
            successors: successors.collect(),
            rows: all,
            prime_rows,
            columns: matrix.prime_columns.len(),
        };
        Some(Self {
            moves_per_step: 250,
            cover,
            table,
            current: Grids::default(),
            judge: Judge::default(),
            steps: 0,
            rng,
        })
    }

    /// Drops the grid that is missed least.
    fn shrink(&mut self) {
        let mut grids = self.current.grids.clone();
        let (mut trial, mut scratch) = (Grids::default(), Vec::new());
        let costs = (0..grids.len()).map(|grid| {
            // A copy of another grid is as good as none.
            trial.copy_from(&self.current);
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
        (self.current, self.steps) = (Grids::new(&self.table, &grids), 0);
    }

    /// The columns of `grid` after a random change, as many as its rows allow.
    fn propose(&mut self, grid: usize) -> ColumnMask {
        let Rows {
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
            2..10 => self.current.grids[grid] & row,
            10..13 => self.current.grids[grid] & row | column,
            _ => self.current.grids[grid] | column,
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
        let mut cost = self.judge.cost(&self.table, &self.current, f32::MAX);
        let (mut trial, mut scratch, mut meter) =
            (self.current.clone(), Vec::new(), budget.meter());
        while cost > 0.0 && *moves > 0 {
            *moves -= 1;
            meter.tick(self.table.cost_of_move())?;
            let grid = self.rng.random_range(0..self.current.grids.len());
            let columns = self.propose(grid);
            if columns == 0 || columns == self.current.grids[grid] {
                continue;
            }
            let limit = cost - temperature * self.rng.random::<f32>().max(f32::MIN_POSITIVE).ln();
            trial.copy_from(&self.current);
            trial.replace(&self.table, grid, columns, &mut scratch);
            let new_cost = self.judge.cost(&self.table, &trial, limit);
            if new_cost <= limit {
                std::mem::swap(&mut self.current, &mut trial);
                cost = new_cost;
            }
        }
        Ok(cost == 0.0)
    }
}

fn prime_columns(matrix: &Matrix, columns: &[u64]) -> ColumnMask {
    let primes = matrix.prime_columns.iter().enumerate();
    primes.fold(0, |set, (index, &column)| {
        set | ColumnMask::from(bits::contains(columns, column.index())) << index
    })
}

impl Annealing<'_> {
    /// Tells whether there is more to do.
    pub(super) fn step(&mut self, best: &Best, turn: &Turn) -> Result<bool> {
        let budget = &turn.budget;
        let language = &self.cover.language;
        let (matrix, size) = (&language.matrix, (best.upper() - 1).min(MOST_GRIDS));
        if size < best.lower() {
            return Ok(false);
        }
        if self.current.grids.is_empty() || self.current.grids.len() > size {
            let grids = language.grids_of(&best.nfa(), budget)?;
            let grids = grids
                .iter()
                .take(MOST_GRIDS)
                .map(|grid| prime_columns(matrix, &matrix.columns_of(grid)));
            self.current = Grids::new(&self.table, &grids.collect::<Vec<_>>());
            while self.current.grids.len() > size {
                self.shrink();
            }
        }
        self.moves_per_step = (2 * self.moves_per_step).min(STEPS / self.table.cost_of_move());
        let (mut moves, mut smallest) = (self.moves_per_step, None);
        while self.anneal(&mut moves, budget)? {
            smallest = Some(self.current.grids.clone());
            if self.current.grids.len() <= best.lower() {
                break;
            }
            self.shrink();
        }
        let Some(smallest) = smallest else {
            return Ok(true);
        };
        let rows = |&columns: &ColumnMask| -> Grid {
            let held = matrix
                .prime_columns
                .iter()
                .enumerate()
                .filter(|&(index, _)| columns >> index & 1 == 1);
            matrix.grid_of_columns(held.map(|(_, &column)| column))
        };
        let grids = crate::matrix::distinct(smallest.iter().map(rows).collect());
        // The cost can be fooled by a matrix that lacks columns.
        let legal = matrix.is_legal(&grids, budget)?;
        if legal {
            language.offer(&grids, best, turn)?;
        }
        Ok(legal)
    }
}
