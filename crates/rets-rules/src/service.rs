//! What a listing service says around its answer: that it failed, or that there are more pages.

use tercet_core::{Diagnostic, View};
use tercet_rulefile::document::Element;
use tercet_syntax::text::clipped;

use crate::{codes::Code, vocabulary::RETS};

/// The error, if this is the body that Spark or an OData service sends in place of an answer.
pub(crate) fn failure(body: View<'_>) -> Option<Diagnostic> {
    let spark = body.get("D").filter(|answer| matches!(answer.get("Success"), Some(View::Bool(false))));
    let (code, message) = match spark {
        Some(answer) => (answer.get("Code"), answer.get("Message")),
        None => {
            let error = body.get("error").filter(|_| body.entries().len() == 1)?;
            let message = error.get("message")?;
            // Before version 4, the text stood one level down.
            (Some(error.get("code")?), message.get("value").or(Some(message)))
        }
    };
    Some(error(code, message))
}

fn error(code: Option<View<'_>>, message: Option<View<'_>>) -> Diagnostic {
    let shown = |view: View<'_>| {
        view.as_str().map_or_else(|| view.abridged().to_string(), |text| clipped(text, 400).into())
    };
    let code = code.map(|code| format!(" (code {})", shown(code))).unwrap_or_default();
    let message = message.map(|message| format!(": {}", shown(message))).unwrap_or_default();
    RETS.error(Code::ServiceError, format!("this is a service's error, not its answer{code}{message}"))
}

/// Where an answer stands among its pages.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Page {
    pub(crate) has_earlier: bool,
    pub(crate) has_later: bool,
}

pub(crate) fn page(body: View<'_>) -> Page {
    let pagination = body.get("D").unwrap_or(body).get("Pagination");
    let number = |key: &str| match pagination?.get(key)? {
        View::Int(number) => Some(number),
        other => other.as_str()?.parse().ok(),
    };
    let current = number("CurrentPage").unwrap_or(1);
    let has_more_rows = || Some(number("TotalRows")? > number("PageSize")?.saturating_mul(current));
    let has_link = ["@odata.nextLink", "@nextLink", "odata.nextLink"]
        .iter()
        .any(|key| body.get(key).and_then(View::as_str).is_some());
    let has_later = number("TotalPages").map(|total| total > current).or_else(has_more_rows) == Some(true);
    Page { has_earlier: current > 1, has_later: has_later || has_link }
}

/// The warning that a file has only some of the `things` that the service has.
pub(crate) fn partial_page(things: &str) -> Diagnostic {
    RETS.warning(
        Code::PartialPage,
        format!("these {things} are one page of several, so the others are missing"),
    )
    .with_help("fetch every page")
}

/// What there is to say of the envelope around some listings, if they are the last that are read.
pub(crate) fn remark(envelope: View<'_>) -> Option<Diagnostic> {
    failure(envelope).or_else(|| page(envelope).has_later.then(|| partial_page("listings")))
}

/// The error, if this is a RETS server's reply and its code is not zero.
pub(crate) fn reply_failure(root: &Element<'_>) -> Option<Diagnostic> {
    let code = root.attribute("ReplyCode").filter(|code| root.name == "RETS" && code.trim() != "0")?;
    let error = error(Some(View::Text(code)), root.attribute("ReplyText").map(View::Text));
    Some(error.with_label(root.span, "this reply"))
}
