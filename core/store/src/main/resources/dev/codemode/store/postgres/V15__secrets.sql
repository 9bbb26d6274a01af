-- The value is encrypted, under a key that is not in the database. The revision is new with each value that is set.
create table secrets (
    owner    text not null,
    name     text not null,
    value    text not null,
    revision text not null,
    set_at   bigint not null,
    primary key (owner, name)
);

-- Changes when a user connects or disconnects an account, so that every node lets go of the old tokens.
create table account_revisions (
    owner    text not null,
    server   text not null,
    revision text not null,
    primary key (owner, server)
);
