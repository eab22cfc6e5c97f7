//! Long lists, a page at a time.

use askama::Template;
use qualcap_core::text::{counted, grouped};
use qualcap_driver::Name;

/// The lists of a page, in the order of their numbers in the live page's actions.
#[derive(Clone, Copy)]
pub(super) enum List {
    MatrixRows,
    MatrixColumns,
    Machines,
    Products,
}

#[derive(Clone, Debug, Default)]
struct Place {
    /// A piece of a name to look for.
    find: String,
    page: usize,
}

/// What the live page shows of a large workshop. A report has none: it shows the start of each
/// list, and nothing in it can be changed.
#[derive(Clone, Debug, Default)]
pub struct Window {
    lists: [Place; 4],
    /// The matrix's work centre, counted from the worst. Past the last, it shows them all.
    pub(super) centre: usize,
}

impl Window {
    pub fn find(&mut self, list: usize, text: String) {
        if let Some(place) = self.lists.get_mut(list) {
            *place = Place {
                find: text,
                page: 0,
            };
        }
    }

    pub fn turn(&mut self, list: usize, page: usize) {
        if let Some(place) = self.lists.get_mut(list) {
            place.page = page;
        }
    }

    pub fn show_centre(&mut self, centre: usize) {
        self.centre = centre;
        self.lists[..=List::MatrixColumns as usize].fill_with(Place::default);
    }

    pub(super) fn is_searching(&self, list: List) -> bool {
        !self.lists[list as usize].find.trim().is_empty()
    }
}

#[derive(Template)]
#[template(path = "pager.html")]
pub(super) struct Pager {
    is_live: bool,
    list: usize,
    noun: &'static str,
    place: Place,
    range: String,
    is_last: bool,
}

/// One list, and how it is cut into pages.
pub(super) struct Paging {
    pub list: List,
    pub noun: &'static str,
    pub size: usize,
}

impl Paging {
    /// The ids on show, of those whose names match, and the pager if that is not all of them.
    pub fn page<'a, T: Copy>(
        &self,
        ids: &[T],
        name: impl Fn(T) -> &'a Name,
        window: Option<&Window>,
    ) -> (Vec<T>, Option<Pager>) {
        let Self { list, noun, size } = *self;
        let mut place = window
            .map(|window| window.lists[list as usize].clone())
            .unwrap_or_default();
        let wanted = place.find.trim().to_lowercase();
        let mut found = ids.to_vec();
        if !wanted.is_empty() {
            found.retain(|&id| name(id).to_lowercase().contains(&wanted));
            found.sort_by_cached_key(|&id| name(id).to_lowercase() != wanted);
        }

        place.page = place.page.min(found.len().saturating_sub(1) / size);
        let start = place.page * size;
        let end = found.len().min((place.page + 1) * size);
        let range = match found.len() {
            0 => format!("No {noun} has that in its name"),
            all => format!(
                "{} to {} of {}",
                grouped(start as u64 + 1),
                grouped(end as u64),
                counted(all, noun)
            ),
        };
        let pager = Pager {
            is_live: window.is_some(),
            list: list as usize,
            noun,
            place,
            range,
            is_last: end == found.len(),
        };
        (
            found[start..end].to_vec(),
            (ids.len() > size || !wanted.is_empty()).then_some(pager),
        )
    }
}
