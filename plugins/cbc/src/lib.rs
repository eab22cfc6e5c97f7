//! CBC as a plugin.

qualcap_plugin::export!(lp: qualcap_cbc::Cbc);
