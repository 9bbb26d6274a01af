-- A message from one node to whichever listens at its address. The sender removes it when it has the reply.
create table messages (
    id      text primary key,
    address text not null,
    sent_at bigint not null,
    -- SENT, TAKEN or ANSWERED.
    state   text not null,
    -- The message, and then its reply.
    json    text not null
);
