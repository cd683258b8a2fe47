//! XML as a tree with positions.

use tercet_core::Span;

use super::Text;

/// Names have no prefixes.
#[derive(Debug)]
pub struct Element<'t> {
    pub name: String,
    /// Its start tag.
    pub span: Span,
    pub attributes: Vec<(String, String)>,
    /// What it holds, if that has no elements.
    pub text: Text<'t>,
    pub children: Vec<Element<'t>>,
}

impl Element<'_> {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    /// The elements of this name at any depth, itself too, in the order of the file.
    pub fn all(&self, name: &str) -> Vec<&Self> {
        let (mut pending, mut found) = (vec![self], Vec::new());
        while let Some(element) = pending.pop() {
            found.extend((element.name == name).then_some(element));
            pending.extend(element.children.iter().rev());
        }
        found
    }
}
