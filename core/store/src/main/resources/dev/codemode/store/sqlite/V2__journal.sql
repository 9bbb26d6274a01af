-- A run and its resumes. They share the inputs that make a script repeat itself, and are kept or dropped together.
create table families (
    id              text primary key,
    seed            integer not null,
    epoch_millis    integer not null,
    time_zone       text    not null,
    history_session text    not null,
    history_size    integer not null,
    bytes           integer not null,
    used_at         integer not null
);

create index families_by_age on families (used_at);

create table runs (
    sequence      integer primary key autoincrement,
    id            text    not null unique,
    family        text    not null references families on delete cascade,
    session       text    not null,
    dry_run       integer not null,
    state         text    not null,
    error_code    text    not null default '',
    error_message text    not null default '',
    result_index  integer,
    started_at    integer not null,
    ended_at      integer,
    code          text    not null,
    argument      text    not null
);

create index runs_by_family on runs (family);

create table calls (
    id         integer primary key autoincrement,
    run        text    not null references runs (id) on delete cascade,
    number     integer not null,
    event_key  text    not null,
    -- As scripts spell it, and as its server does. The second is empty if the name did not resolve.
    tool       text    not null,
    exact_tool text    not null,
    -- Of the tool and its arguments, and how many calls with that digest the run had made, counting this one.
    digest     text    not null,
    occurrence integer not null,
    writes     integer not null,
    state      text    not null,
    -- What a person said about a pending call: APPROVED, REJECTED, or USED once it was sent.
    decision   text    not null default '',
    -- Whether a resume has stopped to show this write beside a changed one.
    shown      integer not null default 0,
    line       integer not null,
    started_at integer not null,
    ended_at   integer,
    failure    text    not null,
    arguments  text    not null,
    result     text    not null,
    unique (run, number)
);

create table events (
    run          text    not null references runs (id) on delete cascade,
    position     integer not null,
    key          text    not null,
    epoch_millis integer not null,
    primary key (run, position)
) without rowid;

insert into usage values ('journal', 0);

create trigger family_grew after update of bytes on families
begin
    update usage set bytes = bytes + new.bytes - old.bytes where name = 'journal';
end;

create trigger family_dropped after delete on families
begin
    update usage set bytes = bytes - old.bytes where name = 'journal';
end;

create table rate_uses (
    rule       text    not null,
    expires_at integer not null
);

create index rate_uses_by_rule on rate_uses (rule, expires_at);

create table masks (
    id   integer primary key autoincrement,
    kind text not null,
    json text not null unique
);
