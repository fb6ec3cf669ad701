//! Runs of consecutive symbols, such as `48–57` or `a–z`, for alphabets of bytes or characters.

const DASH: char = '–';
/// A shorter run is listed.
const SHORTEST: usize = 4;
/// A range holds no more, so that reading a short label cannot take long.
const LONGEST: usize = 1 << 16;
/// Nor does a label with ranges stand for more.
pub(in crate::format) const MOST_LISTED: usize = 1 << 21;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Notation {
    Decimal,
    Hexadecimal,
    CapitalHexadecimal,
    Character,
}

impl Notation {
    fn spell(self, number: u32) -> Option<String> {
        match self {
            Self::Decimal => Some(number.to_string()),
            Self::Hexadecimal => Some(format!("0x{number:02x}")),
            Self::CapitalHexadecimal => Some(format!("0x{number:02X}")),
            Self::Character => char::from_u32(number)
                .filter(|it| it.is_alphanumeric() && *it != 'ε')
                .map(String::from),
        }
    }

    /// The number that this spells as `name`.
    fn number(self, name: &str) -> Option<u32> {
        let number = match self {
            Self::Decimal => name.parse().ok(),
            Self::Character => name.chars().next().map(u32::from),
            _ => u32::from_str_radix(name.strip_prefix("0x")?, 16).ok(),
        };
        number.filter(|&number| self.spell(number).is_some_and(|own| own == name))
    }

    /// The first notation that has both names, and their numbers.
    fn of(first: &str, last: &str) -> Option<(Self, u32, u32)> {
        let all = [
            Self::Decimal,
            Self::Hexadecimal,
            Self::CapitalHexadecimal,
            Self::Character,
        ];
        (all.into_iter()).find_map(|it| Some((it, it.number(first)?, it.number(last)?)))
    }
}

/// Whether no symbol could be taken for a range.
pub(super) fn suits<'a>(mut labels: impl Iterator<Item = &'a str>) -> bool {
    labels.all(|label| members(label).is_none())
}

/// The symbols of a range, or `None` if `label` is not one.
pub(in crate::format) fn members(label: &str) -> Option<Vec<String>> {
    let (first, last) = label.split_once(DASH)?;
    let (notation, first, last) = Notation::of(first, last)?;
    let is_range = first < last && ((last - first) as usize) < LONGEST;
    is_range.then(|| (first..=last).map(|it| notation.spell(it)).collect())?
}

/// The labels in the order of their numbers, with each long run as one. `None` if there is no run.
pub(super) fn joined(labels: &[&str]) -> Option<Vec<String>> {
    let place = |name: &str| {
        let (notation, number, _) = Notation::of(name, name)?;
        let is_capital = notation == Notation::CapitalHexadecimal;
        Some((
            if is_capital {
                Notation::Hexadecimal
            } else {
                notation
            },
            number,
        ))
    };
    let mut placed = Vec::from_iter(labels.iter().map(|&name| (place(name), name)));
    placed.sort_by_key(|&(place, _)| place);
    let follows = |a: &(Option<(Notation, u32)>, &str), b: &(Option<(Notation, u32)>, &str)| {
        a.0.zip(b.0)
            .is_some_and(|(a, b)| a.0 == b.0 && b.1 - a.1 == 1)
    };
    let mut items = Vec::new();
    for run in placed.chunk_by(follows).flat_map(|run| run.chunks(LONGEST)) {
        let names = run.iter().map(|&(_, name)| name.to_owned());
        let range = format!("{}{DASH}{}", run[0].1, run[run.len() - 1].1);
        match run.len() >= SHORTEST && members(&range).is_some_and(|it| names.clone().eq(it)) {
            true => items.push(range),
            false => items.extend(names),
        }
    }
    (items.len() < labels.len() && labels.len() <= MOST_LISTED).then_some(items)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_runs_are_joined_and_read_back() {
        let labels = "12 9 10 11 1 2 x d a b c 007 0x0a 0x0b 0x09 0x08";
        let items = joined(&Vec::from_iter(labels.split(' '))).unwrap();
        assert_eq!(items.join(" "), "007 1 2 9–12 0x08–0x0b a–d x");
        assert_eq!(members("0x09–0x0B").unwrap(), ["0x09", "0x0A", "0x0B"]);
        assert_eq!(joined(&["1", "2", "3", "5"]), None);
        assert!(suits(["a-z", "z–a", "1–b1"].into_iter()) && !suits(["1–5"].into_iter()));
    }
}
