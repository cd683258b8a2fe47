//! A caller's own function, in a form that suits every dialect.

use std::{fmt, sync::Arc};

use serde_json::Value;

use crate::signature::Signature;

type Code = dyn Fn(&[Value]) -> Result<Value, String> + Send + Sync;

/// A function that takes and gives JSON, and fails with a message.
#[derive(Clone)]
pub struct HostFunction {
    pub signature: Signature,
    pub code: Arc<Code>,
}

impl fmt::Debug for HostFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.signature.usage())
    }
}
