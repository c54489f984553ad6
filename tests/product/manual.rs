//! The transcripts in the README and the manual are what the command prints.

use crate::cli::owltime;

#[test]
fn transcripts_are_true() {
    let mut count = 0;
    for page in [
        "README.md",
        "docs/commands.md",
        "docs/facts.md",
        "docs/fixing.md",
        "docs/lengths.md",
        "docs/tables.md",
    ] {
        let text = std::fs::read_to_string(page).unwrap();
        for block in text.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            for transcript in block.split("$ owltime ").skip(1) {
                let (args, printed) = transcript.split_once('\n').unwrap();
                assert_eq!(owltime(&args.split(' ').collect::<Vec<_>>(), "").out, printed, "{page}: {args}");
                count += 1;
            }
        }
    }
    assert!(count >= 4);
}

#[test]
fn the_readmes_first_command_finds_its_example_valid() {
    let readme = std::fs::read_to_string("README.md").unwrap();
    let args = readme.lines().find_map(|line| line.strip_prefix("cargo run -- ")).unwrap();
    assert!(owltime(&args.split(' ').collect::<Vec<_>>(), "").out.starts_with("valid: 0 errors, 0 warnings"));
}

#[test]
fn each_example_of_a_mapping_can_be_pasted() {
    let page = std::fs::read_to_string("docs/mapping.md").unwrap();
    let examples: Vec<_> =
        page.split("```turtle\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(examples.len() > 3);
    for example in &examples {
        let run =
            owltime(&["check", "-", "--allow", "nothing-to-check"], &format!("{}{example}", examples[0]));
        assert!(run.out.contains("valid: 0 errors, 0 warnings"), "{example}{}{}", run.out, run.err);
    }
}

#[test]
fn the_page_on_lengths_shows_its_files_and_their_answer() {
    let page = std::fs::read_to_string("docs/lengths.md").unwrap();
    let blocks = |kind| page.split(kind).skip(1).map(|rest: &str| rest.split("```").next().unwrap());
    let files = ["chronoland", "lives"]
        .map(|name| std::fs::read_to_string(format!("examples/data/{name}.ttl")).unwrap());
    let [chronoland, lives, rules] = blocks("```turtle\n").collect::<Vec<_>>()[..] else {
        panic!("not three examples")
    };
    assert!(files[0].ends_with(chronoland) && files[1].ends_with(lives));
    let answer = owltime(&["when", ":layer2", "examples/data/chronoland.ttl"], "").out;
    assert!(answer.starts_with(blocks("```text\n").next().unwrap()), "{answer}");
    assert!(
        owltime(&["check", "-"], &format!("{}{rules}", files[0]))
            .out
            .starts_with("valid: 0 errors, 0 warnings")
    );
}
