-- Only ever added to. A snippet's key is its name without case and punctuation.
create table snippet_versions (
    id         integer primary key autoincrement,
    key        text    not null,
    version    integer not null,
    -- SAVED; CANDIDATE while it waits for review; REMOVED for the mark that `rm` leaves.
    state      text    not null,
    -- PERSON, AGENT or REPETITION.
    author     text    not null,
    origin_run text    not null,
    saved_at   integer not null,
    source     text    not null,
    unique (key, version)
);

create table snippet_counts (
    key      text primary key,
    runs     integer not null,
    failures integer not null
);

-- What is known about a source text, by its digest, whether it is in the library or in a folder.
create table snippet_facts (
    digest            text primary key,
    -- Why it does not parse, or empty.
    problem           text    not null,
    typescript        integer not null,
    -- A JSON array of what it calls by name.
    callees           text    not null,
    -- A JSON array of the tools that it uses, each with the schema that it had when it last worked.
    dependencies      text    not null default '[]',
    result_schema     text    not null default '',
    failures_in_a_row integer not null default 0,
    last_failure      text    not null default ''
);

-- The version of each snippet that a run was given.
create table run_snippets (
    run    text not null references runs (id) on delete cascade,
    key    text not null,
    source text not null,
    primary key (run, key)
);

-- Successful runs that may become a snippet, if two more of the same shape follow.
create table sightings (
    id            integer primary key autoincrement,
    run           text not null unique references runs (id) on delete cascade,
    shape         text not null,
    literals      text not null,
    result_digest text not null,
    result_schema text not null
);

create index sightings_by_shape on sightings (shape, id);

-- For each literal of a promoted shape, a JSON array has the parameter that it became or the value that it kept.
create table promoted_shapes (
    shape text primary key,
    key   text not null,
    slots text not null
);
