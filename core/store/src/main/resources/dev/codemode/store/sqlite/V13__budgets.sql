-- Each user has a budget of their own. A chain that backs an idempotency key is never dropped for space.
alter table families add column owner text not null default '';
alter table families add column keyed integer not null default 0;
update families set owner = coalesce((select min(owner) from runs where family = families.id), '');
update families set keyed = 1
where length(id) > 10 and not exists (select 1 from jobs where family = families.id and state = 'DONE');
drop index families_by_age;
create index families_by_owner on families (owner, keyed, used_at);

-- A named user's sessions begin with that name and U+001F.
alter table results add column owner text not null default '';
update results set owner = substr(session, 1, instr(session, char(31)) - 1) where instr(session, char(31)) > 0;
create index results_by_owner on results (owner, id);

alter table sessions add column used_at integer not null default 0;
update sessions set used_at = unixepoch() * 1000;
alter table masks add column used_at integer not null default 0;
update masks set used_at = unixepoch() * 1000;

-- Tells a call whether its own use was counted.
alter table rate_uses add column id text not null default '';

-- The owner of the shapes that several users have in common is a space, which is no user's name.
create table owned_shapes (
    owner  text not null,
    tool   text not null,
    schema text not null,
    primary key (owner, tool)
);
insert into owned_shapes select '', tool, schema from observed_results;
drop table observed_results;
alter table owned_shapes rename to observed_results;
create index observed_results_by_tool on observed_results (tool);

-- A failure's message may be any user's, and from now on each has facts of their own.
update snippet_facts set failures_in_a_row = 0, last_failure = ''
where exists (select 1 from families where owner <> '') or exists (select 1 from snippet_versions where owner <> '');

-- A user's totals are the sums over their shards. PostgreSQL uses several, so that commits do not wait for one row.
create table owner_usage (
    owner         text not null,
    shard         integer not null,
    journal_bytes integer not null,
    results_bytes integer not null,
    primary key (owner, shard)
);
insert into owner_usage
select owner, 0, sum(journal), sum(result) from (
    select owner, bytes as journal, 0 as result from families union all select owner, 0, bytes from results) as sizes
group by owner;
delete from usage where name in ('journal', 'results');

drop trigger result_added;
drop trigger result_evicted;
drop trigger family_grew;
drop trigger family_dropped;

create trigger result_added after insert on results
begin
    insert into owner_usage values (new.owner, 0, 0, new.bytes) on conflict do update
    set journal_bytes = journal_bytes + excluded.journal_bytes, results_bytes = results_bytes + excluded.results_bytes;
end;

create trigger result_evicted after delete on results
begin
    insert into owner_usage values (old.owner, 0, 0, -old.bytes) on conflict do update
    set journal_bytes = journal_bytes + excluded.journal_bytes, results_bytes = results_bytes + excluded.results_bytes;
end;

create trigger family_grew after update of bytes on families
begin
    insert into owner_usage values (new.owner, 0, new.bytes - old.bytes, 0) on conflict do update
    set journal_bytes = journal_bytes + excluded.journal_bytes, results_bytes = results_bytes + excluded.results_bytes;
end;

create trigger family_dropped after delete on families
begin
    insert into owner_usage values (old.owner, 0, -old.bytes, 0) on conflict do update
    set journal_bytes = journal_bytes + excluded.journal_bytes, results_bytes = results_bytes + excluded.results_bytes;
end;
