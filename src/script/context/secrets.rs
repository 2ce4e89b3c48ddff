//! Notes the values of secret parameters, so that they are kept out of logs and errors.

use super::state::Context;
use crate::command::{MASK, Value};
use crate::os::bytes;

pub(in crate::script) fn remember_secret(context: &Context, value: &Value) {
    match value {
        Value::List(items) => items.iter().for_each(|item| remember_secret(context, item)),
        Value::Pairs(pairs) => pairs.iter().for_each(|(_, text)| remember_secret(context, &Value::Text(text.clone()))),
        Value::Script(_) | Value::Boolean(_) => {}
        scalar => {
            // Messages from Lua are decoded in this way.
            let secret = String::from_utf8_lossy(&bytes::unescape(&scalar.to_string())).into_owned();
            let mut secrets = context.activity.secrets.borrow_mut();
            // A script may log it inside JSON or with `%q`, where quotes and backslashes are escaped.
            for form in [secret.replace('\\', "\\\\").replace('"', "\\\""), secret, scalar.to_string()] {
                if !MASK.contains(&form) && !secrets.contains(&form) {
                    secrets.push(form);
                }
            }
        }
    }
}
