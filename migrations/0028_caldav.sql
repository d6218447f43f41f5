-- What CalDAV clients have said of a task, beyond its fields. A task that none has written has no row.
CREATE TABLE caldav_tasks (
    task_id    bigint PRIMARY KEY REFERENCES tasks ON DELETE CASCADE,
    -- It is not unique: refusing one would reveal a task in a hidden list.
    uid        text,
    -- The UID of a parent that the list does not have, or not yet.
    parent_uid text,
    kept       text NOT NULL DEFAULT ''
);
CREATE INDEX caldav_tasks_uid ON caldav_tasks (uid) WHERE uid IS NOT NULL;
CREATE INDEX caldav_tasks_parent ON caldav_tasks (parent_uid) WHERE parent_uid IS NOT NULL;

-- The names that clients have given to tasks in a list. They outlive their tasks, so that a deletion can be reported.
CREATE TABLE caldav_names (
    list_id bigint REFERENCES lists ON DELETE CASCADE,
    name    text,
    task_id bigint NOT NULL,
    -- A subtask that came along with its parent is "carried": a client that moves it too may give it another name.
    state   text NOT NULL CHECK (state IN ('present', 'carried', 'former')),
    gone_at timestamptz,
    PRIMARY KEY (list_id, name)
);
CREATE INDEX caldav_names_task ON caldav_names (task_id, list_id);

CREATE FUNCTION log_caldav_task() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    INSERT INTO events (revision_id, list_id, task_id, kind)
    SELECT announce('tasks:' || list_id), list_id, id, 'changed' FROM tasks WHERE id = NEW.task_id;
    RETURN NULL;
END $$;

CREATE TRIGGER caldav_task_logged AFTER INSERT OR UPDATE ON caldav_tasks FOR EACH ROW EXECUTE FUNCTION log_caldav_task();
CREATE TRIGGER caldav_name_logged AFTER INSERT OR UPDATE OF task_id, state ON caldav_names FOR EACH ROW EXECUTE FUNCTION log_caldav_task();

-- What a token last sent for a task, as fingerprints, and those of the copy that it came from.
CREATE TABLE caldav_sent (
    task_id  bigint REFERENCES tasks ON DELETE CASCADE,
    token_id bigint REFERENCES tokens ON DELETE CASCADE,
    base     text NOT NULL,
    sent     text NOT NULL,
    deleted  boolean NOT NULL,
    PRIMARY KEY (task_id, token_id)
);
CREATE INDEX caldav_sent_token ON caldav_sent (token_id);

-- What a user's clients have set on a list, for that user alone.
CREATE TABLE caldav_lists (
    user_id    bigint REFERENCES users ON DELETE CASCADE,
    list_id    bigint REFERENCES lists ON DELETE CASCADE,
    name       text,
    properties jsonb NOT NULL,
    PRIMARY KEY (user_id, list_id),
    UNIQUE (user_id, name)
);

-- Two places in the log for each list that a client has asked about: its latest change, and the oldest place from
-- which the log has all its changes. They are separate rows, so that a purge never holds up a commit.
CREATE TABLE list_positions (
    list_id bigint,
    latest  boolean,
    number  bigint NOT NULL,
    at      timestamptz NOT NULL,
    PRIMARY KEY (list_id, latest)
);

CREATE OR REPLACE FUNCTION number_revision() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT SET enable_seqscan = off AS $$
DECLARE
    noted text := current_setting('todolist.revision');
BEGIN
    PERFORM pg_advisory_xact_lock(1953457263, -1), set_config('todolist.revision', '', true);
    UPDATE revisions SET number = nextval('revision_numbers'), at = clock_timestamp() WHERE id = NEW.id RETURNING number, at INTO NEW.number, NEW.at;
    UPDATE list_positions SET number = NEW.number, at = NEW.at
    WHERE latest AND list_id = ANY (ARRAY(SELECT DISTINCT list_id FROM events WHERE revision_id = NEW.id AND comment_id IS NULL));
    PERFORM pg_notify('todolist', NEW.number || substr(noted, strpos(noted, ' ')));
    RETURN NULL;
END $$;

CREATE FUNCTION forget_list_positions() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    DELETE FROM list_positions;
    RETURN NULL;
END $$;

CREATE TRIGGER events_truncated AFTER TRUNCATE ON events FOR EACH STATEMENT EXECUTE FUNCTION forget_list_positions();
