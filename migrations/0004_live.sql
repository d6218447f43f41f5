-- Triggers keep what derives from other tables, so a change made by any program is counted and shown.

-- The sum of n rises with every commit that a page may show, and so names a state of the database.
-- Here and in tallies, a writer adds to any row that no other transaction holds, so writers never wait.
CREATE TABLE revisions (
    id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    n  bigint NOT NULL
) WITH (fillfactor = 10);

CREATE FUNCTION announce() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    UPDATE revisions SET n = n + 1 WHERE id = (SELECT id FROM revisions LIMIT 1 FOR UPDATE SKIP LOCKED);
    IF NOT FOUND THEN
        INSERT INTO revisions (n) VALUES (1);
    END IF;
    -- A transaction that sets this notifies by itself, once it has committed.
    IF current_setting('todolist.notifies_later', true) IS DISTINCT FROM 'on' THEN
        PERFORM pg_notify('todolist', '');
    END IF;
END $$;

-- Exact counts without count(*). The sum of n is the number of tasks, outside the trash, with that tag,
-- state and list. The empty tag counts every task.
CREATE TABLE tallies (
    id      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    tag     text COLLATE "C" NOT NULL,
    done    boolean NOT NULL,
    list_id bigint NOT NULL,
    n       bigint NOT NULL
) WITH (fillfactor = 50);
CREATE INDEX tallies_key ON tallies (tag, done, list_id);

-- The tasks of each tag in the order of creation, which an index on the array could not give.
CREATE TABLE tagged (
    tag        text COLLATE "C" NOT NULL,
    done       boolean NOT NULL,
    created_at timestamptz NOT NULL,
    id         bigint NOT NULL,
    list_id    bigint NOT NULL,
    PRIMARY KEY (tag, done, created_at, id) INCLUDE (list_id)
);

-- Counts the rows of "changed" in or out, as its argument says. An update is both.
-- Its plans outlive the days when these tables are small enough to scan.
CREATE FUNCTION count_tasks() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $$
DECLARE
    sign integer := TG_ARGV[0];
    more record;
BEGIN
    IF sign > 0 THEN
        INSERT INTO tagged SELECT tag, done, created_at, id, list_id FROM changed, unnest(tags) tag WHERE deleted_at IS NULL;
    ELSE
        DELETE FROM tagged g USING changed c, unnest(c.tags) t (tag)
        WHERE (g.tag, g.done, g.created_at, g.id) = (t.tag, c.done, c.created_at, c.id);
    END IF;
    FOR more IN
        SELECT tag, done, list_id, sign * count(*) AS n FROM changed, unnest(''::text || tags) tag
        WHERE deleted_at IS NULL GROUP BY 1, 2, 3
    LOOP
        UPDATE tallies SET n = n + more.n WHERE id = (
            SELECT id FROM tallies WHERE (tag, done, list_id) = (more.tag, more.done, more.list_id)
            LIMIT 1 FOR UPDATE SKIP LOCKED);
        IF NOT FOUND THEN
            INSERT INTO tallies (tag, done, list_id, n) VALUES (more.tag, more.done, more.list_id, more.n);
        END IF;
    END LOOP;
    IF (sign > 0 OR TG_OP = 'DELETE') AND EXISTS (SELECT FROM changed) THEN
        PERFORM announce();
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER tasks_inserted AFTER INSERT ON tasks REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION count_tasks(1);
CREATE TRIGGER tasks_deleted AFTER DELETE ON tasks REFERENCING OLD TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION count_tasks('-1');
-- Triggers fire in the order of their names.
CREATE TRIGGER tasks_updated_from AFTER UPDATE ON tasks REFERENCING OLD TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION count_tasks('-1');
CREATE TRIGGER tasks_updated_to AFTER UPDATE ON tasks REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION count_tasks(1);

CREATE FUNCTION forget_tasks() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    TRUNCATE tallies, tagged;
    PERFORM announce();
    RETURN NULL;
END $$;

CREATE TRIGGER tasks_truncated AFTER TRUNCATE ON tasks FOR EACH STATEMENT EXECUTE FUNCTION forget_tasks();

CREATE FUNCTION count_comments() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    UPDATE tasks t SET comments = (SELECT count(*) FROM comments WHERE task_id = t.id)
    WHERE id = ANY (ARRAY(SELECT task_id FROM changed));
    RETURN NULL;
END $$;

CREATE TRIGGER comments_inserted AFTER INSERT ON comments REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION count_comments();
CREATE TRIGGER comments_deleted AFTER DELETE ON comments REFERENCING OLD TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION count_comments();

CREATE FUNCTION rows_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF EXISTS (SELECT FROM changed) THEN
        PERFORM announce();
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER comments_updated AFTER UPDATE ON comments REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION rows_changed();
CREATE TRIGGER notifications_inserted AFTER INSERT ON notifications REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION rows_changed();
CREATE TRIGGER notifications_updated AFTER UPDATE ON notifications REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION rows_changed();
CREATE TRIGGER notifications_deleted AFTER DELETE ON notifications REFERENCING OLD TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION rows_changed();

CREATE FUNCTION row_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM announce();
    RETURN NULL;
END $$;

-- Pages show only the mail that is failing.
CREATE TRIGGER mail_failed AFTER UPDATE OF last_error ON outbox FOR EACH ROW EXECUTE FUNCTION row_changed();
CREATE TRIGGER mail_recovered AFTER DELETE ON outbox FOR EACH ROW WHEN (OLD.attempts > 0) EXECUTE FUNCTION row_changed();

-- One of the stamps changes with the accounts, the lists and the labels' colours. A server keeps its copy of
-- those for as long as it reads the same stamps. There are several, so that a long import holds no one up.
CREATE TABLE team (stamp uuid NOT NULL);
INSERT INTO team VALUES (gen_random_uuid());

CREATE FUNCTION team_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    UPDATE team SET stamp = gen_random_uuid() WHERE stamp = (SELECT stamp FROM team LIMIT 1 FOR UPDATE SKIP LOCKED);
    IF NOT FOUND THEN
        INSERT INTO team VALUES (gen_random_uuid());
    END IF;
    PERFORM announce();
    RETURN NULL;
END $$;

CREATE TRIGGER team_users AFTER INSERT OR DELETE
    OR UPDATE OF username, email, role, password_hash, language, zone, mail_topics, seen_language, seen_zone ON users
    FOR EACH STATEMENT EXECUTE FUNCTION team_changed();
CREATE TRIGGER team_lists AFTER INSERT OR UPDATE OR DELETE ON lists FOR EACH STATEMENT EXECUTE FUNCTION team_changed();
CREATE TRIGGER team_members AFTER INSERT OR UPDATE OR DELETE ON list_members FOR EACH STATEMENT EXECUTE FUNCTION team_changed();
CREATE TRIGGER team_labels AFTER UPDATE OR DELETE ON labels FOR EACH STATEMENT EXECUTE FUNCTION team_changed();

-- A notification that carries a user's id makes that user's streams read their session again.
-- The trigger's argument names the column that holds the id.
CREATE FUNCTION account_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_notify('todolist', to_jsonb(OLD) ->> TG_ARGV[0]);
    RETURN NULL;
END $$;

CREATE TRIGGER account_updated AFTER UPDATE ON users FOR EACH ROW EXECUTE FUNCTION account_changed('id');
CREATE TRIGGER session_ended AFTER DELETE ON sessions FOR EACH ROW EXECUTE FUNCTION account_changed('user_id');
