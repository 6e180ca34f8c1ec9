//! What goes in a memory: an image, or sources that are built first; and its symbols.

use super::{files, image, symbols};
use crate::error::{Error, Result};
use crate::host::cc65::{self, Job};
use crate::machine::debug::Symbols;
use crate::machine::{Contents, Slot};
use std::ops::Range;
use std::path::{Path, PathBuf};

/// The symbols go to the board. Notes say what was chosen for the user.
pub fn load(
    contents: Contents<PathBuf>,
    slot: &Slot,
    notes: &mut Vec<String>,
) -> Result<(Vec<u8>, Symbols)> {
    let Contents {
        mut image,
        mut sources,
        include,
        config,
        symbols,
    } = contents;
    sources.extend(image.take_if(|path| cc65::is_source(path)));
    let (bytes, mut found) = match &image {
        Some(path) => (image::read(path, slot, notes)?, Symbols::default()),
        None if sources.is_empty() => (vec![slot.fill; slot.addresses.len()], Symbols::default()),
        None => {
            let config = match &config {
                Some(path) => (path.as_path(), files::read_text(path)?),
                None => (
                    "the default linker configuration".as_ref(),
                    linker_config(&slot.addresses),
                ),
            };
            sources
                .iter()
                .try_for_each(|source| files::read(source, files::MEGABYTE).map(drop))?;
            let job = Job {
                sources: &sources,
                include: &include,
                config: (config.0, &config.1),
            };
            let built = cc65::build(&job, &mut files::depend_on)?;
            notes.extend(built.warnings);
            (
                image::parse_binary(&sources[0], &built.image, slot, notes)?,
                symbols::parse(config.0, &built.debug_file)?,
            )
        }
    };
    match (symbols, image.filter(|path| !files::is_built_in(path))) {
        (Some(path), _) => found = symbols::read(&path)?,
        // Nobody asked for these, so a fault in them does not stop the run.
        (None, Some(image)) => {
            let beside = symbols::ENDINGS.map(|ending| image.with_extension(ending));
            beside.iter().for_each(|path| files::depend_on(path));
            match beside
                .iter()
                .find(|path| path.is_file())
                .map(|path| symbols::read(path))
            {
                Some(Ok(symbols)) => found = symbols,
                Some(Err(error)) => notes.push(format!("{error}; it was left out")),
                None => {}
            }
        }
        (None, None) => {}
    }
    Ok((bytes, found))
}

/// For a board with 32 KB of RAM at `$0000`. It suits assembly and C.
pub fn linker_config(rom: &Range<u32>) -> String {
    let template = String::from_utf8_lossy(
        files::FIRMWARE
            .get_file("new/rom.cfg")
            .map_or(&[][..], |file| file.contents()),
    );
    template
        .replace("$C000", &format!("${:04X}", rom.start))
        .replace("$4000", &format!("${:04X}", rom.len()))
}

/// A built-in ROM has no symbols of its own, so it is built again from the sources that are inside the program.
pub fn symbols_of_built_in(image: &Path) -> Result<Symbols> {
    let name = image
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .replace(files::BUILT_IN, "");
    let scratch =
        tempfile::tempdir().and_then(|folder| files::FIRMWARE.extract(&folder).map(|()| folder));
    let scratch = scratch.map_err(|error| Error::io(image, "unpacked", &error))?;
    let [own, library] = [&name, "lib"].map(|folder| scratch.path().join(folder));

    let own_files = files::FIRMWARE
        .get_dir(&name)
        .into_iter()
        .flat_map(|folder| folder.files());
    let mut sources: Vec<_> = own_files
        .map(|file| scratch.path().join(file.path()))
        .filter(|path| cc65::is_source(path))
        .collect();
    sources.sort();
    let list = files::read_text(&scratch.path().join("roms.txt"))?;
    let modules = list
        .lines()
        .map(str::split_whitespace)
        .find_map(|mut words| (words.next()? == name).then_some(words));
    sources.extend(
        modules
            .into_iter()
            .flatten()
            .map(|module| library.join(format!("{module}.s"))),
    );

    let config = library.join("rom16k.cfg");
    let job = Job {
        sources: &sources,
        include: &[library, own],
        config: (image, &files::read_text(&config)?),
    };
    let built = cc65::build(&job, &mut |_| {})?;
    if built.image != *files::read(image, files::MEGABYTE)? {
        return Err(Error::in_file(
            image,
            "this cc65 builds it differently, so its symbols would be wrong",
        ));
    }
    let mut symbols = symbols::parse(&config, &built.debug_file)?;
    for file in &mut symbols.files {
        file.path = file
            .path
            .strip_prefix(&scratch)
            .unwrap_or(&file.path)
            .into();
    }
    Ok(symbols)
}
