//! The documents of `backends` and `check`.

use qualcap_core::text::list;
use qualcap_driver::{BackendList, Check, CheckStatus};

use super::Document;
use crate::view::numbers::Side;
use crate::view::row;

pub fn backends(document: &mut Document, result: &BackendList) {
    document.whole_table(None, &result.backends, |_, row| {
        row! {
            "Backend" => row.name.as_str(),
            "Available" => if row.available { "yes" } else { "no" },
            "Offers" => row.capabilities.join(", "),
            "Source" => row.source.clone().unwrap_or_default(),
        }
    });
    for row in &result.backends {
        if let Some(error) = &row.error {
            document.item(&row.name, format!("Not loaded: {error}."));
        }
    }
}

fn word(status: CheckStatus) -> String {
    format!("{status:?}").to_lowercase()
}

pub fn check(document: &mut Document, result: &Check) {
    let verdict = match &result.symbolic {
        _ if !result.agree => format!("Disagreement: {}.", list(&result.culprits, usize::MAX)),
        _ if !result.stranded.is_empty() => {
            let stranded = document.wording.names(&result.stranded);
            format!("No plan exists: no running machine is qualified for {stranded}.")
        }
        None => "No backend answered.".to_owned(),
        Some(_) if !result.complete => "What ran agrees, but something failed.".to_owned(),
        Some(_) => "Everything that ran agrees.".to_owned(),
    };
    document.item("Verdict", verdict);
    if let Some(symbolic) = &result.symbolic {
        let makespan = document.wording.time(symbolic, Side::Up);
        document.item("Makespan", format!("{makespan}, certified."));
    }
    document.table("backend", None, &result.backends, |wording, row| {
        row! {
            "Backend" => row.name.as_str(),
            "Status" => word(row.status),
            "Numerical makespan" => row.numerical.map(|value| value.to_string()).unwrap_or_default(),
            "Relative error" => row.relative_error.map(|error| format!("{error:.1e}")).unwrap_or_default(),
            "Critical machines" => row.critical_machines.as_ref().map(|machines| wording.names(machines)).unwrap_or_default(),
        }
    });
    document.table("comparison", None, &result.comparisons, |_, row| {
        row! { "Comparison" => row.name.as_str(), "Status" => word(row.status), "Detail" => row.detail.as_str() }
    });
    for row in &result.backends {
        if let Some(detail) = &row.detail {
            document.item(&row.name, format!("{detail}."));
        }
    }
}
