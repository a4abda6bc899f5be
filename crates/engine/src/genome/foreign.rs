//! What another program wrote and this one does not use, kept so that saving loses nothing.

use std::sync::Arc;

use super::Genome;

/// The unused parts of a flame or of an xform, as its XML had them.
#[derive(Clone, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Foreign {
    /// Names and values.
    pub attributes: Vec<(String, String)>,
    /// Whole elements, such as further layers.
    pub elements: Vec<String>,
    /// Our name for a variation and the file's, which is empty for a `linear` that only stands in for
    /// unknown variations. Older stored flames also have pairs such as `linear`, `linear3D`.
    pub spellings: Vec<(String, String)>,
    #[serde(skip)]
    pub stored: StoredForm,
}

/// For a flame whose kept parts were drawn when it was opened: the flame as it was stored, and as it was
/// opened. It is no part of the flame's value, so any two are equal.
#[derive(Clone, Debug, Default)]
pub struct StoredForm(Option<Arc<[Genome; 2]>>);

impl PartialEq for StoredForm {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Genome {
    /// Records that the flame, as it now is, was opened from `stored`.
    #[doc(hidden)]
    pub fn remember_stored(&mut self, stored: Self) {
        self.foreign.stored = StoredForm(Some(Arc::new([stored, self.clone()])));
    }

    /// The form in which it is saved, and which gives its id.
    #[doc(hidden)]
    pub fn as_stored(&self) -> &Self {
        match self.foreign.stored.0.as_deref() {
            Some([stored, opened]) if opened == self => stored,
            _ => self,
        }
    }
    /// Forgets all that is not drawn, so that other programs show what this one does.
    #[doc(hidden)]
    pub fn drop_foreign(&mut self) {
        self.foreign = Foreign::default();
        self.xforms.iter_mut().chain(&mut self.finals).for_each(|xform| xform.drop_foreign());
        self.layers.iter_mut().for_each(|layer| layer.drop_foreign());
    }
}
