-- What a run is looked up by, to be compared with another: digests of its owner and tools, and of those and its result's
-- outline, and the words of its intent and code.
alter table sightings add column tools text not null default '';
alter table sightings add column outline text not null default '';
alter table sightings add column words text not null default '';
create index sightings_by_tools on sightings (tools, id);
create index sightings_by_outline on sightings (outline, id);

-- The script that a repeated behaviour's snippet was made from. The slots are as in promoted_shapes.
create table routines (
    id    integer primary key autoincrement,
    owner text not null,
    tools text not null,
    key   text not null,
    slots text not null,
    code  text not null
);
create index routines_by_tools on routines (tools, id);
