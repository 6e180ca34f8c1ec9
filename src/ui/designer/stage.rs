//! Keeps the preview in step with the design and the wall clock.

use crate::designer::editor::Editor;
use crate::designer::judge::{self, Finding};
use crate::designer::preview::Preview;
use crate::designer::{Design, Page};
use crate::error::Result;
use crate::scene::footage;
use crate::scene::rig::{Rig, View};
use crate::time::Time;
use crate::video::Picture;
use crate::video::sources::Programme;
use bevy_egui::egui::load::SizedTexture;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// A slow host shows the footage slowly, and stays quick to answer.
const MOST_FIELDS_A_FRAME: f64 = 3.0;
/// Moving footage is judged again after this many fields.
const JUDGED_EVERY: u64 = 30;

pub struct Stage {
    pub view: View,
    pub is_side_by_side: bool,
    pub footage: Option<Programme>,
    pub footage_name: String,
    pub preview: Option<Result<Preview>>,
    /// The views on show, the pictures of them that wait to be uploaded, and where each has gone.
    pub views: Vec<View>,
    pub fresh: Vec<(View, Picture)>,
    pub textures: [Option<SizedTexture>; View::ALL.len()],
    pub findings: Vec<Finding>,
    /// What the preview was built for, and what was last judged.
    built_for: Option<(Rig, PathBuf)>,
    judged: Option<(Page, u8, u64)>,
    fields_owed: f64,
    last_frame: Instant,
}

impl Stage {
    pub fn new(design: &Design) -> Self {
        Self {
            view: design.usual_view(),
            is_side_by_side: false,
            footage: None,
            footage_name: "the scene".into(),
            preview: None,
            views: Vec::new(),
            fresh: Vec::new(),
            textures: Default::default(),
            findings: Vec::new(),
            built_for: None,
            judged: None,
            fields_owed: 0.0,
            last_frame: Instant::now(),
        }
    }

    pub fn preview(&self) -> Option<&Preview> {
        self.preview.as_ref()?.as_ref().ok()
    }

    pub fn film(&mut self, name: &Path) -> Result<()> {
        (self.footage, self.built_for) = (Some(footage::open(name)?), None);
        self.footage_name = name
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .chars()
            .take(20)
            .collect();
        Ok(())
    }

    pub fn refresh(&mut self, editor: &Editor, overscan_percent: u8) {
        let (design, page) = (editor.design(), editor.page());
        if design.bars_view(self.view).is_some() {
            self.view = design.usual_view();
        }
        let views = if self.is_side_by_side {
            design.views()
        } else {
            vec![self.view]
        };
        let wanted = Some((
            Rig {
                make: design.chip,
                views: views.clone(),
            },
            design.origin().path,
        ));
        if self.built_for != wanted {
            (self.preview, self.built_for) = (
                Some(Preview::new(design, &views, self.footage.clone())),
                wanted,
            );
            (self.findings, self.judged) = Default::default();
        }
        let Some(Ok(preview)) = &mut self.preview else {
            return;
        };
        let elapsed = std::mem::replace(&mut self.last_frame, Instant::now()).elapsed();
        self.fields_owed = (self.fields_owed + elapsed.as_secs_f64() / Time::FIELD.as_seconds())
            .min(MOST_FIELDS_A_FRAME);
        preview.show(design, page);
        preview.run(self.fields_owed as u64);
        self.fields_owed = self.fields_owed.fract();

        let subject = Some((
            page.clone(),
            overscan_percent,
            preview.field() / JUDGED_EVERY,
        ));
        if self.judged != subject {
            (self.findings, self.judged) = (
                judge::judge(design, page, preview, overscan_percent),
                subject,
            );
        }
        self.fresh = views
            .iter()
            .map(|&view| (view, preview.picture(view)))
            .collect();
        self.views = views;
    }
}
