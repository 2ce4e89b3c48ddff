//! A call's progress bars as the one figure that the protocol has, which may only grow.

use serde_json::{Value as Json, json};

use crate::link::Bar;

#[derive(Default)]
pub(super) struct Meter {
    /// The bar that is followed, and the figure at which it began. Bars within it are passed over.
    bar: Option<(u64, u64)>,
    told: Option<u64>,
}

impl Meter {
    /// The params of a notification, without its token, if there is news.
    pub fn follow(&mut self, bar: &Bar) -> Option<Json> {
        let (id, start) = *self.bar.get_or_insert((bar.id, self.told.unwrap_or(0)));
        let progress = start.saturating_add(bar.position);
        if id != bar.id || self.told >= Some(progress) {
            return None;
        }
        self.told = Some(progress);
        let mut params = json!({ "progress": progress });
        if let Some(total) = bar.total {
            params["total"] = start.saturating_add(total).into();
        }
        if !bar.label.is_empty() {
            params["message"] = bar.label.plain().into();
        }
        Some(params)
    }

    pub fn end(&mut self, id: u64) {
        self.bar.take_if(|(followed, _)| *followed == id);
    }
}
