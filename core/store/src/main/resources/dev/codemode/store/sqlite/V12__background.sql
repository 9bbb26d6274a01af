-- A run that goes on after its request was answered, and the reply that waits to be collected. The id is the run that
-- the caller was told of. When a process has died, a resume carries on in its place, and is then the current run.
create table background_runs (
    id          text primary key,
    family      text not null references families on delete cascade,
    current_run text not null,
    owner       text not null,
    session     text not null,
    timeout_ms  integer not null,
    restarts    integer not null default 0,
    started_at  integer not null,
    updated_at  integer not null,
    -- A JSON array of the latest lines.
    logs        text not null default '[]',
    -- Empty until the run has ended.
    reply       text not null default '',
    cancelled   integer not null default 0,
    collected   integer not null default 0
);
create index background_runs_by_family on background_runs (family);
create index background_runs_by_session on background_runs (owner, session);
