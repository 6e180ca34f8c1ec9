//! Symbol files: ld65's debug files, and VICE's label files.

use super::files::{self, MEGABYTE};
use crate::error::{Error, Result};
use crate::host::cc65::shorten;
use crate::machine::debug::{Place, SourceFile, Symbols};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

/// What a file of them ends in.
pub const ENDINGS: [&str; 4] = ["dbg", "lbl", "labels", "vs"];
/// No more bytes than this are given lines, however the spans overlap.
const MOST_BYTES: usize = 1 << 20;

pub fn read(path: &Path) -> Result<Symbols> {
    let bytes = files::read(path, 32 * MEGABYTE)?;
    parse(path, &files::decode_lossy(&bytes))
}

pub fn parse(path: &Path, text: &str) -> Result<Symbols> {
    if text.trim_start().starts_with("version") {
        debug_file(path, text)
    } else {
        label_file(path, text)
    }
}

/// Lines such as `al C:0801 .name`. The monitor's other commands are passed over.
fn label_file(path: &Path, text: &str) -> Result<Symbols> {
    let mut symbols = Symbols::default();
    for (line, text) in (1..).zip(text.lines()) {
        let words: Vec<_> = text.split_whitespace().collect();
        if !words
            .first()
            .is_some_and(|word| word.eq_ignore_ascii_case("al") || *word == "add_label")
        {
            continue;
        }
        let digits = |word: &str| {
            u32::from_str_radix(word.rsplit(':').next()?.trim_start_matches('$'), 16).ok()
        };
        let (Some(address), Some(name)) =
            (words.get(1).and_then(|word| digits(word)), words.get(2))
        else {
            return Err(Error::at(
                path,
                line,
                1,
                "a label is `al`, a hexadecimal address and a name",
            ));
        };
        let name = name.strip_prefix('.').unwrap_or(name);
        if let Ok(address) = address.try_into() {
            symbols.add_label(name, address, name.contains('@') || name.starts_with("__"));
        }
    }
    if symbols.values.is_empty() {
        return Err(Error::in_file(
            path,
            "this is neither an ld65 debug file nor a VICE label file",
        ));
    }
    Ok(symbols)
}

/// A line of a debug file: its kind, and then `name=value` between commas.
struct Record<'a> {
    line: usize,
    fields: Vec<(&'a str, &'a str)>,
}

impl<'a> Record<'a> {
    fn text(&self, name: &str) -> Option<&'a str> {
        self.fields
            .iter()
            .find(|field| field.0 == name)
            .map(|field| field.1.trim_matches('"'))
    }

    fn number(&self, name: &str) -> Option<usize> {
        let text = self.text(name)?;
        text.strip_prefix("0x")
            .map_or(text.parse::<u32>(), |digits| {
                u32::from_str_radix(digits, 16)
            })
            .ok()
            .map(|number| number as usize)
    }

    fn list(&self, name: &str) -> impl Iterator<Item = usize> + use<'a> {
        self.text(name)
            .unwrap_or_default()
            .split('+')
            .filter_map(|id| id.parse().ok())
    }
}

fn records(text: &str) -> HashMap<&str, Vec<Record<'_>>> {
    let mut kinds: HashMap<_, Vec<_>> = HashMap::new();
    for (line, text) in (1..).zip(text.lines()) {
        let Some((kind, rest)) = text.trim().split_once(char::is_whitespace) else {
            continue;
        };
        let mut is_quoted = false;
        let fields = rest.trim_start().split(|c| {
            is_quoted ^= c == '"';
            c == ',' && !is_quoted
        });
        kinds.entry(kind).or_default().push(Record {
            line,
            fields: fields.filter_map(|field| field.split_once('=')).collect(),
        });
    }
    kinds
}

fn debug_file(path: &Path, text: &str) -> Result<Symbols> {
    let kinds = records(text);
    let all = |kind| kinds.get(kind).into_iter().flatten();
    let by_id = |kind| {
        all(kind)
            .filter_map(|record| Some((record.number("id")?, record)))
            .collect::<HashMap<_, _>>()
    };
    if all("version")
        .next()
        .and_then(|version| version.number("major"))
        != Some(2)
    {
        return Err(Error::at(
            path,
            1,
            1,
            "only version 2 of ld65's debug file can be read",
        ));
    }
    let [files, modules, scopes, segments, spans] =
        ["file", "mod", "scope", "seg", "span"].map(by_id);
    let mut symbols = Symbols::default();

    // An import has no value. The module that exports it has a record of its own.
    for symbol in all("sym") {
        let (Some(name), Some(Ok(value))) =
            (symbol.text("name"), symbol.number("val").map(u16::try_from))
        else {
            continue;
        };
        let is_global = symbol
            .number("scope")
            .and_then(|id| scopes.get(&id))
            .is_some_and(|scope| scope.text("parent").is_none());
        match symbol.text("type") {
            Some("lab") => symbols.add_label(name, value, !is_global),
            // A small constant is seldom an address.
            _ if value >= 0x200 => symbols.add_label(name, value, true),
            _ => _ = symbols.values.entry(name.into()).or_insert(value),
        }
    }

    // Of a module in C, the assembly that it became is left out. So are libraries, and the insides of macros.
    let module = |line: &Record| files.get(&line.number("file")?)?.list("mod").next();
    let in_c: HashSet<_> = all("line")
        .filter(|line| line.number("type") == Some(1))
        .filter_map(module)
        .collect();
    let (mut pieces, mut indices) = (Vec::new(), HashMap::new());
    for line in all("line").filter(|line| line.text("span").is_some()) {
        let damaged = || {
            Error::at(
                path,
                line.line,
                1,
                "this refers to something that the file does not have",
            )
        };
        let (module, kind) = (
            module(line).ok_or_else(damaged)?,
            line.number("type").unwrap_or(0),
        );
        if kind != usize::from(in_c.contains(&module))
            || modules
                .get(&module)
                .is_some_and(|module| module.text("lib").is_some())
        {
            continue;
        }
        let name = line
            .number("file")
            .and_then(|id| files[&id].text("name"))
            .ok_or_else(damaged)?;
        let file = *indices.entry(name).or_insert_with(|| {
            symbols.files.push(read_source(path, name));
            symbols.files.len() - 1
        });
        let place = Place {
            file,
            line: line.number("line").ok_or_else(damaged)?,
            is_c: kind == 1,
        };
        for id in line.list("span") {
            let span = spans.get(&id).ok_or_else(damaged)?;
            let start = span
                .number("seg")
                .and_then(|id| segments.get(&id)?.number("start"))
                .zip(span.number("start"));
            let ((base, offset), size) = start.zip(span.number("size")).ok_or_else(damaged)?;
            pieces.push((
                (base + offset..base + offset + size).take_while(|&at| at <= 0xFFFF),
                size,
                place,
            ));
        }
    }
    // The smallest span has the last word.
    pieces.sort_by_key(|piece| std::cmp::Reverse(piece.1));
    let bytes = pieces
        .into_iter()
        .flat_map(|(addresses, _, place)| addresses.map(move |at| (at as u16, place)));
    symbols.places.extend(bytes.take(MOST_BYTES));
    Ok(symbols)
}

/// A name is from wherever the build was run, which is usually at or above the debug file.
fn read_source(debug_file: &Path, name: &str) -> SourceFile {
    let mut guesses = debug_file
        .ancestors()
        .skip(1)
        .map(|folder| folder.join(name.replace('\\', "/")));
    let path: PathBuf = guesses.find(|path| path.is_file()).unwrap_or(name.into());
    let bytes = path
        .is_file()
        .then(|| files::read(&path, MEGABYTE).ok())
        .flatten()
        .unwrap_or_default();
    let text = files::decode_lossy(&bytes);
    SourceFile {
        path: shorten(&path),
        lines: text
            .lines()
            .map(|line| line.replace('\t', "        "))
            .collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    const DEBUG_FILE: &str = "version\tmajor=2,minor=0\n\
        file\tid=0,name=\"a, b.s\",size=1,mtime=0x1,mod=0\n\
        line\tid=0,file=0,line=7,span=1\n\
        line\tid=1,file=0,line=2,type=2,count=1,span=0\n\
        mod\tid=0,name=\"a.o\",file=0\n\
        seg\tid=0,name=\"CODE\",start=0x00C000,size=0x0005\n\
        span\tid=0,seg=0,start=2,size=1\n\
        span\tid=1,seg=0,start=2,size=3\n\
        scope\tid=0,name=\"\",mod=0\n\
        sym\tid=0,name=\"putc\",addrsize=absolute,scope=0,def=7,type=imp\n\
        sym\tid=1,name=\"main\",addrsize=absolute,scope=0,def=1,val=0xC000,seg=0,type=lab\n";

    #[test]
    fn a_debug_file_gives_the_line_that_used_a_macro_and_skips_imports() {
        let symbols = parse("x.dbg".as_ref(), DEBUG_FILE).unwrap();
        let line = Some("a, b.s:7".to_string());
        assert_eq!(
            [0xC001, 0xC002, 0xC004, 0xC005].map(|at| symbols.source(at)),
            [None, line.clone(), line, None]
        );
        assert_eq!(
            (symbols.routine(0xC003).as_str(), symbols.values.len()),
            ("main+3", 1)
        );
    }

    #[test]
    fn vice_labels_may_have_odd_names_and_short_addresses() {
        let text =
            "al 00C000 .main\r\nal C:c003 .@loop\nal 10 .my-var\nbreak c000\nAL $e0 .osd::pen\n";
        let symbols = parse("x.lbl".as_ref(), text).unwrap();
        assert_eq!(
            ["@loop", "my-var", "osd::pen"].map(|name| symbols.value(name).unwrap()),
            [0xC003, 0x10, 0xE0]
        );
        assert_eq!(symbols.routine(0xC004), "main+4");
        assert!(
            parse("x.lbl".as_ref(), "al 1 .a\nal zz .b")
                .err()
                .unwrap()
                .to_string()
                .starts_with("x.lbl:2:1:")
        );
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(500))]
        #[test]
        fn a_damaged_debug_file_gives_an_error_or_places_in_its_own_files(at in 0..DEBUG_FILE.len(), damage in r#"[0-9x=,+"\n]{0,10}"#, cut in 0..4usize) {
            let text = [&DEBUG_FILE[..at], &damage, DEBUG_FILE.get(at + cut..).unwrap_or("")].concat();
            match parse("x.dbg".as_ref(), &text) {
                Ok(symbols) => prop_assert!(symbols.places.values().all(|place| place.file < symbols.files.len())),
                Err(error) => prop_assert!(error.to_string().starts_with("x.dbg")),
            }
        }
    }
}
