-- The names that a snippet had before it was renamed. Each leads straight to its key of today.
create table former_snippet_names (
    owner      text not null,
    former_key text not null,
    name       text not null,
    key        text not null,
    primary key (owner, former_key)
);
create index former_names_by_key on former_snippet_names (owner, key);

-- The revision of the library at which each thing last changed, so that a gateway reads only those again.
create table snippet_changes (
    -- VERSIONS or COUNTS, whose subject is a key, or FACTS, whose subject is a digest.
    kind     text not null,
    owner    text not null,
    subject  text not null,
    revision integer not null,
    primary key (kind, owner, subject)
);
create index snippet_changes_by_revision on snippet_changes (revision);
