//! Changes that are not kept: no key drops them unasked, and they outlive the program.

use insta::assert_snapshot;

use super::{Rig, named};

impl Rig {
    /// Ends the program, and starts it again.
    fn restart(mut self) -> Self {
        self.app.leave_draft(self.screens.changes(&self.app));
        let folder = self.folder.clone();
        drop(self);
        Self::in_folder(folder, &[], 2)
    }

    fn after(mut self, keys: &str) -> Self {
        self.press(keys).screen();
        self
    }
}

#[test]
fn changes_on_any_screen_come_back_and_are_kept_with_the_rating() {
    for keys in ["5m+", "5z+", "5z+?", "5m+q"] {
        let mut rig = Rig::new(&named(2), 2).after(keys).restart();
        assert_snapshot!("offer", rig.screen());
        // It is offered again after Esc, and after being resumed and left once more.
        let mut rig = rig.after("\x1b").restart().after("\r").restart().after("\r\r");
        assert!(rig.flames()[0].camera.scale > named(2)[0].camera.scale, "{keys}");
        assert_eq!(rig.ratings(), [5, 0]);
        assert!(rig.screen().contains("Generation") && rig.restart().screen().contains("Generation"));
    }
}

#[test]
fn what_was_dropped_on_purpose_is_not_offered() {
    for keys in ["qy", "\x1b\x1b", "u"] {
        for screen in ["m+", "z+"] {
            let mut rig = Rig::new(&named(2), 2).after(screen);
            rig.app.save_draft(rig.screens.changes(&rig.app), true);
            assert!(rig.after(keys).restart().screen().contains("Generation"), "{screen}{keys:?}");
        }
    }
    let rig = Rig::new(&named(2), 2).after("m+").restart();
    assert!(rig.after("d").restart().screen().contains("Generation"));
}

#[test]
fn no_one_key_drops_the_changes_at_full_screen() {
    for key in (' '..='~').chain(['\x1b', '\r', '\t']).filter(|key| !"u-".contains(*key)) {
        let mut rig = Rig::new(&named(2), 2).after("l5hz+").after(&key.to_string());
        let is_kept = rig.app.population.generation().flames[0] != named(2)[0].id();
        assert!(is_kept || rig.screens.changes(&rig.app).is_some(), "{key:?}");
        assert!(is_kept || rig.app.breeding.awaited().is_none(), "{key:?}");
        assert!(key != 'q' || rig.screen().contains("will be lost"));
    }
}
