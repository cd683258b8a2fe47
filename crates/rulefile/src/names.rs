//! Telling a slip in a name from a sibling of it.

use std::collections::{BTreeSet, HashMap};

/// No one misspells a longer name.
const LONGEST: usize = 64;

/// Words that are one edit from another, and that names are often made of.
const WORDS: &str = include_str!("names.txt");

/// The name without what people vary freely: letter case, and the marks between words.
pub fn folded(name: &str) -> String {
    name.chars().filter(|c| !matches!(c, '_' | ' ' | '-')).flat_map(char::to_lowercase).collect()
}

/// Whether one name is probably meant to be the other.
///
/// They differ in letter case or by one edit. These are siblings instead: names that differ in a digit, short codes,
/// and names that differ in a whole word, such as `UnitA` and `UnitB`, `payer` and `payee`, or `County` and `Country`.
pub fn is_slip(a: &str, b: &str) -> bool {
    // Stores have an `_id` or a `_type` of their own.
    let is_private_twin = a.starts_with('_') != b.starts_with('_') && a.len().min(b.len()) < 8;
    if a == b || a.len().max(b.len()) > LONGEST || is_private_twin {
        return false;
    }
    let [x, y] = [a, b].map(|name| folded(name).chars().collect::<Vec<char>>());
    let before = x.iter().zip(&y).take_while(|(x, y)| x == y).count();
    let tails = [&x, &y].map(|chars| chars.iter().skip(before).rev());
    let after = tails[0].clone().zip(tails[1].clone()).take_while(|(x, y)| x == y).count();
    let [own, other] = [&x, &y].map(|chars| chars.get(before..chars.len() - after).unwrap_or_default());
    let is_long_enough = match (own, other) {
        ([], []) => return true,
        ([_], [_] | []) | ([], [_]) => x.len().max(y.len()) >= 4,
        ([a, b], [c, d]) if (a, b) == (d, c) => x.len() >= 3,
        _ => return false,
    };
    let is_code = |name: &str| name.len() <= 5 && !name.contains(char::is_lowercase);
    let is_other_name = own.iter().chain(other).any(char::is_ascii_digit)
        || is_code(a) && is_code(b)
        || differ_in_a_word(a, b);
    is_long_enough && !is_other_name
}

/// Names in groups, each with a number, among which those a slip away from any other are found at once.
///
/// Two names are within one edit if they are the same once each has lost at most one character.
#[derive(Clone, Debug, Default)]
pub struct Slips {
    names: Vec<(String, usize)>,
    /// Indexes into those, by group and shortened name.
    shortened: HashMap<(usize, u64), Vec<usize>>,
}

impl Slips {
    /// A name is compared with only so many that are one edit away in the same place.
    const MOST_NEIGHBOURS: usize = 64;

    pub fn insert(&mut self, group: usize, name: &str, number: usize) {
        for variant in variants(name) {
            let neighbours = self.shortened.entry((group, variant)).or_default();
            neighbours.extend((neighbours.len() < Self::MOST_NEIGHBOURS).then_some(self.names.len()));
        }
        self.names.push((name.to_owned(), number));
    }

    /// The numbers of the names that this one is a slip away from, in the order of their insertion.
    pub fn of(&self, group: usize, name: &str) -> Vec<usize> {
        let near =
            variants(name).into_iter().filter_map(|variant| self.shortened.get(&(group, variant))).flatten();
        let near: BTreeSet<usize> = near.copied().collect();
        let names = near.into_iter().filter_map(|index| self.names.get(index));
        names.filter(|(known, _)| is_slip(known, name)).map(|&(_, number)| number).collect()
    }
}

/// Hashes of the folded name, whole and less each character. A clash only costs a needless comparison.
fn variants(name: &str) -> Vec<u64> {
    let chars: Vec<char> = if name.len() <= LONGEST { folded(name).chars().collect() } else { Vec::new() };
    let without = |gap: usize| {
        let kept = chars.iter().enumerate().filter(|&(at, _)| at != gap);
        kept.fold(0_u64, |hash, (_, &c)| hash.wrapping_mul(1_000_003).wrapping_add(c.into()))
    };
    (0..=chars.len()).filter(|_| !chars.is_empty()).map(without).collect()
}

/// Whether the second is the first with an `s` at its end.
pub fn is_plural_of(singular: &str, plural: &str) -> bool {
    folded(plural).strip_suffix('s') == Some(&folded(singular))
}

fn differ_in_a_word(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(words);
    let only_in = |own: &[String], other: &[String]| -> Vec<String> {
        own.iter().filter(|word| !other.contains(word)).cloned().collect()
    };
    let is_common = |word: &str| WORDS.split_whitespace().any(|known| known == word);
    match (only_in(&a, &b).as_slice(), only_in(&b, &a).as_slice()) {
        ([_], []) | ([], [_]) => true,
        ([a], [b]) => {
            // As in `signer`, `signee` and `signed`.
            let are_roles = |a: &str, b: &str| {
                a.strip_suffix("er").is_some_and(|stem| {
                    ["ee", "ed"].iter().any(|ending| b.strip_suffix(ending) == Some(stem))
                })
            };
            a.len() <= 2 && b.len() == a.len() && !a.chars().rev().eq(b.chars())
                || are_roles(a, b)
                || are_roles(b, a)
                || is_common(a) && is_common(b)
        }
        _ => false,
    }
}

/// The words of `ListPrice`, `list_price` or `HOAFee`, in lower case.
fn words(name: &str) -> Vec<String> {
    let chars: Vec<char> = name.chars().collect();
    let mut spaced = String::new();
    for (index, &c) in chars.iter().enumerate() {
        let (before, after) = (index.checked_sub(1).and_then(|index| chars.get(index)), chars.get(index + 1));
        let starts_word = c.is_uppercase()
            && (before.is_some_and(|c| !c.is_uppercase()) || after.is_some_and(|c| c.is_lowercase()));
        spaced.extend(starts_word.then_some(' '));
        spaced.extend(c.to_lowercase());
    }
    spaced.split(['_', ' ', '-']).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

#[cfg(test)]
mod tests {
    use super::is_slip;

    fn pairs(text: &str) -> impl Iterator<Item = (&str, &str)> {
        text.split_whitespace().filter_map(|pair| pair.split_once('/'))
    }

    #[test]
    fn an_edit_or_a_letter_case_is_a_slip() {
        let slips = "ListPrice/ListPrise ListPrice/listprice ListPrice/list_price ListPrice/LsitPrice Beds/Bed \
                     amount/amout age/aeg age/agee Status/Statuss payee/payeee PoolYN/PoolNY user_id/user_di";
        for (a, b) in pairs(slips) {
            assert!(is_slip(a, b) && is_slip(b, a), "{a} and {b}");
        }
    }

    #[test]
    fn siblings_are_no_slips() {
        let siblings = "License1/License2 Phone/Phone2 U3BD/U3BA UnitA/UnitB point_x/point_y payer/payee scorer/scored min/max \
                        County/Country ListDate/LastDate state/stage id/_id a/b lat/lot Unit/UnitA";
        for (a, b) in pairs(siblings) {
            assert!(!is_slip(a, b) && !is_slip(b, a), "{a} and {b}");
        }
    }
}
