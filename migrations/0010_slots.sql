-- A writer takes the lowest slot that no other transaction holds, and adds only to that slot's rows of revisions and
-- tallies. So it finds its row by one key, and never waits.
CREATE FUNCTION take_slot() RETURNS integer LANGUAGE plpgsql AS $$
DECLARE
    slot integer := 0;
BEGIN
    -- The first key is "todo" in ASCII.
    WHILE NOT pg_try_advisory_xact_lock(1953457263, slot) LOOP
        slot := slot + 1;
    END LOOP;
    RETURN slot;
END $$;

WITH folded AS (DELETE FROM revisions RETURNING n) INSERT INTO revisions (n) SELECT coalesce(sum(n), 0) FROM folded;
ALTER TABLE revisions DROP id, ADD slot integer PRIMARY KEY DEFAULT 0;

-- The sums of open and of done are the numbers of tasks, outside the trash, with that tag and list.
TRUNCATE tallies;
ALTER TABLE tallies DROP id, DROP done, DROP n,
    ADD slot integer, ADD open bigint NOT NULL, ADD done bigint NOT NULL, ADD PRIMARY KEY (tag, list_id, slot);
INSERT INTO tallies (tag, list_id, slot, open, done)
SELECT tag, list_id, 0, count(*) FILTER (WHERE NOT done), count(*) FILTER (WHERE done)
FROM tasks, unnest(''::text || tags) tag WHERE deleted_at IS NULL GROUP BY tag, list_id;

CREATE FUNCTION revise(mine integer) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    UPDATE revisions SET n = n + 1 WHERE slot = mine;
    IF NOT FOUND THEN
        INSERT INTO revisions (slot, n) VALUES (mine, 1);
    END IF;
END $$;

-- An action is a transaction of a server's that sets todolist.action. It changes tasks one at a time, and
-- the server notifies once it has committed.
CREATE OR REPLACE FUNCTION announce() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    PERFORM revise(take_slot());
    IF current_setting('todolist.action', true) IS DISTINCT FROM 'on' THEN
        PERFORM pg_notify('todolist', '');
    END IF;
END $$;

-- Adds to the open and the done tasks of some tags, which must differ.
CREATE FUNCTION tally(mine integer, tags text[], in_list bigint, more_open bigint, more_done bigint) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    updated integer;
BEGIN
    UPDATE tallies SET open = open + more_open, done = done + more_done WHERE tag = ANY (tags) AND (list_id, slot) = (in_list, mine);
    GET DIAGNOSTICS updated = ROW_COUNT;
    IF updated < cardinality(tags) THEN
        INSERT INTO tallies (tag, list_id, slot, open, done) SELECT unnest(tags), in_list, mine, more_open, more_done
        ON CONFLICT DO NOTHING;
    END IF;
END $$;

-- Counts the rows of "changed" in or out, as its argument says. An update is both.
-- Its plans outlive the days when these tables are small enough to scan.
CREATE OR REPLACE FUNCTION count_tasks() RETURNS trigger LANGUAGE plpgsql
SET enable_seqscan = off SET plan_cache_mode = force_generic_plan SET jit = off AS $$
DECLARE
    sign integer := TG_ARGV[0];
BEGIN
    IF sign > 0 THEN
        INSERT INTO tagged SELECT tag, done, created_at, id, list_id FROM changed, unnest(tags) tag WHERE deleted_at IS NULL;
    ELSE
        DELETE FROM tagged g USING changed c, unnest(c.tags) t (tag)
        WHERE (g.tag, g.done, g.created_at, g.id) = (t.tag, c.done, c.created_at, c.id);
    END IF;
    PERFORM tally(take_slot(), ARRAY[tag], list_id, sign * count(*) FILTER (WHERE NOT done), sign * count(*) FILTER (WHERE done))
    FROM changed, unnest(''::text || tags) tag WHERE deleted_at IS NULL GROUP BY tag, list_id;
    IF (sign > 0 OR TG_OP = 'DELETE') AND EXISTS (SELECT FROM changed) THEN
        PERFORM announce();
    END IF;
    RETURN NULL;
END $$;

-- Does the same for one row of an action, at half the cost. It would not do for large statements: a transaction
-- that updates one tally n times takes n² steps.
CREATE FUNCTION count_task() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
    mine integer := take_slot();
    one  text;
    -- A call that is assigned skips the executor, which PERFORM would start.
    void text;
BEGIN
    void := revise(mine);
    IF (OLD.id, OLD.created_at, OLD.list_id, OLD.tags) = (NEW.id, NEW.created_at, NEW.list_id, NEW.tags)
        AND coalesce(OLD.deleted_at, NEW.deleted_at) IS NULL THEN
        IF OLD.done <> NEW.done THEN
            void := tally(mine, ''::text || NEW.tags, NEW.list_id, OLD.done::int - NEW.done::int, NEW.done::int - OLD.done::int);
            UPDATE tagged SET done = NEW.done WHERE tag = ANY (OLD.tags) AND (done, created_at, id) = (OLD.done, OLD.created_at, OLD.id);
        END IF;
        RETURN NULL;
    END IF;
    IF TG_OP <> 'INSERT' AND OLD.deleted_at IS NULL THEN
        void := tally(mine, ''::text || OLD.tags, OLD.list_id, OLD.done::int - 1, -OLD.done::int);
        DELETE FROM tagged WHERE tag = ANY (OLD.tags) AND (done, created_at, id) = (OLD.done, OLD.created_at, OLD.id);
    END IF;
    IF TG_OP <> 'DELETE' AND NEW.deleted_at IS NULL THEN
        void := tally(mine, ''::text || NEW.tags, NEW.list_id, 1 - NEW.done::int, NEW.done::int);
        FOREACH one IN ARRAY NEW.tags LOOP
            INSERT INTO tagged VALUES (one, NEW.done, NEW.created_at, NEW.id, NEW.list_id);
        END LOOP;
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER task_changed AFTER INSERT OR UPDATE OR DELETE ON tasks
    FOR EACH ROW WHEN (current_setting('todolist.action', true) = 'on') EXECUTE FUNCTION count_task();
CREATE OR REPLACE TRIGGER tasks_inserted AFTER INSERT ON tasks REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT WHEN (current_setting('todolist.action', true) IS DISTINCT FROM 'on') EXECUTE FUNCTION count_tasks(1);
CREATE OR REPLACE TRIGGER tasks_deleted AFTER DELETE ON tasks REFERENCING OLD TABLE AS changed
    FOR EACH STATEMENT WHEN (current_setting('todolist.action', true) IS DISTINCT FROM 'on') EXECUTE FUNCTION count_tasks('-1');
CREATE OR REPLACE TRIGGER tasks_updated_from AFTER UPDATE ON tasks REFERENCING OLD TABLE AS changed
    FOR EACH STATEMENT WHEN (current_setting('todolist.action', true) IS DISTINCT FROM 'on') EXECUTE FUNCTION count_tasks('-1');
CREATE OR REPLACE TRIGGER tasks_updated_to AFTER UPDATE ON tasks REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT WHEN (current_setting('todolist.action', true) IS DISTINCT FROM 'on') EXECUTE FUNCTION count_tasks(1);
