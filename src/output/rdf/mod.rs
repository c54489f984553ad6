//! The inferred graph, as RDF.

mod naming;
mod terms;
mod writer;

use std::io::Write;

use self::naming::Resource;
use self::terms::OutputTerms;
use self::writer::Writer;
use crate::base::collections::{Bits, Lists};
use crate::base::error::{Error, ErrorKind};
use crate::base::sorting::Sorting;
use crate::base::term::Term;
use crate::model::Says;
use crate::reason::inference::{Engine, Known, Pair, Request, entailed_relations};
use crate::reason::network::EndpointInstants;
use crate::store::Store;
use crate::store::ids::{Endpoint, Entity};
use crate::store::vocabulary::Class;
use crate::time::allen::Relation;
use crate::time::allen::layout::{B1, E1, Side};
use crate::time::value::{Bound, Clock, INFINITY};

/// What [`Reasoner::infer`](crate::Reasoner::infer) writes.
///
/// ```
/// use owltime::{Graph, Inference, Options, Relation};
///
/// let reasoner = Graph::from_path("examples/data/valid.ttl")?.reasoner(&Options::new())?;
/// let mut turtle = Vec::new();
/// reasoner.infer(&Inference::new().relations([Relation::Before]).direct(true), &mut turtle)?;
/// assert!(String::from_utf8_lossy(&turtle).contains(":launch time:before :landing ."));
/// # Ok::<(), owltime::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Inference {
    relations: Vec<Relation>,
    is_direct: bool,
    has_overlaps: bool,
    is_ntriples: bool,
    pub(crate) about: Option<Term>,
    limit: u64,
}

impl Default for Inference {
    fn default() -> Self {
        let relations = Relation::all().filter(|relation| !relation.is_union()).collect();
        Self {
            relations,
            is_direct: false,
            has_overlaps: false,
            is_ntriples: false,
            about: None,
            limit: 20_000_000,
        }
    }
}

impl Inference {
    /// Types, endpoints, and every relation that is no union, in Turtle.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes these relations, and no others.
    pub fn relations(self, relations: impl IntoIterator<Item = Relation>) -> Self {
        let wanted: Vec<_> = relations.into_iter().collect();
        Self { relations: Relation::all().filter(|relation| wanted.contains(relation)).collect(), ..self }
    }

    /// Writes a transitive relation only between nearest neighbours.
    pub fn direct(self, is_direct: bool) -> Self {
        Self { is_direct, ..self }
    }

    /// Adds the shared part of each two overlapping intervals, as an interval.
    pub fn overlaps(self, has_overlaps: bool) -> Self {
        Self { has_overlaps, ..self }
    }

    /// Writes only what is inferred of this entity.
    pub fn about(self, entity: Term) -> Self {
        Self { about: Some(entity), ..self }
    }

    /// Writes N-Triples, not Turtle.
    pub fn ntriples(self, is_ntriples: bool) -> Self {
        Self { is_ntriples, ..self }
    }

    /// Fails with [`ErrorKind::Limit`](crate::ErrorKind::Limit) past this many relations.
    /// The default is 20 million.
    pub fn limit(self, limit: u64) -> Self {
        Self { limit, ..self }
    }
}

impl Inference {
    /// Streams the inferred graph, and gives the number of relations in it. `about` is the
    /// entity of [`Self::about`].
    pub(crate) fn write(
        &self,
        store: &Store,
        engine: &Engine,
        about: Option<Entity>,
        out: &mut dyn Write,
    ) -> Result<u64, Error> {
        let mut writer = Writer::new(store, &engine.model, self, out);
        let relations = self.give(engine, about, &mut writer)?;
        writer.finish()?;
        Ok(relations)
    }

    /// The same, as terms.
    pub(crate) fn visit(
        &self,
        store: &Store,
        engine: &Engine,
        about: Option<Entity>,
        visit: &mut dyn FnMut([Term; 3]),
    ) -> Result<u64, Error> {
        self.give(engine, about, &mut OutputTerms::new(store, &engine.model, visit))
    }

    fn give(&self, engine: &Engine, about: Option<Entity>, out: &mut impl Output) -> Result<u64, Error> {
        let request = Request { relations: self.relations.clone(), is_direct: self.is_direct, about };
        let (count, held) = self.count(engine, &request)?;
        let endpoints = Endpoints::of(engine)?;
        for entity in engine.model.all_entities().filter(|&entity| about.is_none_or(|about| about == entity))
        {
            endpoints.describe(entity, out)?;
        }
        let mut give = |x, relation, y| out.relation(Resource::Entity(x), relation, y);
        if count == held.len() as u64 {
            held.into_iter().try_for_each(|(x, relation, y)| give(x, relation, y))?;
        } else {
            entailed_relations(engine, &request, &mut give)?;
        }
        if !self.has_overlaps {
            return Ok(count);
        }
        let allows = |more| {
            if count + more <= self.limit { Ok(()) } else { Err(self.too_many("shared parts of overlaps")) }
        };
        Ok(count + give_overlaps(engine, &endpoints, about, out, &allows)?)
    }

    /// How many relations there are, and the first of them. Too many are refused before any is written.
    fn count(&self, engine: &Engine, request: &Request) -> Result<(u64, Vec<Held>), Error> {
        let (mut count, mut held, mut by_relation) = (0, Vec::new(), vec![0_u64; Relation::all().count()]);
        entailed_relations(engine, request, &mut |x, relation, y| {
            count += 1;
            by_relation[relation as usize] += 1;
            held.extend((held.len() < MOST_HELD).then_some((x, relation, y)));
            if count <= self.limit {
                return Ok(());
            }
            let most = by_relation.iter().max().copied().unwrap_or_default();
            let many = Relation::all().filter(|&it| by_relation[it as usize] > most / 4).map(Relation::name);
            Err(self.too_many(&many.collect::<Vec<_>>().join(", ")))
        })?;
        Ok((count, held))
    }

    fn too_many(&self, most_of_them: &str) -> Error {
        let cause = format!(
            "the inferred graph is past the limit of {} relations, with many {most_of_them}",
            self.limit
        );
        let [direct, direct_flag] =
            if self.is_direct { [""; 2] } else { [" for nearest neighbours,", " use --direct,"] };
        Error::new(ErrorKind::Limit, cause).advising(
            format!("ask for other relations,{direct} or about one entity, or raise the limit"),
            format!("choose others with --relations,{direct_flag} ask --about one entity, or raise --limit"),
        )
    }
}

type Held = (Entity, Relation, Entity);

/// More relations than this are worked out twice: to count them, and to write them.
const MOST_HELD: usize = 1 << 22;

/// What takes the inferred graph. Classes are local names of OWL-Time.
trait Output {
    fn entity(
        &mut self,
        node: Resource,
        classes: impl Iterator<Item = &'static str>,
        ends: impl Iterator<Item = (Side, Resource)>,
    ) -> Result<(), Error>;

    fn relation(&mut self, subject: Resource, relation: Relation, object: Entity) -> Result<(), Error>;
}

fn property_of(side: Side) -> &'static str {
    if side == Side::Beginning { "hasBeginning" } else { "hasEnd" }
}

/// The kinds of the entities, and the instants that name their endpoints.
struct Endpoints {
    named: Lists,
    skolemised: EndpointInstants,
    instants: Bits,
    proper: Bits,
    intervals: Bits,
    /// The endpoints that may lie at the far infinity. By shape (34), a name would say that they do not.
    nameless: Bits,
}

impl Endpoints {
    fn of(engine: &Engine) -> Result<Self, Error> {
        let (statements, scratch) = (engine.model.statements.iter(), &mut engine.scratch());
        let named = statements.clone().filter_map(|s| {
            if let Says::Has(side) = s.says { Some((s.subject.at(side).0, s.object)) } else { None }
        });
        let (mut instants, mut proper) = (engine.network.instants.clone(), engine.network.proper.clone());
        // Rules (29): the order of its endpoints makes an entity an instant or a proper interval.
        for x in engine
            .model
            .all_entities()
            .filter(|x| !engine.network.instants.contains(x.0) && !engine.network.proper.contains(x.0))
        {
            let mut pair = Pair::new(engine, scratch, x, x);
            instants.extend((pair.order(E1, B1)? != Known::Nothing).then_some(x.0));
            proper.extend((pair.order(B1, E1)? == Known::Earlier).then_some(x.0));
        }
        let intervals =
            statements.filter(|s| s.says == Says::Is(Class::Interval)).map(|s| s.subject.0).collect();
        let may_be_barred = |x: Entity| {
            let [beginning, end] =
                [x.beginning(), x.end()].map(|endpoint| engine.range(endpoint, Clock::Utc));
            let barred = [
                (x.beginning(), beginning.latest == Bound::at(INFINITY)),
                (x.end(), end.earliest == Bound::at(-INFINITY)),
            ];
            barred.into_iter().filter(|barred| barred.1).map(|barred| barred.0.0)
        };
        let nameless = engine.model.all_entities().flat_map(may_be_barred).collect();
        let (count, names) =
            (engine.model.entities.len(), named.clone().map(|(at, name)| (Endpoint(at), Entity(name))));
        Ok(Self {
            skolemised: EndpointInstants::of(count, &instants, names),
            named: Lists::new(2 * count, named),
            instants,
            proper,
            intervals,
            nameless,
        })
    }

    /// The nodes at one side of an entity.
    fn nodes(&self, entity: Entity, side: Side) -> impl Iterator<Item = Resource> {
        let named = self.named.of(entity.at(side).0);
        let own = if self.instants.contains(entity.0) {
            Some(Resource::Entity(entity))
        } else {
            (self.skolemised.is_minted(entity.at(side)) && !self.nameless.contains(entity.at(side).0))
                .then_some(Resource::Minted(entity.at(side)))
        };
        own.into_iter().chain(
            named.iter().filter(move |&&name| name != entity.0).map(|&name| Resource::Entity(Entity(name))),
        )
    }

    fn describe(&self, entity: Entity, writer: &mut impl Output) -> Result<(), Error> {
        let is_proper = self.proper.contains(entity.0);
        let kinds = [
            ("TemporalEntity", true),
            ("Instant", self.instants.contains(entity.0)),
            ("Interval", is_proper || self.intervals.contains(entity.0)),
            ("ProperInterval", is_proper),
        ];
        let ends =
            Side::BOTH.into_iter().flat_map(|side| self.nodes(entity, side).map(move |node| (side, node)));
        writer.entity(
            Resource::Entity(entity),
            kinds.into_iter().filter(|kind| kind.1).map(|kind| kind.0),
            ends,
        )?;
        let minted = Side::BOTH
            .into_iter()
            .flat_map(|side| self.nodes(entity, side))
            .filter(|node| matches!(node, Resource::Minted(_)));
        minted
            .into_iter()
            .try_for_each(|node| writer.entity(node, ["Instant"].into_iter(), std::iter::empty()))
    }
}

/// Rule (31). It runs on the input's entities alone, so it never meets what it has minted.
/// Gives the number of relations, which `allows` may refuse.
fn give_overlaps(
    engine: &Engine,
    endpoints: &Endpoints,
    about: Option<Entity>,
    writer: &mut impl Output,
    allows: &dyn Fn(u64) -> Result<(), Error>,
) -> Result<u64, Error> {
    use Relation::{IntervalFinishes, IntervalOverlaps, IntervalStarts};
    let mut starters = Vec::new();
    let request = |relation, about| Request { relations: vec![relation], is_direct: false, about };
    entailed_relations(engine, &request(IntervalStarts, None), &mut |starter, _, whole| {
        starters.push((whole, starter));
        Ok(())
    })?;
    starters.order();
    let mut overlapping = Vec::new();
    entailed_relations(engine, &request(IntervalOverlaps, about), &mut |first, _, second| {
        overlapping.push((first, second));
        allows(overlapping.len() as u64)
    })?;
    let (scratch, mut count) = (&mut engine.scratch(), 0);
    'pairs: for (first, second) in overlapping {
        let from = &starters[starters.partition_point(|starter| starter.0 < second)..];
        for &(_, starter) in from.iter().take_while(|starter| starter.0 == second) {
            if Pair::new(engine, scratch, first, starter).entails_back(IntervalFinishes)? {
                continue 'pairs;
            }
        }
        count += 2;
        allows(count)?;
        let shared = Resource::Overlap(first, second);
        let ends = [(second, Side::Beginning), (first, Side::End)]
            .into_iter()
            .filter_map(|(of, side)| Some((side, endpoints.nodes(of, side).next()?)));
        writer.entity(shared, ["TemporalEntity", "Interval", "ProperInterval"].into_iter(), ends)?;
        writer.relation(shared, IntervalFinishes, first)?;
        writer.relation(shared, IntervalStarts, second)?;
    }
    Ok(count)
}
