//! The filters' small languages: conditions, column paths and templates.

use std::cell::RefCell;

use crate::{Shell, line};

const APP: &str = "
  command { name = 'show', params = { 'words...' }, run = function() end }
  command {
    name = 'rows',
    columns = { 'n', 'a', { name = 's', format = 'size' }, { name = 't', format = 'time' }, { name = 'd', format = 'duration' } },
    run = function()
      return {
        { n = 1, a = 'x y', s = 2048, t = 1e9, d = 1.5, b = true, r = { k = { 1, 'é' } } },
        { n = -1.5, a = '\\xff', s = 'none', r = shell.json.null },
        'a line',
      }
    end,
  }";

thread_local! {
    static SHELL: RefCell<Shell> =
        Shell::builder().source("app.lua", APP).sandbox(true).allow_signals(false).build().unwrap().into();
}

/// Gives the words to each filter that reads some. It takes them or refuses them, but never fails by a fault of its own.
pub fn filters(input: &str) {
    let words = line::join(input.split(' '));
    for filter in ["where", "select", "get", "sort", "uniq", "each show"] {
        let outcome = SHELL.with_borrow_mut(|shell| shell.eval(format!("rows | {filter} {words}")));
        assert!(matches!(outcome.status(), 0 | 2), "{filter} {words}: {}", outcome.errors());
    }
}
