//! What another program wrote and this one does not use, kept so that saving loses nothing.

use super::Genome;

/// The unused parts of a flame or of an xform, as its XML had them.
#[derive(Clone, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Foreign {
    /// Names and values.
    pub attributes: Vec<(String, String)>,
    /// Whole elements, such as further layers.
    pub elements: Vec<String>,
    /// Our name and the file's, for variations drawn by their plane form: `linear`, `linear3D`.
    /// The file's is empty for a `linear` that only stands in for unknown variations.
    pub spellings: Vec<(String, String)>,
}

impl Genome {
    /// Forgets all that is not drawn, so that other programs show what this one does.
    pub(crate) fn drop_foreign(&mut self) {
        self.foreign = Foreign::default();
        for xform in self.xforms.iter_mut().chain(&mut self.finals) {
            xform.foreign = Foreign::default();
        }
        for layer in &mut self.layers {
            layer.foreign = Foreign::default();
            layer
                .xforms
                .iter_mut()
                .chain(&mut layer.finals)
                .for_each(|xform| xform.foreign = Foreign::default());
        }
    }
}
