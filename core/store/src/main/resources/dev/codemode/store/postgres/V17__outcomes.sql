-- Where a run's error arose, and what to do about it. The line is 0 if there is none.
alter table runs add column error_line bigint not null default 0;
alter table runs add column error_hint text not null default '';

-- What a run said, as JSON. The result is empty if there was none, or if it is so large that only $results has it.
create table run_outputs (
    run      text primary key references runs (id) on delete cascade,
    logs     text not null,
    warnings text not null,
    result   text not null
);

-- A read that had no answer yet when its run was stored. Once it has, calls has a row of the same number.
create table slow_reads (
    run        text not null references runs (id) on delete cascade,
    number     bigint not null,
    tool       text not null,
    line       bigint not null,
    started_at bigint not null,
    arguments  text not null,
    primary key (run, number)
);

-- Runs that a person wants stopped, until the process that has one has seen that.
create table stop_requests (
    run text primary key references runs (id) on delete cascade
);

-- What a write that was held back would change, as JSON with before and after. Empty if no recipe could tell.
alter table foreseen_calls add column difference text not null default '';
