//! Finds the number of a short name by comparing one machine word, ahead of the name table.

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
        const ONES: u64 = u64::MAX / 255;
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
