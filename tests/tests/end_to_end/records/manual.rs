//! Follows docs/monthly.md: writes each file that it shows, runs each command, and compares what is printed.

use crate::command::Folder;

#[test]
fn the_page_on_two_months_is_true() {
    let (mut folder, mut commands) = (Folder::new(), 0);
    let pieces: Vec<&str> = include_str!("../../../../docs/monthly.md").split("```").collect();
    for pair in pieces.chunks_exact(2) {
        let (language, block) = pair[1].split_once('\n').unwrap();
        if language == "csv" {
            // The sentence before it ends with the file's name.
            folder = folder.with(pair[0].rsplit('`').nth(1).unwrap(), block);
            continue;
        }
        for step in block.split("$ plcs ").skip(1) {
            let (line, shown) = step.split_once('\n').unwrap();
            let run = folder.run(line).exits(i32::from(shown.contains("error[")));
            let printed = run.out + &run.err;
            assert!(
                shown.lines().flat_map(|it| it.split('…')).all(|it| printed.contains(it)),
                "{line}\n{printed}"
            );
            commands += 1;
        }
    }
    assert!(commands > 8);
}
