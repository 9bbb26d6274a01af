-- What a script is for, in its caller's words.
alter table runs add column intent text not null default '';

-- The process that answered, if the server is one. Another value later means that it was restarted.
alter table calls add column instance text not null default '';

-- The id of the made write that this call was taken for, although fresh data had changed its arguments.
alter table calls add column reuses integer;

-- The calls that were put before a person at once, or listed by a dry run. With no decision yet, that is empty.
create table approval_requests (
    id         text primary key,
    run        text not null references runs (id) on delete cascade,
    number     integer not null,
    cut_short  text not null,
    decision   text not null,
    rest       integer not null,
    decided_by text not null,
    decided_at integer
);
create index approval_requests_by_run on approval_requests (run);

-- A call whose arguments hold a placeholder has no digest. One that is spent has been sent, and is covered no more.
create table foreseen_calls (
    request    text not null references approval_requests (id) on delete cascade,
    number     integer not null,
    tool       text not null,
    exact_tool text not null,
    digest     text not null,
    occurrence integer not null,
    writes     integer not null,
    spent      integer not null,
    arguments  text not null,
    primary key (request, number)
);

-- Decisions used to be kept on single calls.
insert into approval_requests
select run || '/' || number, run, number, '', case decision when 'USED' then 'APPROVED' else decision end, 0, '', null
from calls where state in ('PENDING', 'HELD');

insert into foreseen_calls
select run || '/' || number, 1, tool, exact_tool, digest, occurrence, writes,
       case decision when 'USED' then 1 else 0 end, arguments
from calls where state in ('PENDING', 'HELD');

alter table calls drop column decision;
