//! What is proved about a deadline. Only the checker makes these values.

use super::{Cut, Inequality, Optimum, Rejection};
use crate::instance::Instance;
use crate::tolerance::WIDEST_ENCLOSURE;
use crate::{Num, ProductId, Rational};

/// An instance, and a deadline that it is proved to meet.
#[derive(Clone, Copy)]
pub struct Met<'a> {
    instance: &'a Instance,
    makespan: &'a Num,
    deadline: &'a Rational,
}

impl<'a> Met<'a> {
    /// `optimum` is that of `instance`.
    pub fn new(
        instance: &'a Instance,
        optimum: &'a Optimum,
        deadline: &'a Rational,
    ) -> Option<Self> {
        let makespan = optimum.makespan();
        (makespan.high() <= deadline).then_some(Self {
            instance,
            makespan,
            deadline,
        })
    }

    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    pub fn deadline(&self) -> &'a Rational {
        self.deadline
    }

    /// The time that the optimal plan leaves on every machine.
    pub(super) fn time_left(&self) -> Rational {
        self.deadline - self.makespan.high()
    }
}

/// A value that is proved from both sides.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proved(Num);

impl Proved {
    pub(super) fn checked(value: Num) -> Self {
        Self(value)
    }

    /// Accepts bounds that meet. A value near 0 is a difference of much larger terms, so its bounds
    /// may differ by the rounding of those terms, whose size `terms` gives.
    pub(super) fn between(
        low: Rational,
        high: Rational,
        terms: impl FnOnce() -> Rational,
    ) -> Result<Self, Rejection> {
        let is_close = || (&high - &low).to_f64() <= WIDEST_ENCLOSURE * terms().to_f64();
        if low == high || low < high && is_close() {
            Ok(Self(Num::between(low, high)))
        } else {
            Err(Rejection::Gap(low.to_f64(), high.to_f64()))
        }
    }

    /// The headroom of a product, if it has no machine.
    pub fn without_machine(instance: &Instance, product: ProductId) -> Option<Self> {
        instance
            .pairs(product)
            .is_empty()
            .then_some(Self(Num::ZERO))
    }

    pub fn value(&self) -> &Num {
        &self.0
    }

    pub fn into_value(self) -> Num {
        self.0
    }
}

/// Every product's headroom and every machine's spare time. `None` is unlimited or undefined.
#[derive(Debug)]
pub struct Margins {
    pub headroom: Vec<Option<Proved>>,
    pub spare_time: Vec<Option<Proved>>,
}

/// The robustness, with the product that attains it and the inequality that it runs into.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limit {
    pub value: Num,
    pub product: ProductId,
    pub inequality: Inequality,
}

impl Limit {
    /// `fits` more units of any product are proved to fit. Accepts that as the robustness if the
    /// cut leaves `product` just that much room.
    pub(super) fn check(
        met: Met<'_>,
        fits: Rational,
        product: ProductId,
        cut: Cut,
    ) -> Result<Self, Rejection> {
        let (instance, deadline) = (met.instance, met.deadline);
        let inequality = Inequality::new(instance, cut)?;
        let room = inequality.room(instance, product, deadline);
        let most = room.ok_or(Rejection::MalformedCut)?.high().clone();
        let terms = || match inequality.cut.price(instance, product) {
            Some(price) => inequality.capacity.high() * deadline / price,
            None => Rational::ZERO,
        };
        Ok(Self {
            value: Proved::between(fits, most, terms)?.0,
            product,
            inequality,
        })
    }

    /// The robustness of 0 that a product with no machine gives, if there is one.
    pub fn without_machine(met: Met<'_>) -> Result<Option<Self>, Rejection> {
        let product = met.instance.without_machine().next();
        product
            .map(|product| Self::check(met, Rational::ZERO, product, Cut::default()))
            .transpose()
    }

    /// Accepts another product and cut as attaining the same robustness.
    pub fn attained_by(
        &self,
        met: Met<'_>,
        product: ProductId,
        cut: Cut,
    ) -> Result<Self, Rejection> {
        Self::check(met, self.value.low().clone(), product, cut)
    }
}
