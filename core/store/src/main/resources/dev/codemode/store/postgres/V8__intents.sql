-- Finds a user's earlier scripts by what they were for, without reading the runs themselves.
create index runs_by_intent on runs (owner, intent, sequence, state, dry_run) where state = 'OK' and dry_run = 0;
