//! Lists of whole numbers.

use dashu_int::UBig;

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
