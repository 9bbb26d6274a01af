-- What a recipe read before the write with this number, as JSON. If that is empty, the problem says why.
create table states_before (
    run     text not null references runs (id) on delete cascade,
    number  bigint not null,
    state   text not null,
    problem text not null,
    primary key (run, number)
);

-- A chain that undoes the target, whose last write then had this id. The row is stored before that chain is.
create table undo_attempts (
    attempt    text primary key,
    target     text not null references families (id) on delete cascade,
    last_write bigint not null
);
create index undo_attempts_by_target on undo_attempts (target);
