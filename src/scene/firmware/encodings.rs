//! Lets cc65 build sources that have a byte order mark, are in UTF-16, or end with Ctrl-Z.
//!
//! Its tools read none of those. If any source or included file is like that, all of them are copied to a scratch
//! folder as plain text, with their includes pointing at each other. The tools' output is then given the real names.

use crate::error::{Error, Result};
use crate::host::cc65::{self, Built, shorten};
use crate::scene::files::{self, MEGABYTE};
use std::ops::Range;
use std::path::{Path, PathBuf};
use tempfile::TempDir;

/// Includes beyond this many files are left for the tools to find.
const MOST_FILES: usize = 500;

/// What to give the tools in place of a job's own sources and include folders.
pub struct PlainCopies {
    sources: Vec<PathBuf>,
    include: Vec<PathBuf>,
    replicas: Vec<Replica>,
    /// The copies are deleted when this is dropped.
    _scratch: Option<TempDir>,
}

struct Replica {
    original: PathBuf,
    copy: PathBuf,
}

impl PlainCopies {
    /// Copies nothing if every file is plain already.
    pub fn make(sources: &[PathBuf], include: &[PathBuf]) -> Result<Self> {
        let mut copies = Self {
            sources: sources.into(),
            include: include.into(),
            replicas: Vec::new(),
            _scratch: None,
        };
        let texts = gather(sources, include);
        if let Some(unusual) = texts.iter().find(|text| text.was_converted) {
            copies
                .write(&texts)
                .map_err(|error| Error::io(&unusual.path, "converted to UTF-8", &error))?;
        }
        Ok(copies)
    }

    fn write(&mut self, texts: &[Text]) -> std::io::Result<()> {
        let scratch = tempfile::tempdir()?;
        let folder = std::path::absolute(&scratch)?;
        for (index, text) in texts.iter().enumerate() {
            // The ending tells C from assembly, and the rest keeps one name from being the start of another.
            let name = format!("{index}-copy.{}", files::ending(&text.path));
            self.replicas.push(Replica {
                original: text.path.clone(),
                copy: folder.join(name),
            });
        }
        for (text, replica) in texts.iter().zip(&self.replicas) {
            std::fs::write(&replica.copy, self.with_includes_redirected(text))?;
        }
        self.sources = self
            .sources
            .iter()
            .map(|source| self.copy_of(source))
            .collect();
        // An include whose name comes from a macro is still found, in its original form.
        for text in texts {
            if let Some(folder) = text.path.parent()
                && !self.include.iter().any(|known| known == folder)
            {
                self.include.push(folder.into());
            }
        }
        self._scratch = Some(scratch);
        Ok(())
    }

    fn with_includes_redirected(&self, text: &Text) -> Vec<u8> {
        let mut bytes = text.bytes.clone();
        for include in text.includes.iter().rev() {
            // The tools look for text only below their search folders, but take an absolute path for binary data.
            let target = match self.replica_of(&include.path) {
                _ if include.is_binary => include.path.as_path(),
                Some(replica) => Path::new(replica.copy.file_name().unwrap_or_default()),
                None => continue,
            };
            let quoted = format!("\"{}\"", as_written(target));
            bytes.splice(include.span.clone(), quoted.into_bytes());
        }
        bytes
    }

    pub fn sources(&self) -> &[PathBuf] {
        &self.sources
    }

    pub fn include(&self) -> &[PathBuf] {
        &self.include
    }

    fn replica_of(&self, path: &Path) -> Option<&Replica> {
        let path = absolute(path);
        self.replicas
            .iter()
            .find(|replica| replica.original == path)
    }

    /// A file that was not copied stands for itself.
    fn copy_of(&self, path: &Path) -> PathBuf {
        match self.replica_of(path) {
            Some(replica) => replica.copy.clone(),
            None => path.into(),
        }
    }

    /// The user's file that a path from the tools stands for.
    pub fn original<'a>(&'a self, path: &'a Path) -> &'a Path {
        let replica = self.replicas.iter().find(|replica| replica.copy == path);
        replica.map_or(path, |replica| &replica.original)
    }

    /// Makes the messages and the debug file speak of the user's own files.
    pub fn restore_names(&self, built: Result<Built>) -> Result<Built> {
        if self.replicas.is_empty() {
            return built;
        }
        let mut built =
            built.map_err(|error| Error::new(self.restored(&error.to_string(), shorten)))?;
        built.debug_file = self.restored(&built.debug_file, Path::to_owned);
        for warning in &mut built.warnings {
            *warning = self.restored(warning, shorten);
        }
        Ok(built)
    }

    /// `form` gives the form in which `text` has its paths.
    fn restored(&self, text: &str, form: fn(&Path) -> PathBuf) -> String {
        let mut text = text.to_owned();
        for replica in &self.replicas {
            let original = form(&replica.original).display().to_string();
            let copy = form(&replica.copy);
            text = text
                .replace(&copy.display().to_string(), &original)
                .replace(&as_written(&copy), &original);
        }
        text
    }
}

/// A source or an included file.
struct Text {
    path: PathBuf,
    /// Text in an 8-bit encoding keeps its bytes, since its strings go into the ROM as they are.
    bytes: Vec<u8>,
    was_converted: bool,
    includes: Vec<Include>,
}

/// A directive that names a file which exists.
struct Include {
    /// Where the name is, with its quotes or angle brackets.
    span: Range<usize>,
    path: PathBuf,
    /// Whether the file is data for `.incbin`, which must not be converted.
    is_binary: bool,
}

/// Reads the sources and all that they include. A file that cannot be read is left for the tools to report.
fn gather(sources: &[PathBuf], folders: &[PathBuf]) -> Vec<Text> {
    let mut waiting: Vec<_> = sources.iter().map(|source| absolute(source)).collect();
    let mut texts: Vec<Text> = Vec::new();
    while let Some(path) = waiting.pop()
        && texts.len() < MOST_FILES
    {
        if texts.iter().any(|text| text.path == path) || cc65::is_assembled(&files::head(&path)) {
            continue;
        }
        let Ok(original) = files::read(&path, MEGABYTE) else {
            continue;
        };
        let bytes = files::without_marks(&original);
        let includes = find_includes(&path, &bytes, folders);
        let included_text = includes.iter().filter(|include| !include.is_binary);
        waiting.extend(included_text.map(|include| include.path.clone()));
        texts.push(Text {
            path,
            was_converted: *bytes != *original,
            bytes: bytes.into_owned(),
            includes,
        });
    }
    texts
}

fn find_includes(file: &Path, bytes: &[u8], folders: &[PathBuf]) -> Vec<Include> {
    let mut includes = Vec::new();
    let mut line_start = 0;
    for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
        if let Some(mut include) = include_in(line, file, folders) {
            include.span = line_start + include.span.start..line_start + include.span.end;
            includes.push(include);
        }
        line_start += line.len();
    }
    includes
}

/// Recognises `.include "name"`, `.incbin "name"`, `#include "name"` and `#include <name>`, and searches for the file
/// as the tools do.
fn include_in(line: &[u8], file: &Path, folders: &[PathBuf]) -> Option<Include> {
    let open = line.iter().position(|byte| matches!(byte, b'"' | b'<'))?;
    let is_quoted = line[open] == b'"';
    let closing = if is_quoted { b'"' } else { b'>' };
    let name_length = line[open + 1..].iter().position(|&byte| byte == closing)?;
    let name = std::str::from_utf8(&line[open + 1..][..name_length]).ok()?;

    let directive = String::from_utf8_lossy(&line[..open])
        .to_lowercase()
        .replace([' ', '\t'], "");
    let is_binary = directive.ends_with(".incbin");
    let is_text = directive.ends_with(".include") || directive == "#include";
    if !(is_binary || is_text) || directive.contains(';') {
        return None;
    }

    let mut searched = Vec::new();
    if is_quoted {
        searched.extend(file.parent());
    }
    if is_text {
        searched.extend(folders.iter().map(PathBuf::as_path));
    }
    let mut candidates = searched.iter().map(|folder| folder.join(name));
    Some(Include {
        span: open..open + name_length + 2,
        path: absolute(&candidates.find(|path| path.is_file())?),
        is_binary,
    })
}

fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or(path.into())
}

/// A path as it is written in source code, where a backslash may start an escape.
fn as_written(path: &Path) -> String {
    path.to_string_lossy().replace('\\', "/")
}
