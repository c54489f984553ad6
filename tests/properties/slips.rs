//! True stories with slips as people make them. A safe repair changes only what a slip has changed.

use fastrand::Rng;

use crate::blame::written;
use crate::document::{Document, Triple, triple};
use crate::seeds;

const RELATIONS: [&str; 6] = ["Meets", "MetBy", "Before", "After", "During", "Contains"];

struct Record {
    name: String,
    years: [i32; 2],
}

/// Reigns that follow each other, and events within them.
struct Story {
    /// Neighbours in time stand side by side.
    records: Vec<Record>,
    links: Vec<(usize, &'static str, usize)>,
}

impl Story {
    fn new(rng: &mut Rng) -> Self {
        let mut story = Self { records: Vec::new(), links: Vec::new() };
        let (reigns, mut year) = (rng.usize(3..=5), rng.i32(1100..1800));
        for reign in 0..reigns {
            let end = year + rng.i32(8..40);
            story.records.push(Record { name: format!(":reign{reign}"), years: [year, end] });
            year = end;
        }
        for reign in 0..reigns {
            for later in reign + 1..reigns {
                let relations = if later == reign + 1 { ["Meets", "MetBy"] } else { ["Before", "After"] };
                story.link(reign, relations, later, rng);
            }
            let [first, last] = story.records[reign].years;
            for _ in 0..rng.usize(..3) {
                let (event, start) = (story.records.len(), rng.i32(first + 1..last - 3));
                let years = [start, start + rng.i32(1..3)];
                story.records.push(Record { name: format!(":event{event}"), years });
                story.link(event, ["During", "Contains"], reign, rng);
            }
        }
        story
    }

    /// States the relation, its converse, both or neither.
    fn link(&mut self, x: usize, [relation, converse]: [&'static str; 2], y: usize, rng: &mut Rng) {
        self.links.extend((rng.u8(..4) > 0).then_some((x, relation, y)));
        self.links.extend(rng.bool().then_some((y, converse, x)));
    }

    fn slip(&mut self, rng: &mut Rng) {
        let (at, side) = (rng.usize(..self.records.len() - 1), rng.usize(..2));
        let shift = [-100, -30, -10, 10, 30, 100][rng.usize(..6)];
        let move_years = |records: &mut [Record], is_wrong: &dyn Fn(i32) -> bool| {
            let years = records.iter_mut().flat_map(|record| &mut record.years);
            years.filter(|year| is_wrong(**year)).for_each(|year| *year += shift);
        };
        let copied = self.records[at].years[side];
        match rng.u8(..6) {
            0 => move_years(&mut self.records, &|year| year == copied),
            1 => move_years(&mut self.records[at..=at], &|_| true),
            2 => self.records[at..at + 2].iter_mut().for_each(|record| record.years[side] += shift),
            3 => self.records[at].years[side] += shift,
            _ => {
                if let Some(link) = rng.choice(&mut self.links) {
                    link.1 = RELATIONS[rng.usize(..RELATIONS.len())];
                }
            }
        }
    }

    fn document(&self) -> Document {
        let date = |record: &Record, property, year| triple(&record.name, property, &format!("\"{year}\""));
        let dates = self.records.iter().flat_map(|record| {
            [date(record, "owt:start", record.years[0]), date(record, "owt:end", record.years[1])]
        });
        let links = self.links.iter().map(|&(x, relation, y)| {
            triple(&self.records[x].name, &format!("time:interval{relation}"), &self.records[y].name)
        });
        Document(dates.chain(links).collect())
    }
}

fn removed_safely(document: &Document) -> Vec<Triple> {
    let report = document.check();
    let repairs = report.findings().iter().filter_map(|finding| finding.repair.as_ref());
    repairs.filter(|repair| repair.safe).flat_map(|repair| written(&repair.remove)).collect()
}

#[test]
fn a_safe_repair_never_changes_a_right_line() {
    let (mut mended, mut harmed) = (0, Vec::new());
    for seed in seeds(600) {
        let rng = &mut Rng::with_seed(seed);
        let mut story = Story::new(rng);
        let truth = story.document();
        assert!(truth.check().findings().is_empty(), "seed {seed}: {truth} is not true");
        for _ in 0..rng.u8(1..=2) {
            story.slip(rng);
        }
        let told = story.document();
        let removed = removed_safely(&told);
        mended += usize::from(!removed.is_empty());
        if let Some(right) = removed.iter().find(|line| truth.0.contains(line)) {
            let wrong = told.without(&truth.0);
            harmed.push(format!("# seed {seed}: changes {right:?}, for {wrong}\n{}", told.turtle()));
        }
    }
    assert!(harmed.is_empty(), "\n{}", harmed.join("\n"));
    assert!(mended >= seeds(600).count() / 100, "only {mended} stories have a safe repair");
}
