//! HiGHS as a plugin.

qualcap_plugin::export!(lp: qualcap_highs::Highs);
