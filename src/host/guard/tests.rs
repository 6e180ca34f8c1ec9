use super::*;
use std::fs;

fn contents_of(bytes: &[u8]) -> Contents {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    fs::write(&path, bytes).unwrap();
    Contents::of(&path)
}

#[test]
fn a_document_is_recognised_however_it_opens() {
    for (text, expected) in [
        ("Scene(parts: {})", Contents::Scene),
        ("// A note\r\nScenario (steps: [", Contents::Scenario),
        ("// A note\rScene(", Contents::Scene),
        ("\u{FEFF}/* a /* b */ c */ Overlay(", Contents::Design),
        ("#![enable(implicit_some)]\nScene(", Contents::Scene),
        ("(name: \"a\", parts : {})", Contents::Scene),
        ("(scene: \"tv\", steps: [])", Contents::Scenario),
        ("(pages: [])", Contents::Design),
        ("Scenery(", Contents::Other),
        ("/* Scene(", Contents::Other),
        ("{\"parts\": {}}", Contents::Other),
        ("", Contents::Other),
    ] {
        assert_eq!(contents_of(text.as_bytes()), expected, "{text}");
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(contents_of(&utf16), expected, "{text} in UTF-16");
    }
}

#[test]
fn two_spellings_of_a_file_that_does_not_exist_yet_are_one_output() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("sub")).unwrap();
    let mut guard = Guard::default();
    guard
        .admit(&folder.path().join("a"), Output::Whole)
        .unwrap();
    guard
        .admit(&folder.path().join("b"), Output::Whole)
        .unwrap();
    let again = guard.admit(&folder.path().join("sub/../a"), Output::Stream);
    assert!(again.unwrap_err().to_string().contains("two outputs"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[cfg(unix)]
mod links {
    use super::*;
    use proptest::prelude::*;
    use proptest::sample::select;
    use std::os::unix::fs::symlink;
    use tempfile::TempDir;

    #[test]
    fn an_input_is_recognised_through_a_symbolic_link_and_a_hard_one() {
        let folder = tempfile::tempdir().unwrap();
        let input = folder.path().join("input");
        fs::write(&input, "mine").unwrap();
        symlink("input", folder.path().join("soft")).unwrap();
        fs::hard_link(&input, folder.path().join("hard")).unwrap();

        let guard = Guard::new(vec![input]);
        for name in ["input", "./input", "soft", "hard"] {
            let error = guard.check(&folder.path().join(name), Output::Stream);
            assert!(error.unwrap_err().to_string().contains("also reads it"));
        }
    }

    /// A project with links out of it, beside another folder and a link to the project. They are deep enough that no
    /// path in these tests climbs out of the temporary folder.
    struct Tree {
        top: PathBuf,
        _folder: TempDir,
    }

    impl Tree {
        fn new() -> Self {
            let folder = tempfile::tempdir().unwrap();
            let top = folder.path().canonicalize().unwrap().join("1/2/3/4");
            fs::create_dir_all(top.join("project/sub")).unwrap();
            fs::create_dir(top.join("other")).unwrap();
            symlink("../other", top.join("project/out")).unwrap();
            symlink("../other/new", top.join("project/dangling")).unwrap();
            symlink("project", top.join("alias")).unwrap();
            Self {
                top,
                _folder: folder,
            }
        }

        /// Whether a scene in `folder` may write to what it calls `name`.
        fn allows(&self, folder: &str, name: impl AsRef<Path>) -> bool {
            let folder = self.top.join(folder);
            confine(&folder.join(name), &folder.join("scene.ron")).is_ok()
        }
    }

    #[test]
    fn a_scene_may_write_in_and_below_its_folder_and_nowhere_else() {
        let tree = Tree::new();
        for folder in ["project", "alias"] {
            for name in ["a", "./a", "sub/a", "sub/../a", "../project/a"] {
                assert!(tree.allows(folder, name), "{name}");
            }
            for name in [
                "../a",
                "../project2",
                "out/a",
                "out/../project/a",
                "dangling",
            ] {
                assert!(!tree.allows(folder, name), "{name}");
            }
            assert!(tree.allows(folder, tree.top.join("project/a")));
            assert!(!tree.allows(folder, tree.top.join("other/a")));
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        /// The operating system itself says where the file went.
        #[test]
        fn a_write_that_is_allowed_lands_inside_the_folder(
            components in prop::collection::vec(
                select(&["..", ".", "sub", "out", "dangling", "project", "alias", "other", "a"]),
                1..5,
            ),
        ) {
            let tree = Tree::new();
            let name = components.join("/");
            let project = tree.top.join("project");
            let path = project.join(&name);
            if tree.allows("project", &name) && fs::write(&path, "").is_ok() {
                prop_assert!(path.canonicalize().unwrap().starts_with(&project));
            }
        }
    }
}
