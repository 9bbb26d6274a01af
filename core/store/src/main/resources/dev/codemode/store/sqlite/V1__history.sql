-- Times are milliseconds since the epoch.

-- Running totals, kept by triggers, so that checking a bound never scans a table.
create table usage (
    name  text primary key,
    bytes integer not null
);

-- Outlives its results, so that an index is never given out twice.
create table sessions (
    name text primary key,
    size integer not null
);

create table results (
    id       integer primary key autoincrement,
    session  text    not null,
    position integer not null,
    bytes    integer not null,
    json     text    not null,
    unique (session, position)
);

insert into usage values ('results', 0);

create trigger result_added after insert on results
begin
    update usage set bytes = bytes + new.bytes where name = 'results';
end;

create trigger result_evicted after delete on results
begin
    update usage set bytes = bytes - old.bytes where name = 'results';
end;
