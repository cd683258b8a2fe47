//! What a caller can choose.

use serde::Deserialize;
use tercet_toolkit::{
    Context, DateOrder, Diagnostic, Dialect, Document, Function, Namespace, Schema, Settings, text::Unit,
};

use crate::{Failure, Source};

/// The command's flags. What would be a file is its text.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Options {
    /// That of the file, whose ending may tell the dialect.
    name: String,
    dialect: Option<String>,
    profile: Option<String>,
    context: Option<String>,
    schema: Option<String>,
    metadata: Vec<String>,
    resource: Option<String>,
    date_order: Option<String>,
    width: Option<usize>,
    accept_must_hold: bool,
    pub(crate) skip_invalid: bool,
    pub(crate) id: Option<String>,
}

/// The options of one call, with what only the host can supply.
pub struct Request {
    pub(crate) options: Options,
    pub(crate) settings: Settings,
    pub(crate) unit: Unit,
}

impl Request {
    pub fn new(options: Options, functions: Vec<Function>, unit: Unit) -> Result<Self, Failure> {
        let mut settings = Settings::new()
            .with_skip_invalid(options.skip_invalid)
            .with_accept_must_hold(options.accept_must_hold);
        settings = functions.into_iter().fold(settings, Settings::with_function);
        if let Some(dialect) = &options.dialect {
            settings = settings.with_dialect(dialect.parse().map_err(Failure::plain)?);
        }
        if let Some(profile) = &options.profile {
            settings = settings.with_profile(profile);
        }
        if let Some(resource) = &options.resource {
            settings = settings.with_resource(resource);
        }
        if let Some(width) = options.width {
            settings = settings.with_width(width);
        }
        if let Some(text) = &options.schema {
            let schema = Schema::new(text, options.resource.as_deref()).map_err(refusal(text, unit))?;
            settings = settings.with_schema(schema);
        }
        Ok(Self { options, settings, unit })
    }

    pub fn document<'t>(&self, text: &'t str) -> Result<Document<'t>, Diagnostic> {
        Document::new(text, &self.options.name, &self.settings)
    }

    pub(crate) fn dialect(&self) -> Result<Dialect, Failure> {
        self.settings.dialect().map_or_else(|| "".parse(), Ok).map_err(Failure::plain)
    }

    /// The context with all metadata. A single piece of that becomes the schema too, if there is none.
    pub(crate) fn context(&mut self, dialect: Dialect) -> Result<Context, Failure> {
        let Options { context, metadata, resource, date_order, .. } = &self.options;
        let mut context = read_context(dialect, context.as_deref(), self.unit)?;
        for text in metadata {
            let schema;
            (context, schema) =
                context.with_metadata(text, resource.as_deref()).map_err(refusal(text, self.unit))?;
            if let Some(schema) = schema.filter(|_| metadata.len() == 1) {
                self.settings = self.settings.clone().or(Settings::new().with_schema(schema));
            }
        }
        match date_order.as_deref() {
            None => Ok(context),
            Some("mdy") => Ok(context.with_date_order(DateOrder::MonthFirst)),
            Some("dmy") => Ok(context.with_date_order(DateOrder::DayFirst)),
            Some(_) => Err(Failure::plain(
                Namespace::FILE.error("invalid_context", "the date order must be `mdy` or `dmy`"),
            )),
        }
    }
}

pub(crate) fn read_context(dialect: Dialect, text: Option<&str>, unit: Unit) -> Result<Context, Failure> {
    text.map_or_else(
        || Ok(Context::new(dialect)),
        |text| Context::from_json(dialect, text).map_err(refusal(text, unit)),
    )
}

/// Turns an error in a text into a failure.
pub(crate) fn refusal(text: &str, unit: Unit) -> impl Fn(Diagnostic) -> Failure {
    move |error| Source::new(text, unit).refuse(&[error])
}
