//! `overscan overlay`.

use super::{Outcome, new, output};
use crate::designer::preview::Preview;
use crate::designer::{Design, judge, project, sheet, source};
use crate::error::{Error, Result, unknown};
use crate::host::export;
use crate::scene::document::Document;
use crate::scene::rig::View;
use crate::scene::{fonts, footage};
use crate::ui;
use crate::workbench::project::Language;
use std::path::PathBuf;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Export {
    Stream,
    Asm,
    C,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// A design. With nothing else to do, it opens in the window, where one that does not exist yet is started
    file: PathBuf,
    /// Print one page's command bytes, or every page as source
    #[arg(long, value_enum, ignore_case = true, group = "text")]
    export: Option<Export>,
    /// List the characters that are cropped or faint; exit with status 1 if there are any
    #[arg(long, group = "text")]
    judge: bool,
    /// Write a picture of one page
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,
    /// Where in the chain that is taken [default: viewfinder, or tv for a double-speed chip]
    #[arg(long, value_enum, ignore_case = true)]
    view: Option<View>,
    /// Write a contact sheet of every page in every view
    #[arg(long, value_name = "FILE")]
    sheet: Option<PathBuf>,
    /// Write its font as a picture
    #[arg(long, value_name = "FILE")]
    font_png: Option<PathBuf>,
    /// Start a firmware project that shows it
    #[arg(long, value_name = "DIR")]
    project: Option<PathBuf>,
    /// That project's language
    #[arg(long, value_enum, default_value_t, ignore_case = true, alias = "lang")]
    language: Language,
    /// A page, by name [default: the first]
    #[arg(long, value_name = "NAME")]
    page: Option<String>,
    /// What it is seen over: a picture, a video, or sunset, harbour, bars, test-card or zone-plate
    #[arg(long, value_name = "FILE")]
    picture: Option<PathBuf>,
    /// How much of the picture's width and height the tube loses
    #[arg(long, value_name = "PERCENT", default_value_t = judge::USUAL_OVERSCAN, value_parser = clap::value_parser!(u8).range(..=20))]
    overscan: u8,
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let Arguments {
        file,
        export,
        png,
        sheet,
        font_png,
        project,
        ..
    } = arguments;
    if export.is_none()
        && !arguments.judge
        && [png, sheet, font_png, project]
            .iter()
            .all(|path| path.is_none())
    {
        let desk = ui::Desk::open(file, arguments.picture.as_deref())?;
        return ui::open(
            desk.origin().open()?,
            Vec::new(),
            &ui::Options::default(),
            Some(desk),
        )
        .map(|()| Outcome::Success);
    }
    let design = Design::parse(&Document::read(file)?)?;
    let names = design.pages.iter().map(|page| page.name.as_str());
    let page = design.pages.iter().find(|page| {
        arguments
            .page
            .as_ref()
            .is_none_or(|name| *name == page.name)
    });
    let page = page.ok_or_else(|| {
        Error::in_file(
            file,
            unknown("page", arguments.page.as_deref().unwrap_or(""), names),
        )
    })?;
    let footage = arguments
        .picture
        .as_deref()
        .map(footage::open)
        .transpose()?;
    let view = arguments.view.unwrap_or(design.usual_view());
    let mut preview = Preview::new(&design, &[view], footage.clone())?;
    if let Some(path) = png {
        preview.show(&design, page);
        export::write_png(path, &preview.picture(view))?;
    }
    sheet
        .as_ref()
        .map(|path| export::write_png(path, &sheet::contact_sheet(&design, footage)?))
        .transpose()?;
    font_png
        .as_ref()
        .map(|path| export::write(path, &fonts::encode(&design.font)?))
        .transpose()?;
    let source = |language| source::write(&design, &preview.chip().options().assumed, language);
    match export {
        Some(Export::Stream) => output::result(preview.stream(&design, page).text().trim_end()),
        Some(Export::Asm) => output::result(source(Language::Asm).trim_end()),
        Some(Export::C) => output::result(source(Language::C).trim_end()),
        None => {}
    }
    if let Some(folder) = project {
        project::project(&design, arguments.language)?.write(folder)?;
        new::announce(folder)?;
    }
    Ok(if arguments.judge {
        report(&design, &mut preview, arguments)
    } else {
        Outcome::Success
    })
}

fn report(design: &Design, preview: &mut Preview, arguments: &Arguments) -> Outcome {
    let mut outcome = Outcome::Success;
    for page in design.pages.iter().filter(|page| {
        arguments
            .page
            .as_ref()
            .is_none_or(|name| *name == page.name)
    }) {
        preview.show(design, page);
        output::result(format_args!(
            "{}: {}",
            page.name,
            preview.cost(&preview.stream(design, page))
        ));
        for (_, sentence) in judge::describe(
            design,
            page,
            &judge::judge(design, page, preview, arguments.overscan),
        ) {
            output::result(format_args!("    {sentence}"));
            outcome = Outcome::Failure;
        }
    }
    outcome
}
