# A contradiction may span files, so this hook checks the whole project: `include` in owltime.toml, or else all of it.
- id: owltime
  name: owltime
  description: Checks the dates and periods in RDF files and tables, as one graph
  entry: owltime check --format concise --max-findings 50
  args: [.]
  language: rust
  files: '(?i)(\.(ttl|nt|trig|nq|rdf|owl|jsonld|json-ld|json|xml|csv|tsv|xlsx|xls|ods)(\.gz|\.bz2|\.zst)?|(^|/)owltime\.toml|baseline[^/]*)$'
  pass_filenames: false

- id: owltime-each
  name: owltime (each file)
  description: Checks each changed RDF file as a graph of its own
  entry: owltime check --format concise --max-findings 50 --each --force-exclude
  language: rust
  files: '(?i)\.(ttl|nt|trig|nq|rdf|owl|jsonld)(\.gz|\.bz2|\.zst)?$'
  require_serial: true
