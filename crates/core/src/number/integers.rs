//! Lists and sums of whole numbers.

use dashu_int::{DoubleWord, UBig, Word};

/// Whole numbers, kept in machine words where all of them fit.
#[derive(Clone, Debug)]
pub enum Integers {
    Short(Vec<u128>),
    Long(Vec<UBig>),
}

impl Integers {
    pub fn get(&self, at: usize) -> UBig {
        match self {
            Self::Short(values) => values[at].into(),
            Self::Long(values) => values[at].clone(),
        }
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Short(values) => values.len(),
            Self::Long(values) => values.len(),
        }
    }

    pub fn sum(&self) -> UBig {
        let short = match self {
            Self::Short(values) => values
                .iter()
                .try_fold(0u128, |sum, &value| sum.checked_add(value)),
            Self::Long(_) => None,
        };
        short.map_or_else(
            || (0..self.count()).map(|at| self.get(at)).sum(),
            UBig::from,
        )
    }
}

/// A sum of many long numbers. Each word is summed apart, and the carries are made at the end.
#[derive(Clone, Default)]
pub struct Total(Vec<DoubleWord>);

impl Total {
    #[inline]
    pub fn add(&mut self, term: &UBig) {
        let words = term.as_words();
        if self.0.len() < words.len() {
            self.0.resize(words.len() + 1, 0);
        }
        for (sum, &word) in self.0.iter_mut().zip(words) {
            *sum += DoubleWord::from(word);
        }
    }

    pub fn value(&self) -> UBig {
        let mut words = Vec::with_capacity(self.0.len() + 1);
        let mut carry = 0;
        for sum in &self.0 {
            carry += sum;
            words.push(carry as Word);
            carry >>= Word::BITS;
        }
        words.push(carry as Word);
        UBig::from_words(&words)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_total_carries_through_every_word() {
        let terms = [
            (UBig::ONE << 200) - 1u8,
            UBig::from(u64::MAX),
            UBig::ONE << 64,
            UBig::ONE,
        ];
        let mut total = Total::default();
        terms.iter().for_each(|term| total.add(term));
        assert_eq!(total.value(), terms.iter().sum());
    }
}
