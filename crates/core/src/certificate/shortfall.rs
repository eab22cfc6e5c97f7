//! The least relief with which unrelated machines meet a deadline, from both sides.

use super::{Cut, Inequality, Plan, Proved, Rejection};
use crate::instance::Relieved;
use crate::{Num, Rational};

impl Proved {
    /// The plan's load on the outlet is relief that is enough. What the cut finds missing on the
    /// other machines, over the outlet's weight, is relief that is needed.
    pub fn shortfall(
        relieved: &Relieved,
        deadline: &Rational,
        plan: &Plan,
        cut: Cut,
    ) -> Result<Self, Rejection> {
        let (instance, outlet) = (relieved.instance(), relieved.outlet());
        plan.check(instance)?;
        let loads = plan.loads(instance);
        let (own, relief) = (&loads[..outlet.index()], loads[outlet.index()].high());

        // A plan that rounding has made late is blended with the one that relieves everything.
        let highest = own.iter().map(Num::high).fold(deadline, Ord::max);
        let enough = if highest == deadline {
            relief.clone()
        } else {
            relief + (highest - deadline) / highest * relieved.of_everything()
        };

        let weight = cut.weight(outlet).cloned().ok_or(Rejection::MalformedCut)?;
        let Inequality { need, capacity, .. } = Inequality::new(instance, cut)?;
        let offered = (capacity.high() - &weight) * deadline;
        let needed = ((need.low() - offered) / &weight).max(Rational::ZERO);
        Self::between(needed, enough, || relieved.of_everything())
    }
}
