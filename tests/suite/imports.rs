//! Finds cycles of imports between sibling modules under `src/`.
//!
//! A module depends on a sibling if any code inside it names an item that is defined inside that sibling, whether
//! directly or through a re-export. A parent may use its children and they may use it. Tests are left out.

use crate::support::{ROOT, project_text};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use syn::visit::{self, Visit};
use syn::{Attribute, ItemMod, ItemUse, UseTree};

/// The names that lead from the crate's root to a module or an item.
type ItemPath = Vec<String>;

#[derive(Default)]
struct Module {
    /// What each name that a `use` brings in stands for, as it is written.
    imports: BTreeMap<String, ItemPath>,
    /// Every path in the module's own code, as it is written.
    mentions: Vec<ItemPath>,
}

impl Module {
    fn add_use(&mut self, prefix: &[String], tree: &UseTree) {
        match tree {
            UseTree::Path(path) => self.add_use(&joined(prefix, &path.ident), &path.tree),
            UseTree::Name(name) => self.add_import(joined(prefix, &name.ident), None),
            UseTree::Rename(rename) => {
                self.add_import(
                    joined(prefix, &rename.ident),
                    Some(rename.rename.to_string()),
                );
            }
            UseTree::Glob(_) => self.mentions.push(prefix.to_vec()),
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.add_use(prefix, tree);
                }
            }
        }
    }

    fn add_import(&mut self, mut path: ItemPath, alias: Option<String>) {
        path.pop_if(|last| last == "self");
        if let Some(name) = alias.or(path.last().cloned()) {
            self.imports.insert(name, path.clone());
        }
        self.mentions.push(path);
    }
}

fn joined(path: &[String], name: &impl ToString) -> ItemPath {
    [path, &[name.to_string()]].concat()
}

fn is_for_tests(attribute: &Attribute) -> bool {
    let Ok(list) = attribute.meta.require_list() else {
        return false;
    };
    let condition = list.tokens.to_string();
    list.path.is_ident("cfg") && (condition == "test" || condition.starts_with("all (test ,"))
}

/// The text of a module that has a file of its own.
fn source_of(module: &[String]) -> String {
    let stem = Path::new(ROOT).join("src").join(module.join("/"));
    if stem.with_extension("rs").exists() {
        project_text(stem.with_extension("rs"))
    } else {
        project_text(stem.join("mod.rs"))
    }
}

#[derive(Default)]
struct Crate {
    modules: BTreeMap<ItemPath, Module>,
    /// The module that is being read.
    current: ItemPath,
}

impl Visit<'_> for Crate {
    fn visit_item_mod(&mut self, item: &ItemMod) {
        if item.attrs.iter().any(is_for_tests) {
            return;
        }
        self.current.push(item.ident.to_string());
        self.modules.insert(self.current.clone(), Module::default());
        if item.content.is_some() {
            visit::visit_item_mod(self, item);
        } else {
            self.visit_file(&syn::parse_file(&source_of(&self.current)).unwrap());
        }
        self.current.pop();
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        if !item.attrs.iter().any(is_for_tests) {
            self.current_module().add_use(&[], &item.tree);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let names = path
            .segments
            .iter()
            .map(|segment| segment.ident.to_string());
        self.current_module().mentions.push(names.collect());
        visit::visit_path(self, path);
    }
}

impl Crate {
    fn parse(root: &str) -> Self {
        let mut parsed = Self::default();
        parsed.visit_file(&syn::parse_file(root).unwrap());
        parsed
    }

    fn current_module(&mut self) -> &mut Module {
        self.modules.entry(self.current.clone()).or_default()
    }

    /// Follows a path that is written in the module `from` to the module that defines what it names. A path into another
    /// crate leads no further than the module that imports it.
    fn home_of(&self, from: &[String], path: &[String]) -> ItemPath {
        let Some((name, rest)) = path.split_first() else {
            return from.to_vec();
        };
        let child = joined(from, name);
        match name.as_str() {
            "crate" => self.home_of(&[], rest),
            "self" => self.home_of(from, rest),
            "super" => self.home_of(&from[..from.len() - 1], rest),
            _ if self.modules.contains_key(&child) => self.home_of(&child, rest),
            _ => match self.modules[from].imports.get(name) {
                // An import such as `bitflags::bitflags` starts with its own name.
                Some(import) if import[0] != *name => self.home_of(from, &[import, rest].concat()),
                _ => from.to_vec(),
            },
        }
    }

    /// For each module, the siblings that it depends on.
    fn dependencies(&self) -> Graph {
        let mut graph = Graph::new();
        for (user, module) in &self.modules {
            for mention in &module.mentions {
                let home = self.home_of(user, mention);
                // The two paths part at a pair of siblings, unless one module is inside the other.
                if let Some(depth) =
                    std::iter::zip(user, &home).position(|(one, other)| one != other)
                {
                    let siblings = graph.entry(user[..=depth].join("::")).or_default();
                    siblings.insert(home[..=depth].join("::"));
                }
            }
        }
        graph
    }
}

type Graph = BTreeMap<String, BTreeSet<String>>;

fn leads_to(graph: &Graph, start: &str, goal: &str) -> bool {
    let mut seen = BTreeSet::new();
    let mut to_visit = vec![start];
    while let Some(module) = to_visit.pop() {
        if seen.insert(module)
            && let Some(dependencies) = graph.get(module)
        {
            to_visit.extend(dependencies.iter().map(String::as_str));
        }
    }
    seen.contains(goal)
}

/// Every dependency that is part of a cycle, in a crate whose root has this text.
fn cyclic_dependencies(root: &str) -> Vec<String> {
    let graph = Crate::parse(root).dependencies();
    let mut cyclic = Vec::new();
    for (module, dependencies) in &graph {
        for dependency in dependencies {
            if leads_to(&graph, dependency, module) {
                cyclic.push(format!("{module} uses {dependency}"));
            }
        }
    }
    cyclic
}

#[test]
fn no_sibling_modules_import_each_other_in_a_cycle() {
    let cyclic = cyclic_dependencies(&project_text("src/lib.rs"));
    assert!(
        cyclic.is_empty(),
        "these form cycles:\n{}",
        cyclic.join("\n")
    );
}

#[test]
fn a_cycle_is_found_through_a_re_export_a_child_and_an_expression_but_not_through_a_test() {
    let root = "
        pub use tuner::Tuner;
        mod tuner { use super::{decoder::{self, Comb}}; pub struct Tuner; }
        mod decoder { mod comb { fn run() { crate::tube::draw(); } } }
        mod tube { use super::Tuner as Source; use super::clock::*; }
        mod clock { #[cfg(test)] mod tests { use crate::tube; } }
    ";
    assert_eq!(
        cyclic_dependencies(root),
        ["decoder uses tube", "tube uses tuner", "tuner uses decoder"]
    );
}
