//! Writes exported routines for cc65.

use super::routine::Routine;

pub const DECLARE_VALUES: &str = "extern unsigned char overlay_values[3];\n";

pub fn declare_routine(kind: &str) -> String {
    format!("void __fastcall__ overlay_{kind}(const unsigned char *table);\n")
}

pub fn prototype(routine: &Routine) -> String {
    let name = &routine.name;
    if routine.parameters.is_empty() {
        return format!("void {name}(void)");
    }
    let c_type = if routine.takes_a_word {
        "unsigned"
    } else {
        "unsigned char"
    };
    let declare = |parameter| format!("{c_type} {parameter}");
    let parameters: Vec<String> = routine.parameters.iter().map(declare).collect();
    format!("void {name}({})", parameters.join(", "))
}

pub fn definition(routine: &Routine) -> String {
    let values = if routine.takes_a_word {
        &["count & 0xFF", "count >> 8"]
    } else {
        routine.parameters
    };

    let mut text = prototype(routine);
    text += "\n{\n";
    text += "    static const unsigned char table[] = {\n";
    for row in routine.table_rows("0x") {
        text += &format!("        {row},\n");
    }
    text += "    };\n";
    for (offset, value) in values.iter().enumerate() {
        text += &format!("    overlay_values[{offset}] = {value};\n");
    }
    text += &format!("    overlay_{}(table);\n", routine.kind);
    text += "}\n";
    text
}
