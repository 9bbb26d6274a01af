-- Who did what. It is kept by age alone, so that no user can push their own past out of it.
create table audit (
    at       integer not null,
    id       text not null,
    actor    text not null,
    event    text not null,
    -- A tool, a secret or a server.
    subject  text not null,
    outcome  text not null,
    run      text not null,
    -- Whose run it is.
    owner    text not null,
    -- The start of a call's arguments, without secrets.
    excerpt  text not null,
    primary key (at, id)
) without rowid;

insert into audit
select calls.started_at, run || '/' || number, owner, case writes when 1 then 'WRITE' else 'READ' end, exact_tool,
    calls.state, run, owner, ''
from calls join runs on run = runs.id
where exact_tool <> '' and calls.state not in ('REUSED', 'HELD', 'CHANGED');

insert into audit
select coalesce(decided_at, started_at), request || '/' || foreseen_calls.number, decided_by, 'DECISION', exact_tool,
    decision, run, owner, ''
from foreseen_calls join approval_requests on request = approval_requests.id join runs on run = runs.id
where decision <> '';
