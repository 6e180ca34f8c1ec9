//! Writes exported routines for ca65.

use super::routine::Routine;

pub const IMPORT_VALUES: &str = "        .import overlay_values\n";
/// The registers that carry a routine's inputs, in order.
const REGISTERS: [char; 3] = ['A', 'X', 'Y'];

pub fn import_routine(kind: &str) -> String {
    format!("        .import overlay_{kind}\n")
}

pub fn definition(routine: &Routine) -> String {
    let Routine { name, kind, .. } = routine;
    let inputs = if routine.takes_a_word {
        &["count's low byte", "its high byte"]
    } else {
        routine.parameters
    };

    let mut text = ";".to_owned();
    for (input, register) in inputs.iter().zip(REGISTERS) {
        text += &format!(" {register}: {input}.");
    }
    text += " Clobbers A, X and Y.\n";
    text += &format!("        .export {name}\n");
    text += &format!(".proc   {name}\n");
    for (offset, register) in REGISTERS[..inputs.len()].iter().enumerate() {
        let register = register.to_ascii_lowercase();
        text += &format!("        st{register}     overlay_values+{offset}\n");
    }
    text += "        lda     #<table\n";
    text += "        ldx     #>table\n";
    text += &format!("        jmp     overlay_{kind}\n");
    text += "table:\n";
    for row in routine.table_rows("$") {
        text += &format!("        .byte   {row}\n");
    }
    text += ".endproc\n";
    text
}
