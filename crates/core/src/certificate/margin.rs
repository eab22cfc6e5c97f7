//! What is proved about a deadline. Only the checker makes these values.

use super::{Cut, Inequality, Optimum, Rejection};
use crate::instance::{Centre, Instance};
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
    pub fn time_left(&self) -> Rational {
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

    /// The headroom of a product, if some operation on its route has no machine.
    pub fn without_machine(instance: &Instance, product: ProductId) -> Option<Self> {
        instance.lacks_machine(product).then_some(Self(Num::ZERO))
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

impl Margins {
    /// From those of every centre. A product's headroom is its least in any centre that it passes.
    pub fn join(instance: &Instance, centres: &[Centre], parts: Vec<Self>) -> Self {
        assert_eq!(
            parts.len(),
            instance.centre_count(),
            "every centre has margins"
        );
        let mut whole = Self {
            headroom: vec![None; instance.product_count()],
            spare_time: vec![None; instance.machine_count()],
        };
        for (centre, part) in centres.iter().zip(parts) {
            for (product, here) in centre.products().iter().zip(part.headroom) {
                let known = &mut whole.headroom[product.index()];
                *known = match (known.take(), here) {
                    (Some(known), Some(here)) => Some(Proved(known.0.min(&here.0))),
                    (known, here) => known.or(here),
                };
            }
            for (machine, spare_time) in centre.machines().iter().zip(part.spare_time) {
                whole.spare_time[machine.index()] = spare_time;
            }
        }
        whole
    }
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
        let terms = || match inequality.cut.price_of_product(instance, product) {
            Some(price) => inequality.capacity.high() * deadline / price,
            None => Rational::ZERO,
        };
        Ok(Self {
            value: Proved::between(fits, most, terms)?.0,
            product,
            inequality,
        })
    }

    /// The robustness of 0 that an operation with no machine gives, if there is one.
    pub fn without_machine(met: Met<'_>) -> Result<Option<Self>, Rejection> {
        let product = met
            .instance
            .products()
            .find(|&product| met.instance.lacks_machine(product));
        product
            .map(|product| Self::check(met, Rational::ZERO, product, Cut::default()))
            .transpose()
    }

    /// The least of the limits of every centre.
    pub fn join(
        met: Met<'_>,
        centres: &[Centre],
        parts: &[Option<Self>],
    ) -> Result<Option<Self>, Rejection> {
        assert_eq!(
            parts.len(),
            met.instance.centre_count(),
            "every centre has a limit"
        );
        let limits = centres.iter().zip(parts).filter_map(|(centre, part)| {
            let limit = part.as_ref()?;
            Some((limit, centre.products()[limit.product.index()], centre))
        });
        let fits = limits.clone().map(|(limit, ..)| limit.value.low()).min();
        let weakest = limits.min_by_key(|&(limit, product, _)| (limit.value.high(), product));
        let Some((fits, (limit, product, centre))) = fits.zip(weakest) else {
            return Ok(None);
        };
        Self::check(
            met,
            fits.clone(),
            product,
            limit.inequality.cut.out_of(centre),
        )
        .map(Some)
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
