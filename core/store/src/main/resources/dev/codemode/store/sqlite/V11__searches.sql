-- A user's search, and which of its hits their scripts went on to call. The words are digests, with spaces between. The
-- hits and the called tools are JSON arrays, best first, and the hits are dropped once it is too late to call them.
create table searches (
    id          integer primary key autoincrement,
    owner       text not null,
    searched_at integer not null,
    words       text not null,
    steps       integer not null,
    hits        text not null,
    called      text not null default '[]'
);
create index searches_by_owner on searches (owner, searched_at);
