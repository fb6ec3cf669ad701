//! Finds the number of a short name by comparing one machine word, ahead of the name table.

use crate::base::{Names, State};

const ONES: u64 = u64::MAX / 255;

/// A name, and its bytes as one number if there are fewer than eight.
#[derive(Clone, Copy, Default)]
pub(super) struct Name<'a> {
    pub(super) text: &'a str,
    /// Zero for a longer name. Since text holds no zero byte, other keys differ as names do.
    key: u64,
}

impl<'a> Name<'a> {
    /// The bytes from `start` up to the first that is a backslash or at most `#`, which covers
    /// white space and quotes. It may be empty.
    #[inline(always)]
    pub(super) fn scan(text: &'a str, start: usize) -> Self {
        let below =
            |word: u64, bound: u8| word.wrapping_sub(ONES * u64::from(bound)) & !word & (ONES << 7);
        let rest = &text.as_bytes()[start..];
        if let Some(&chunk) = rest.first_chunk() {
            // A borrow can flag further bytes, but only after the first true one.
            let word = u64::from_le_bytes(chunk);
            let stops = below(word, b'#' + 1) | below(word ^ (ONES * u64::from(b'\\')), 1);
            if stops != 0 {
                let length = stops.trailing_zeros() as usize / 8;
                let (text, key) = (
                    &text[start..start + length],
                    word & ((1 << (8 * length)) - 1),
                );
                return Self { text, key };
            }
        }
        let length = rest
            .iter()
            .take_while(|&&byte| byte > b'#' && byte != b'\\')
            .count();
        let text = &text[start..start + length];
        Self { text, key: 0 }
    }

    /// The number that follows `stem` without leading zeros, if the name is short.
    #[inline(always)]
    fn number_after(self, stem: Stem) -> Option<usize> {
        const ZEROS: u64 = ONES * b'0' as u64;
        let bits = (8 * self.text.len()).wrapping_sub(stem.bits);
        let digits = self.key >> stem.bits;
        if !(8..64).contains(&bits)
            || self.key ^ digits << stem.bits != stem.key
            || digits as u8 == b'0' && bits > 8
        {
            return None;
        }
        // The value of each byte, padded to eight digits. The first digit is the lowest byte.
        let values = (digits ^ ZEROS) << (64 - bits);
        if (values | values.wrapping_add(ONES * 6)) & (ONES * 0xf0) != 0 {
            return None;
        }
        let pairs = (values * 10 + (values >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        Some((fours.wrapping_mul(10_000) + (fours >> 32)) as u32 as usize)
    }
}

/// Remembers, for each hash value, the last name that had it.
pub(super) struct NameCache<Id> {
    slots: Vec<(u64, Id)>,
    shift: u32,
}

impl<Id: Copy + Default> NameCache<Id> {
    /// A cache of about `slots` names, but never one so large that it would be slow.
    pub(super) fn new(slots: usize) -> Self {
        let bits = slots.clamp(2, 1 << 16).ilog2();
        Self {
            slots: vec![(0, Id::default()); 1 << bits],
            shift: u64::BITS - bits,
        }
    }

    /// What `intern` gives for `name`.
    #[inline(always)]
    pub(super) fn get(&mut self, name: Name, intern: impl FnOnce(&str) -> Id) -> Id {
        let hash = name.key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> self.shift;
        let slot = &mut self.slots[hash as usize];
        if name.key == 0 || slot.0 != name.key {
            *slot = (name.key, intern(name.text));
        }
        slot.1
    }
}

/// The bytes before the number in a name such as `q12`.
#[derive(Clone, Copy)]
struct Stem {
    key: u64,
    bits: usize,
}

impl Stem {
    /// Unless it leaves no room for a digit in a short name.
    fn new(text: &str) -> Option<Self> {
        let bytes = text.bytes().rev();
        (text.len() < 7).then(|| Self {
            key: bytes.fold(0, |key, byte| key << 8 | u64::from(byte)),
            bits: 8 * text.len(),
        })
    }
}

/// Finds states by the number in their name where it can, and else through a cache.
pub(super) struct StateCache {
    stem: Option<Stem>,
    others: NameCache<State>,
}

impl StateCache {
    pub(super) fn new(slots: usize) -> Self {
        Self {
            stem: None,
            others: NameCache::new(slots),
        }
    }

    /// The state called `name`, which is added to `states` if it is new.
    #[inline(always)]
    pub(super) fn get(&mut self, name: Name, states: &mut Names) -> State {
        let number = self.stem.and_then(|stem| name.number_after(stem));
        if let Some(index) = number.and_then(|number| states.with_number(number)) {
            return State::new(index);
        }
        self.others.get(name, |name| {
            let state = State::new(states.intern(name));
            self.stem = self.stem.or_else(|| Stem::new(states.stem()?));
            state
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::word::oracle;

    #[test]
    fn a_number_is_read_exactly_when_it_prints_back_the_same() {
        let rng = &mut oracle::rng(0);
        for _ in 0..20_000 {
            let stem = ["", "q", "q-", "state_"][rng.random_range(0..4)];
            let mut text =
                [stem, "q", "p"][rng.random_range(0..9usize).saturating_sub(6)].to_owned();
            for _ in 0..rng.random_range(0..9) {
                let letters: Vec<_> = "0123456789012345678909/:?q~ž".chars().collect();
                text.push(letters[rng.random_range(0..letters.len())]);
            }
            let expected = text.strip_prefix(stem).and_then(|digits| {
                let number = digits.parse::<usize>().ok()?;
                (number.to_string() == digits && text.len() < 8).then_some(number)
            });
            let line = format!("{text} a q1234567\n");
            let found = Name::scan(&line, 0).number_after(Stem::new(stem).unwrap());
            assert_eq!(found, expected, "{text} after {stem}");
        }
    }
}
