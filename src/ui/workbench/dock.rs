//! Where the panels are, and the file that remembers it.

use super::Tab;
use crate::error::{Error, Result};
use crate::host::export;
use crate::scene::document::Document;
use crate::workbench::Notifications;
use egui_dock::{DockState, Node, NodeIndex, Tree};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

/// The dock's tree is an array, which doubles with each level.
const DEEPEST: usize = 14;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
enum Pane {
    /// The share of the room that the first has.
    Beside {
        share: f32,
        first: Box<Pane>,
        second: Box<Pane>,
    },
    Above {
        share: f32,
        first: Box<Pane>,
        second: Box<Pane>,
    },
    Tabs {
        names: Vec<String>,
        front: usize,
    },
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Layout {
    version: u32,
    panes: Pane,
}

pub struct Dock {
    pub tabs: DockState<Tab>,
    saved: Option<Pane>,
    /// With none, it is not saved. A file that could not be read is left as it is.
    path: Option<PathBuf>,
}

fn usual() -> Pane {
    use Tab::*;
    let tabs = |tabs: &[Tab]| {
        Box::new(Pane::Tabs {
            names: tabs.iter().map(|tab| tab.name()).collect(),
            front: 0,
        })
    };
    let above = |share, first, second| {
        Box::new(Pane::Above {
            share,
            first,
            second,
        })
    };
    let left = above(
        0.58,
        tabs(&[Screen]),
        tabs(&[Commands, Character, Raster, Warnings]),
    );
    let middle = above(
        0.62,
        tabs(&[Source, Disassembly]),
        tabs(&[Breakpoints, Memory, Trace, Profile]),
    );
    let right = above(
        0.22,
        tabs(&[Registers]),
        above(0.3, tabs(&[Calls]), tabs(&[Chips])),
    );
    Pane::Beside {
        share: 0.35,
        first: left,
        second: Pane::Beside {
            share: 0.6,
            first: middle,
            second: right,
        }
        .into(),
    }
}

/// Fills a leaf of the tree.
fn plant(tree: &mut Tree<Tab>, at: NodeIndex, pane: &Pane, unused: &mut Vec<Tab>) {
    match pane {
        Pane::Beside { .. } | Pane::Above { .. } if at.level() > DEEPEST => {
            tree[at] = Node::leaf_with(Vec::new())
        }
        Pane::Beside {
            share,
            first,
            second,
        }
        | Pane::Above {
            share,
            first,
            second,
        } => {
            let split = if matches!(pane, Pane::Beside { .. }) {
                Tree::split_right
            } else {
                Tree::split_below
            };
            let [left, right] = split(
                tree,
                at,
                if share.is_nan() {
                    0.5
                } else {
                    share.clamp(0.05, 0.95)
                },
                vec![Tab::Screen],
            );
            plant(tree, left, first, unused);
            plant(tree, right, second, unused);
        }
        Pane::Tabs { names, front } => {
            let tabs = names
                .iter()
                .filter_map(|name| unused.extract_if(.., |tab| tab.name() == *name).next());
            tree[at] = Node::leaf_with(tabs.collect());
            _ = tree.set_active_tab(at, *front);
        }
    }
}

fn survey(tree: &Tree<Tab>, at: NodeIndex) -> Option<Pane> {
    let halves = || {
        Some((
            survey(tree, at.left())?.into(),
            survey(tree, at.right())?.into(),
        ))
    };
    match tree.iter().nth(at.0)? {
        Node::Empty => None,
        Node::Leaf(leaf) => Some(Pane::Tabs {
            names: leaf.tabs.iter().map(|tab| tab.name()).collect(),
            front: leaf.active.0,
        }),
        Node::Horizontal(split) => halves().map(|(first, second)| Pane::Beside {
            share: split.fraction,
            first,
            second,
        }),
        Node::Vertical(split) => halves().map(|(first, second)| Pane::Above {
            share: split.fraction,
            first,
            second,
        }),
    }
}

fn build(pane: &Pane) -> DockState<Tab> {
    let mut tabs = DockState::new(vec![Tab::Screen]);
    plant(
        tabs.main_surface_mut(),
        NodeIndex::root(),
        pane,
        &mut Tab::ALL.into(),
    );
    // This drops the panes that came out empty.
    tabs.retain_tabs(|_| true);
    tabs
}

pub fn check_layout(document: &Document) -> Result<()> {
    document.parse_all::<Layout>().map(drop)
}

impl Dock {
    pub fn read(notifications: &mut Notifications) -> Self {
        Self::read_from(
            export::settings_folder().map(|folder| folder.join("layout.ron")),
            notifications,
        )
    }

    fn read_from(mut path: Option<PathBuf>, notifications: &mut Notifications) -> Self {
        let layout = path
            .as_ref()
            .filter(|path| path.exists())
            .map(|path| Document::read(path)?.parse_all::<Layout>());
        let layout = layout.and_then(|layout| {
            layout
                .map_err(|error| (path.take(), notifications.report(error)))
                .ok()
        });
        let tabs = build(&layout.map_or_else(usual, |layout| layout.panes));
        Self {
            saved: survey(tabs.main_surface(), NodeIndex::root()),
            tabs,
            path,
        }
    }

    /// Does nothing unless it has changed.
    pub fn save(&mut self) -> Result<()> {
        let panes = survey(self.tabs.main_surface(), NodeIndex::root());
        let (Some(path), Some(panes)) = (
            &self.path,
            panes.filter(|panes| Some(panes) != self.saved.as_ref()),
        ) else {
            return Ok(());
        };
        self.saved = Some(panes.clone());
        let style = ron::ser::PrettyConfig::new()
            .struct_names(true)
            .compact_arrays(true);
        export::replace(
            path,
            ron::ser::to_string_pretty(&Layout { version: 1, panes }, style)
                .map_err(Error::new)?
                .as_bytes(),
        )
    }

    pub fn reset(&mut self) {
        self.tabs = build(&usual());
    }

    pub fn show(&mut self, tab: Tab) {
        match self.tabs.find_tab(&tab) {
            Some(path) => _ = self.tabs.set_active_tab(path),
            None => self.tabs.push_to_focused_leaf(tab),
        }
    }

    pub fn hide(&mut self, tab: Tab) {
        self.tabs
            .find_tab(&tab)
            .and_then(|path| self.tabs.remove_tab(path));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_layout_is_remembered_and_one_from_a_newer_version_is_left_alone() {
        let (folder, mut notifications) = (tempfile::tempdir().unwrap(), Notifications::default());
        let path = folder.path().join("settings/layout.ron");
        let mut dock = Dock::read_from(Some(path.clone()), &mut notifications);
        assert_eq!(dock.tabs.iter_all_tabs().count(), Tab::ALL.len());
        dock.hide(Tab::Registers);
        dock.show(Tab::Trace);
        dock.save().unwrap();
        let again = Dock::read_from(Some(path.clone()), &mut notifications);
        assert!(
            again.saved == dock.saved
                && again.saved != Some(usual())
                && notifications.take().is_empty()
        );

        std::fs::write(&path, include_str!("../../../tests/formats/v1/layout.ron")).unwrap();
        let tabs = Dock::read_from(Some(path.clone()), &mut notifications).tabs;
        assert!(tabs.iter_all_tabs().map(|tab| *tab.1).eq([
            Tab::Screen,
            Tab::Source,
            Tab::Trace,
            Tab::Chips
        ]));

        std::fs::write(&path, "Layout(version: 2)").unwrap();
        let mut dock = Dock::read_from(Some(path.clone()), &mut notifications);
        dock.hide(Tab::Trace);
        dock.save().unwrap();
        assert_eq!(
            (
                std::fs::read_to_string(&path).unwrap().as_str(),
                notifications.take().len()
            ),
            ("Layout(version: 2)", 1)
        );
    }
}
