//! Instructions as an assembler would write them.

use Mode::*;

/// An addressing mode.
#[derive(Clone, Copy)]
enum Mode {
    Implied,
    Immediate,
    Zp,
    ZpX,
    ZpY,
    /// `(zp)`
    Ind,
    /// `(zp,X)`
    IndX,
    /// `(zp),Y`
    IndY,
    Relative,
    Abs,
    AbsX,
    AbsY,
    /// `(abs)`
    AbsInd,
    /// `(abs,X)`
    AbsIndX,
    /// A zero-page address and then a branch, for `BBR` and `BBS`.
    ZpRelative,
}

impl Mode {
    /// The length in bytes of an instruction that uses this mode.
    fn length(self) -> u16 {
        match self {
            Implied => 1,
            Immediate | Zp | ZpX | ZpY | Ind | IndX | IndY | Relative => 2,
            Abs | AbsX | AbsY | AbsInd | AbsIndX | ZpRelative => 3,
        }
    }
}

/// Each opcode's mnemonic and addressing mode. An unassigned opcode is `???`.
#[rustfmt::skip]
const OPCODES: [(&str, Mode); 256] = [
    /* 00 */ ("brk", Implied),    ("ora", IndX),       ("???", Immediate),  ("???", Implied),
    /* 04 */ ("tsb", Zp),         ("ora", Zp),         ("asl", Zp),         ("rmb", Zp),
    /* 08 */ ("php", Implied),    ("ora", Immediate),  ("asl", Implied),    ("???", Implied),
    /* 0C */ ("tsb", Abs),        ("ora", Abs),        ("asl", Abs),        ("bbr", ZpRelative),
    /* 10 */ ("bpl", Relative),   ("ora", IndY),       ("ora", Ind),        ("???", Implied),
    /* 14 */ ("trb", Zp),         ("ora", ZpX),        ("asl", ZpX),        ("rmb", Zp),
    /* 18 */ ("clc", Implied),    ("ora", AbsY),       ("inc", Implied),    ("???", Implied),
    /* 1C */ ("trb", Abs),        ("ora", AbsX),       ("asl", AbsX),       ("bbr", ZpRelative),
    /* 20 */ ("jsr", Abs),        ("and", IndX),       ("???", Immediate),  ("???", Implied),
    /* 24 */ ("bit", Zp),         ("and", Zp),         ("rol", Zp),         ("rmb", Zp),
    /* 28 */ ("plp", Implied),    ("and", Immediate),  ("rol", Implied),    ("???", Implied),
    /* 2C */ ("bit", Abs),        ("and", Abs),        ("rol", Abs),        ("bbr", ZpRelative),
    /* 30 */ ("bmi", Relative),   ("and", IndY),       ("and", Ind),        ("???", Implied),
    /* 34 */ ("bit", ZpX),        ("and", ZpX),        ("rol", ZpX),        ("rmb", Zp),
    /* 38 */ ("sec", Implied),    ("and", AbsY),       ("dec", Implied),    ("???", Implied),
    /* 3C */ ("bit", AbsX),       ("and", AbsX),       ("rol", AbsX),       ("bbr", ZpRelative),
    /* 40 */ ("rti", Implied),    ("eor", IndX),       ("???", Immediate),  ("???", Implied),
    /* 44 */ ("???", Zp),         ("eor", Zp),         ("lsr", Zp),         ("rmb", Zp),
    /* 48 */ ("pha", Implied),    ("eor", Immediate),  ("lsr", Implied),    ("???", Implied),
    /* 4C */ ("jmp", Abs),        ("eor", Abs),        ("lsr", Abs),        ("bbr", ZpRelative),
    /* 50 */ ("bvc", Relative),   ("eor", IndY),       ("eor", Ind),        ("???", Implied),
    /* 54 */ ("???", ZpX),        ("eor", ZpX),        ("lsr", ZpX),        ("rmb", Zp),
    /* 58 */ ("cli", Implied),    ("eor", AbsY),       ("phy", Implied),    ("???", Implied),
    /* 5C */ ("???", Abs),        ("eor", AbsX),       ("lsr", AbsX),       ("bbr", ZpRelative),
    /* 60 */ ("rts", Implied),    ("adc", IndX),       ("???", Immediate),  ("???", Implied),
    /* 64 */ ("stz", Zp),         ("adc", Zp),         ("ror", Zp),         ("rmb", Zp),
    /* 68 */ ("pla", Implied),    ("adc", Immediate),  ("ror", Implied),    ("???", Implied),
    /* 6C */ ("jmp", AbsInd),     ("adc", Abs),        ("ror", Abs),        ("bbr", ZpRelative),
    /* 70 */ ("bvs", Relative),   ("adc", IndY),       ("adc", Ind),        ("???", Implied),
    /* 74 */ ("stz", ZpX),        ("adc", ZpX),        ("ror", ZpX),        ("rmb", Zp),
    /* 78 */ ("sei", Implied),    ("adc", AbsY),       ("ply", Implied),    ("???", Implied),
    /* 7C */ ("jmp", AbsIndX),    ("adc", AbsX),       ("ror", AbsX),       ("bbr", ZpRelative),
    /* 80 */ ("bra", Relative),   ("sta", IndX),       ("???", Immediate),  ("???", Implied),
    /* 84 */ ("sty", Zp),         ("sta", Zp),         ("stx", Zp),         ("smb", Zp),
    /* 88 */ ("dey", Implied),    ("bit", Immediate),  ("txa", Implied),    ("???", Implied),
    /* 8C */ ("sty", Abs),        ("sta", Abs),        ("stx", Abs),        ("bbs", ZpRelative),
    /* 90 */ ("bcc", Relative),   ("sta", IndY),       ("sta", Ind),        ("???", Implied),
    /* 94 */ ("sty", ZpX),        ("sta", ZpX),        ("stx", ZpY),        ("smb", Zp),
    /* 98 */ ("tya", Implied),    ("sta", AbsY),       ("txs", Implied),    ("???", Implied),
    /* 9C */ ("stz", Abs),        ("sta", AbsX),       ("stz", AbsX),       ("bbs", ZpRelative),
    /* A0 */ ("ldy", Immediate),  ("lda", IndX),       ("ldx", Immediate),  ("???", Implied),
    /* A4 */ ("ldy", Zp),         ("lda", Zp),         ("ldx", Zp),         ("smb", Zp),
    /* A8 */ ("tay", Implied),    ("lda", Immediate),  ("tax", Implied),    ("???", Implied),
    /* AC */ ("ldy", Abs),        ("lda", Abs),        ("ldx", Abs),        ("bbs", ZpRelative),
    /* B0 */ ("bcs", Relative),   ("lda", IndY),       ("lda", Ind),        ("???", Implied),
    /* B4 */ ("ldy", ZpX),        ("lda", ZpX),        ("ldx", ZpY),        ("smb", Zp),
    /* B8 */ ("clv", Implied),    ("lda", AbsY),       ("tsx", Implied),    ("???", Implied),
    /* BC */ ("ldy", AbsX),       ("lda", AbsX),       ("ldx", AbsY),       ("bbs", ZpRelative),
    /* C0 */ ("cpy", Immediate),  ("cmp", IndX),       ("???", Immediate),  ("???", Implied),
    /* C4 */ ("cpy", Zp),         ("cmp", Zp),         ("dec", Zp),         ("smb", Zp),
    /* C8 */ ("iny", Implied),    ("cmp", Immediate),  ("dex", Implied),    ("???", Implied),
    /* CC */ ("cpy", Abs),        ("cmp", Abs),        ("dec", Abs),        ("bbs", ZpRelative),
    /* D0 */ ("bne", Relative),   ("cmp", IndY),       ("cmp", Ind),        ("???", Implied),
    /* D4 */ ("???", ZpX),        ("cmp", ZpX),        ("dec", ZpX),        ("smb", Zp),
    /* D8 */ ("cld", Implied),    ("cmp", AbsY),       ("phx", Implied),    ("???", Implied),
    /* DC */ ("???", Abs),        ("cmp", AbsX),       ("dec", AbsX),       ("bbs", ZpRelative),
    /* E0 */ ("cpx", Immediate),  ("sbc", IndX),       ("???", Immediate),  ("???", Implied),
    /* E4 */ ("cpx", Zp),         ("sbc", Zp),         ("inc", Zp),         ("smb", Zp),
    /* E8 */ ("inx", Implied),    ("sbc", Immediate),  ("nop", Implied),    ("???", Implied),
    /* EC */ ("cpx", Abs),        ("sbc", Abs),        ("inc", Abs),        ("bbs", ZpRelative),
    /* F0 */ ("beq", Relative),   ("sbc", IndY),       ("sbc", Ind),        ("???", Implied),
    /* F4 */ ("???", ZpX),        ("sbc", ZpX),        ("inc", ZpX),        ("smb", Zp),
    /* F8 */ ("sed", Implied),    ("sbc", AbsY),       ("plx", Implied),    ("???", Implied),
    /* FC */ ("???", Abs),        ("sbc", AbsX),       ("inc", AbsX),       ("bbs", ZpRelative),
];

/// One disassembled instruction.
pub(crate) struct Instruction {
    pub text: String,
    /// In bytes.
    pub length: u16,
}

impl Instruction {
    /// Decodes the instruction that starts `bytes`, which lie at `pc`. `label` gives an address's label, if it has one.
    pub fn decode(pc: u16, bytes: [u8; 3], label: impl Fn(u16) -> Option<String>) -> Self {
        let opcode = bytes[0];
        let (mnemonic, mode) = OPCODES[usize::from(opcode)];
        let mut text = mnemonic.to_string();
        // `RMB`, `SMB`, `BBR` and `BBS` fill columns 7 and F, and end in a bit number.
        if opcode & 7 == 7 {
            text += &((opcode >> 4) & 7).to_string();
        }
        if let Some(operand) = operand(mode, pc, bytes, label) {
            text = format!("{text:4} {operand}");
        }
        Self {
            text,
            length: mode.length(),
        }
    }
}

fn operand(
    mode: Mode,
    pc: u16,
    bytes: [u8; 3],
    label: impl Fn(u16) -> Option<String>,
) -> Option<String> {
    let [_, low, high] = bytes;
    let name = |address: u16| label(address).unwrap_or_else(|| format!("${address:04X}"));
    let zp = || label(low.into()).unwrap_or_else(|| format!("${low:02X}"));
    let abs = || name(u16::from_le_bytes([low, high]));
    let next_pc = pc.wrapping_add(mode.length());
    let target = |offset: u8| name(next_pc.wrapping_add_signed(offset.cast_signed().into()));
    let text = match mode {
        Implied => return None,
        Immediate => format!("#${low:02X}"),
        Zp => zp(),
        ZpX => format!("{},x", zp()),
        ZpY => format!("{},y", zp()),
        Ind => format!("({})", zp()),
        IndX => format!("({},x)", zp()),
        IndY => format!("({}),y", zp()),
        Relative => target(low),
        Abs => abs(),
        AbsX => format!("{},x", abs()),
        AbsY => format!("{},y", abs()),
        AbsInd => format!("({})", abs()),
        AbsIndX => format!("({},x)", abs()),
        ZpRelative => format!("{},{}", zp(), target(high)),
    };
    Some(text)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::process::Command;

    #[test]
    fn ca65_assembles_all_210_instructions_back_to_their_bytes() {
        let Some(folder) = crate::testing::with_cc65() else {
            return;
        };
        let mut lines = Vec::new();
        let mut image = Vec::new();
        for opcode in 0..=255 {
            let pc = 0x8000 + image.len() as u16;
            let bytes = [opcode, 0x12, 0x34];
            let instruction = Instruction::decode(pc, bytes, |_| None);
            if !instruction.text.starts_with('?') {
                lines.push(instruction.text);
                image.extend_from_slice(&bytes[..instruction.length.into()]);
            }
        }
        assert_eq!(lines.len(), 210);

        let source = format!(".setcpu \"65C02\"\n.org $8000\n{}\n", lines.join("\n"));
        std::fs::write(folder.path().join("all.s"), source).unwrap();
        let status = Command::new("cl65")
            .args(["--target", "none", "-o", "all.bin", "all.s"])
            .current_dir(folder.path())
            .status()
            .unwrap();
        assert!(status.success());
        assert_eq!(std::fs::read(folder.path().join("all.bin")).unwrap(), image);
    }
}
