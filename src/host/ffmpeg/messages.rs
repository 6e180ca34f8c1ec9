//! Finds the cause of a failure among ffmpeg's messages.
//!
//! The part of ffmpeg that meets a fault reports it first. Each layer above then says that it has given up, and recent
//! versions have many layers. So the last message is seldom the one that helps.

use std::path::Path;

/// Messages that start with one of these only repeat that something else has failed.
const AFTERMATH: [&str; 14] = [
    "Cannot determine format of input",
    "Conversion failed",
    "Could not open encoder before EOF",
    "Error initializing output stream",
    "Error marking filters as finished",
    "Error opening input file",
    "Error opening output file ",
    "Error opening output files",
    "Error sending frames to consumers",
    "Error while opening encoder",
    "Last message repeated",
    "Nothing was written into output file",
    "Task finished with error code",
    "Terminating thread with return code",
];

/// The cause in a few words. `subject` is the user's file, whose name the error already has.
pub fn cause(log: &str, subject: &Path) -> String {
    let own_name = format!("file:{}: ", subject.display());
    let messages: Vec<String> = log
        .lines()
        .map(|line| without_tags(line).replace(&own_name, ""))
        .filter(|message| !message.is_empty())
        .collect();
    let causes: Vec<&String> = messages
        .iter()
        .filter(|message| !is_aftermath(message))
        .collect();
    match causes[..] {
        // The first may be a blemish that ffmpeg got over, and the last may be vague, so both are given.
        [first, .., last] if first != last => format!("{first}; {last}"),
        [first, ..] => first.clone(),
        [] => match messages.first() {
            Some(message) => message.clone(),
            None => "it gave no reason".into(),
        },
    }
}

fn is_aftermath(message: &str) -> bool {
    AFTERMATH.iter().any(|start| message.starts_with(start))
}

/// Takes off the tags, such as `[libx264 @ 0x55f920a94fc0]`, that say which part of ffmpeg is speaking.
fn without_tags(line: &str) -> &str {
    let mut message = line.trim();
    while message.starts_with('[')
        && let Some((_tag, rest)) = message.split_once(']')
    {
        message = rest.trim_start();
    }
    message.trim_end_matches('.')
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cause_of(lines: &[&str]) -> String {
        cause(&lines.join("\n"), Path::new("cut.mp4"))
    }

    #[test]
    fn a_file_that_was_cut_short_has_its_cause_in_ffmpeg_5_and_9() {
        let from_5 = cause_of(&[
            "[mov,mp4,m4a,3gp,3g2,mj2 @ 0x55a5ebe38740] moov atom not found",
            "file:cut.mp4: Invalid data found when processing input",
        ]);
        let from_9 = cause_of(&[
            "[in#0 @ 0x55859a225740] moov atom not found",
            "[in#0 @ 0x55859a2253c0] Error opening input: Invalid data found when processing input",
            "Error opening input file file:cut.mp4.",
            "Error opening input files: Invalid data found when processing input",
        ]);
        assert_eq!(
            from_5,
            "moov atom not found; Invalid data found when processing input"
        );
        assert_eq!(
            from_9,
            "moov atom not found; Error opening input: Invalid data found when processing input"
        );
    }

    #[test]
    fn a_full_disk_is_found_behind_the_messages_that_follow_it() {
        let cause = cause_of(&[
            "[out#0/mp4 @ 0x56509e74f340] Could not write header (incorrect codec parameters ?): No space left on device",
            "[vf#0:0 @ 0x56509e74ab80] Error sending frames to consumers: No space left on device",
            "[vf#0:0 @ 0x56509e74ab80] Task finished with error code: -28 (No space left on device)",
            "[vf#0:0 @ 0x56509e74ab80] Terminating thread with return code -28 (No space left on device)",
            "[out#0/mp4 @ 0x56509e74f340] Nothing was written into output file, because at least one of its streams received no packets.",
        ]);
        assert_eq!(
            cause,
            "Could not write header (incorrect codec parameters ?): No space left on device"
        );
    }

    #[test]
    fn a_vague_message_is_better_than_none() {
        assert_eq!(cause_of(&["Conversion failed!"]), "Conversion failed!");
        assert_eq!(cause_of(&[]), "it gave no reason");
    }
}
