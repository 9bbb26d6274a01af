-- An owner is a user's name. The empty one is whoever has the home, and what that owns of snippets is public.

alter table runs add column owner text not null default '';
create index runs_by_owner on runs (owner, sequence);
create index paused_runs on runs (sequence) where state = 'PAUSED';

alter table sightings add column owner text not null default '';

create table owned_versions (
    id         integer primary key autoincrement,
    key        text    not null,
    version    integer not null,
    state      text    not null,
    author     text    not null,
    origin_run text    not null,
    saved_at   integer not null,
    source     text    not null,
    owner      text    not null,
    unique (owner, key, version)
);
insert into owned_versions select *, '' from snippet_versions;
drop table snippet_versions;
alter table owned_versions rename to snippet_versions;

create table owned_counts (
    key      text    not null,
    runs     integer not null,
    failures integer not null,
    owner    text    not null,
    primary key (owner, key)
);
insert into owned_counts select *, '' from snippet_counts;
drop table snippet_counts;
alter table owned_counts rename to snippet_counts;

create table owned_shapes (
    shape text not null,
    key   text not null,
    slots text not null,
    owner text not null,
    primary key (owner, shape)
);
insert into owned_shapes select *, '' from promoted_shapes;
drop table promoted_shapes;
alter table owned_shapes rename to promoted_shapes;

create table owned_masks (
    id    integer primary key autoincrement,
    kind  text not null,
    json  text not null,
    owner text not null,
    unique (owner, json)
);
insert into owned_masks select *, '' from masks;
drop table masks;
alter table owned_masks rename to masks;

-- An estimate, by days since the epoch.
create table savings (
    owner  text    not null,
    day    integer not null,
    runs   integer not null,
    tokens integer not null,
    primary key (owner, day)
) without rowid;

-- Sessions of HTTP clients and of the console, by the digest of their ids.
create table visits (
    digest     text primary key,
    kind       text    not null,
    owner      text    not null,
    details    text    not null,
    expires_at integer not null
);
create index visits_by_owner on visits (owner, kind, expires_at);
create index visits_by_age on visits (expires_at);

-- OAuth logins. With SQLite they are files in the home instead.
create table logins (
    name text primary key,
    json text not null
);

-- The servers that have worked on the queue. One is alive while it holds the lock of its id.
create table nodes (
    id         text primary key,
    started_at integer not null
);

create table jobs (
    sequence     integer primary key autoincrement,
    id           text    not null unique,
    -- Its runs' family, which exists once it has begun.
    family       text    not null unique,
    owner        text    not null,
    role         text    not null,
    snippet      text    not null,
    trigger_name text    not null,
    -- How many jobs, each set off by the one before, led to this one.
    depth        integer not null,
    priority     integer not null,
    retries      integer not null,
    backoff_ms   integer not null,
    state        text    not null,
    -- An attempt that is cut off, or waits for approval, is no failure.
    attempts     integer not null default 0,
    failures     integer not null default 0,
    -- How often its node has died under it.
    losses       integer not null default 0,
    run          text    not null default '',
    error_code   text    not null default '',
    created_at   integer not null,
    due_at       integer not null,
    ended_at     integer,
    argument     text    not null,
    reply        text    not null default ''
);
create index jobs_by_owner on jobs (owner, sequence);
create index jobs_by_state on jobs (state, owner);
create index jobs_by_trigger on jobs (trigger_name, sequence);
create index jobs_by_age on jobs (ended_at);

create table paused_triggers (
    name text primary key
);

-- As db-scheduler wants it.
create table scheduled_tasks (
    task_name            text      not null,
    task_instance        text      not null,
    task_data            blob,
    execution_time       timestamp not null,
    picked               boolean   not null,
    picked_by            text,
    last_success         timestamp,
    last_failure         timestamp,
    consecutive_failures integer,
    last_heartbeat       timestamp,
    version              integer   not null,
    priority             integer,
    primary key (task_name, task_instance)
);
create index tasks_by_time on scheduled_tasks (execution_time);
create index tasks_by_priority on scheduled_tasks (priority desc, execution_time);
create index tasks_by_heartbeat on scheduled_tasks (last_heartbeat);
