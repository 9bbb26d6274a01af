-- A server's tools as last seen. The fingerprint is of its entry, so a changed entry has no list yet.
create table tool_lists (
    fingerprint text primary key,
    seen_at     integer not null,
    json        text    not null
);

-- Little-endian floats, by the hash of the model's name and the text.
create table vectors (
    hash   text primary key,
    floats blob not null
);

-- Here and below, a tool is its server's name and its own, with a dot between.
create table observed_results (
    tool   text primary key,
    schema text not null
);

-- How many successful runs called both. Each pair is here in both orders.
create table tool_pairs (
    tool  text    not null,
    other text    not null,
    runs  integer not null,
    primary key (tool, other)
) without rowid;
