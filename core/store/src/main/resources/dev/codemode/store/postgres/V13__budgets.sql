-- Each user has a budget of their own. A chain that backs an idempotency key is never dropped for space.
alter table families add column owner text not null default '';
alter table families add column keyed bigint not null default 0;
update families set owner = coalesce((select min(owner) from runs where family = families.id), '');
update families set keyed = 1
where length(id) > 10 and not exists (select 1 from jobs where family = families.id and state = 'DONE');
drop index families_by_age;
create index families_by_owner on families (owner, keyed, used_at);

-- A named user's sessions begin with that name and U+001F.
alter table results add column owner text not null default '';
update results set owner = substr(session, 1, strpos(session, chr(31)) - 1) where strpos(session, chr(31)) > 0;
create index results_by_owner on results (owner, id);

alter table sessions add column used_at bigint not null default 0;
update sessions set used_at = extract(epoch from now()) * 1000;
alter table masks add column used_at bigint not null default 0;
update masks set used_at = extract(epoch from now()) * 1000;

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
    shard         bigint not null,
    journal_bytes bigint not null,
    results_bytes bigint not null,
    primary key (owner, shard)
);
insert into owner_usage
select owner, 0, sum(journal), sum(result) from (
    select owner, bytes as journal, 0 as result from families union all select owner, 0, bytes from results) as sizes
group by owner;
delete from usage where name in ('journal', 'results');

drop function count_bytes cascade;

create function count_bytes() returns trigger language plpgsql as $$
declare
    growth bigint := coalesce(new.bytes, 0) - coalesce(old.bytes, 0);
begin
    insert into owner_usage values (
        coalesce(new.owner, old.owner),
        pg_backend_pid() % 16,
        case tg_table_name when 'families' then growth else 0 end,
        case tg_table_name when 'results' then growth else 0 end)
    on conflict (owner, shard) do update
    set journal_bytes = owner_usage.journal_bytes + excluded.journal_bytes,
        results_bytes = owner_usage.results_bytes + excluded.results_bytes;
    return null;
end $$;

-- Deferred, so that a shard's row is locked last, and only while its transaction commits.
create constraint trigger results_counted after insert or delete on results
initially deferred for each row execute function count_bytes();
create constraint trigger families_counted after update of bytes or delete on families
initially deferred for each row execute function count_bytes();
create constraint trigger families_copied after insert on families
initially deferred for each row when (new.bytes <> 0) execute function count_bytes();
