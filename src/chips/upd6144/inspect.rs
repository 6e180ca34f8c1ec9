//! The chip's state in words.

use super::Upd6144;
use crate::chips::inspection::{Inspection, on_or_off};

impl Upd6144 {
    pub fn inspect(&self, out: &mut Inspection) {
        self.inspect_display(out);
        self.inspect_writing(out);
        for (line, text) in self.text().iter().enumerate() {
            let size = self.page.describe_size(&self.options, line);
            out.add(format!("Line {line}"), format!("|{text}| {size}"));
        }
    }

    /// Adds the registers that decide how the page is shown.
    fn inspect_display(&self, out: &mut Inspection) {
        let page = &self.page;
        let options = &self.options;

        let display = on_or_off(page.display_on);
        let smoothing = on_or_off(page.smoothing);
        let d_sync = on_or_off(self.d_sync);
        out.add(
            "Display",
            format!("{display}, smoothing {smoothing}, D_SYNC {d_sync}"),
        );
        out.add("Test mode", on_or_off(page.test_mode));

        let oscillator = on_or_off(page.oscillator_runs);
        let hz = options.oscillator.hz();
        out.add("Oscillator", format!("{oscillator}, {hz} Hz"));
        out.add("Position", format!("H {}, V {}", page.h, page.v));

        let background = page.background(options);
        let colour = options.colour_name(page.background_colour);
        out.add("Background", format!("{background:?}, {colour}"));

        let lit_fields = page.lit_fields(options);
        out.add("Blink", format!("lit for {lit_fields} fields in 64"));
    }

    /// Adds the registers that decide what the next command does.
    fn inspect_writing(&self, out: &mut Inspection) {
        let line = self.address.line;
        let column = self.address.column;
        out.add("Address", format!("line {line}, column {column}"));

        let colour = self.options.colour_name(self.attribute.colour);
        let blink = on_or_off(self.attribute.blink);
        out.add("Attribute", format!("{colour}, blink {blink}"));

        let bank = u8::from(self.bank_1);
        out.register("Shift register", self.shift, format!("bank {bank}"));
    }
}
