-- Exact counts without count(*): the sum of each column over all rows. A writer adds to any row that no
-- other transaction holds, so writers never wait for each other here. The sum of revision rises with
-- every commit that a page may show.
CREATE TABLE tallies (
    id       integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    open     bigint NOT NULL,
    done     bigint NOT NULL,
    revision bigint NOT NULL
) WITH (fillfactor = 20);

-- announce counts a change and tells every server of it when the transaction commits.
-- Triggers call it, so a change made by any program is counted and shown.
CREATE FUNCTION announce(more_open bigint, more_done bigint) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    UPDATE tallies SET open = open + more_open, done = done + more_done, revision = revision + 1
    WHERE id = (SELECT id FROM tallies LIMIT 1 FOR UPDATE SKIP LOCKED);
    IF NOT FOUND THEN
        INSERT INTO tallies (open, done, revision) VALUES (more_open, more_done, 1);
    END IF;
    PERFORM pg_notify('todolist', '');
END $$;

CREATE FUNCTION tasks_changed() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    new_open bigint := 0;
    new_done bigint := 0;
    new_all  bigint := 0;
    old_open bigint := 0;
    old_done bigint := 0;
    old_all  bigint := 0;
BEGIN
    IF TG_OP IN ('INSERT', 'UPDATE') THEN
        SELECT count(*) FILTER (WHERE deleted_at IS NULL AND NOT done),
               count(*) FILTER (WHERE deleted_at IS NULL AND done), count(*)
        INTO new_open, new_done, new_all FROM new_rows;
    END IF;
    IF TG_OP IN ('UPDATE', 'DELETE') THEN
        SELECT count(*) FILTER (WHERE deleted_at IS NULL AND NOT done),
               count(*) FILTER (WHERE deleted_at IS NULL AND done), count(*)
        INTO old_open, old_done, old_all FROM old_rows;
    END IF;
    IF TG_OP = 'TRUNCATE' THEN
        SELECT coalesce(sum(open), 0), coalesce(sum(done), 0), 1 INTO old_open, old_done, old_all FROM tallies;
    END IF;
    IF new_all + old_all > 0 THEN
        PERFORM announce(new_open - old_open, new_done - old_done);
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER tasks_inserted AFTER INSERT ON tasks REFERENCING NEW TABLE AS new_rows
    FOR EACH STATEMENT EXECUTE FUNCTION tasks_changed();
CREATE TRIGGER tasks_updated AFTER UPDATE ON tasks REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
    FOR EACH STATEMENT EXECUTE FUNCTION tasks_changed();
CREATE TRIGGER tasks_deleted AFTER DELETE ON tasks REFERENCING OLD TABLE AS old_rows
    FOR EACH STATEMENT EXECUTE FUNCTION tasks_changed();
CREATE TRIGGER tasks_truncated AFTER TRUNCATE ON tasks
    FOR EACH STATEMENT EXECUTE FUNCTION tasks_changed();

CREATE FUNCTION row_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM announce(0, 0);
    RETURN NULL;
END $$;

CREATE TRIGGER users_changed AFTER INSERT OR DELETE OR UPDATE OF username, email, role, password_hash ON users
    FOR EACH ROW EXECUTE FUNCTION row_changed();
CREATE TRIGGER outbox_changed AFTER DELETE OR UPDATE OF last_error ON outbox
    FOR EACH ROW EXECUTE FUNCTION row_changed();

-- A notification that carries a user's id makes that user's streams read their session again.
-- The trigger's argument names the column that holds the id.
CREATE FUNCTION account_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_notify('todolist', to_jsonb(OLD) ->> TG_ARGV[0]);
    RETURN NULL;
END $$;

CREATE TRIGGER account_updated AFTER UPDATE ON users FOR EACH ROW EXECUTE FUNCTION account_changed('id');
CREATE TRIGGER session_ended AFTER DELETE ON sessions FOR EACH ROW EXECUTE FUNCTION account_changed('user_id');
