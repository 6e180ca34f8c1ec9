//! Instructions as an assembler would write them.

/// The opcode matrix, a row to a line. A mnemonic is followed by its mode, as [`Instruction::decode`] reads it.
const MATRIX: &str = "\
    brk  ora( ???#  ???  tsbz oraz aslz rmbz php ora# asl ??? tsba oraa asla bbr/ \
    bplr ora) oraI  ???  trbz orax aslx rmbz clc oraY inc ??? trba oraX aslX bbr/ \
    jsra and( ???#  ???  bitz andz rolz rmbz plp and# rol ??? bita anda rola bbr/ \
    bmir and) andI  ???  bitx andx rolx rmbz sec andY dec ??? bitX andX rolX bbr/ \
    rti  eor( ???#  ???  ???z eorz lsrz rmbz pha eor# lsr ??? jmpa eora lsra bbr/ \
    bvcr eor) eorI  ???  ???x eorx lsrx rmbz cli eorY phy ??? ???a eorX lsrX bbr/ \
    rts  adc( ???#  ???  stzz adcz rorz rmbz pla adc# ror ??? jmpJ adca rora bbr/ \
    bvsr adc) adcI  ???  stzx adcx rorx rmbz sei adcY ply ??? jmpK adcX rorX bbr/ \
    brar sta( ???#  ???  styz staz stxz smbz dey bit# txa ??? stya staa stxa bbs/ \
    bccr sta) staI  ???  styx stax stxy smbz tya staY txs ??? stza staX stzX bbs/ \
    ldy# lda( ldx#  ???  ldyz ldaz ldxz smbz tay lda# tax ??? ldya ldaa ldxa bbs/ \
    bcsr lda) ldaI  ???  ldyx ldax ldxy smbz clv ldaY tsx ??? ldyX ldaX ldxY bbs/ \
    cpy# cmp( ???#  ???  cpyz cmpz decz smbz iny cmp# dex ??? cpya cmpa deca bbs/ \
    bner cmp) cmpI  ???  ???x cmpx decx smbz cld cmpY phx ??? ???a cmpX decX bbs/ \
    cpx# sbc( ???#  ???  cpxz sbcz incz smbz inx sbc# nop ??? cpxa sbca inca bbs/ \
    beqr sbc) sbcI  ???  ???x sbcx incx smbz sed sbcY plx ??? ???a sbcX incX bbs/";

pub(crate) struct Instruction {
    pub text: String,
    pub length: u16,
}

impl Instruction {
    /// `name` gives an address's label, if it has one.
    pub fn decode(
        pc: u16,
        [opcode, low, high]: [u8; 3],
        name: impl Fn(u16) -> Option<String>,
    ) -> Self {
        let (mnemonic, mode) = MATRIX
            .split_ascii_whitespace()
            .nth(opcode.into())
            .unwrap_or("???")
            .split_at(3);
        let absolute = |address: u16| name(address).unwrap_or_else(|| format!("${address:04X}"));
        let branch = |length: u16, offset: u8| {
            absolute(
                pc.wrapping_add(length)
                    .wrapping_add_signed((offset as i8).into()),
            )
        };
        let zp = || name(low.into()).unwrap_or_else(|| format!("${low:02X}"));
        let word = || absolute(u16::from_le_bytes([low, high]));
        let (length, operand) = match mode {
            "#" => (2, format!("#${low:02X}")),
            "z" => (2, zp()),
            "x" | "y" => (2, format!("{},{mode}", zp())),
            "(" => (2, format!("({},x)", zp())),
            ")" => (2, format!("({}),y", zp())),
            "I" => (2, format!("({})", zp())),
            "r" => (2, branch(2, low)),
            "a" => (3, word()),
            "X" | "Y" => (3, format!("{},{}", word(), mode.to_lowercase())),
            "J" => (3, format!("({})", word())),
            "K" => (3, format!("({},x)", word())),
            "/" => (3, format!("{},{}", zp(), branch(3, high))),
            _ => (1, String::new()),
        };
        let bit = if opcode & 7 == 7 {
            char::from(b'0' + (opcode >> 4 & 7))
        } else {
            ' '
        };
        Self {
            text: format!("{mnemonic}{bit} {operand}").trim_end().into(),
            length,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::host::cc65::{self, Job};

    #[test]
    fn ca65_assembles_all_210_instructions_back_to_their_bytes() {
        let Some(folder) = crate::testing::with_cc65() else {
            return;
        };
        let (mut source, mut bytes, mut count) = (String::new(), Vec::new(), 0);
        for opcode in 0..=255 {
            let Instruction { text, length } =
                Instruction::decode(0x8000 + bytes.len() as u16, [opcode, 0x12, 0x34], |_| None);
            if !text.starts_with('?') {
                (source, count) = (format!("{source}{text}\n"), count + 1);
                bytes.extend(&[opcode, 0x12, 0x34][..length.into()]);
            }
        }
        let sources = [folder.path().join("all.s")];
        std::fs::write(&sources[0], format!(".org $8000\n{source}")).unwrap();
        let config = "MEMORY { ROM: start = $8000, size = $1000, file = %O; } SEGMENTS { CODE: load = ROM; }";
        let built = cc65::build(
            &Job {
                sources: &sources,
                include: &[],
                config: ("a.cfg".as_ref(), config),
            },
            &mut |_| {},
        );
        assert_eq!((count, built.unwrap().image), (210, bytes));
    }
}
