//! A diagnostic as miette and serde see it.

use std::fmt;

use serde::{Serialize, Serializer, ser::SerializeStruct};

use crate::{Diagnostic, Severity};

impl Serialize for Diagnostic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Diagnostic", 11)?;
        fields.serialize_field("rule", &self.rule())?;
        fields.serialize_field("severity", &self.severity())?;
        fields.serialize_field("code", self.code())?;
        fields.serialize_field("message", self.message())?;
        fields.serialize_field("line", &self.line())?;
        fields.serialize_field("column", &self.column())?;
        fields.serialize_field("start", &self.span().start())?;
        fields.serialize_field("end", &self.span().end())?;
        fields.serialize_field("labels", self.labels())?;
        fields.serialize_field("help", &self.help())?;
        fields.serialize_field("fix", &self.fix())?;
        fields.end()
    }
}

impl miette::Diagnostic for Diagnostic {
    fn code<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        Some(Box::new(&self.0.code))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.0.severity {
            Severity::Error => miette::Severity::Error,
            Severity::Warning => miette::Severity::Warning,
            Severity::Info => miette::Severity::Advice,
        })
    }

    fn help<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        Some(Box::new(self.0.help.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn miette::SourceCode> {
        Some(self.0.source.as_ref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = miette::LabeledSpan> + '_>> {
        Some(Box::new(self.0.labels.iter().enumerate().map(|(index, label)| {
            let text = Some(label.text.clone());
            match index {
                0 => miette::LabeledSpan::new_primary_with_span(text, label.span),
                _ => miette::LabeledSpan::new_with_span(text, label.span),
            }
        })))
    }
}
