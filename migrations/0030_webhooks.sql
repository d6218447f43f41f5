CREATE TABLE webhooks (
    id              bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    user_id         bigint NOT NULL REFERENCES users ON DELETE CASCADE,
    -- It is null for a webhook on every list.
    list_id         bigint REFERENCES lists ON DELETE CASCADE,
    url             text NOT NULL,
    format          text NOT NULL,
    -- Empty means every type.
    types           text[] NOT NULL,
    sealed_secret   text NOT NULL,
    created_at      timestamptz NOT NULL,
    -- Why it is paused, or empty.
    paused          text NOT NULL DEFAULT '',
    -- How far it has read the log.
    log_revision    bigint NOT NULL,
    log_event       bigint NOT NULL,
    -- After a failure, nothing more from the log is sent before this.
    retry_at        timestamptz,
    -- One server at a time works on a webhook.
    lease           text NOT NULL DEFAULT '',
    lease_end       timestamptz
);

-- A message that is waiting, or was lately sent. It holds no text: that is read, with its owner's rights, at each attempt.
CREATE TABLE webhook_deliveries (
    id           bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    webhook_id   bigint NOT NULL REFERENCES webhooks ON DELETE CASCADE,
    message_id   text NOT NULL,
    type         text NOT NULL,
    happened_at  timestamptz NOT NULL,
    actor_id     bigint NOT NULL,
    list_id      bigint NOT NULL,
    task_id      bigint NOT NULL,
    comment_id   bigint NOT NULL,
    changed      text[] NOT NULL,
    tasks        integer NOT NULL,
    -- A test, or a message sent again. It goes ahead of the others, and is tried once.
    by_hand      boolean NOT NULL,
    state        text NOT NULL,
    attempts     integer NOT NULL,
    attempted_at timestamptz,
    failure      text NOT NULL,
    status       integer NOT NULL
);
CREATE INDEX webhook_deliveries_webhook ON webhook_deliveries (webhook_id, id);

-- This makes no revision, or reading the log would add to it.
CREATE FUNCTION webhooks_changed() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM pg_notify('todolist', '0 webhooks');
    RETURN NULL;
END $$;

CREATE TRIGGER webhook_changed AFTER INSERT OR DELETE OR UPDATE OF url, format, types, paused, retry_at ON webhooks
    FOR EACH ROW EXECUTE FUNCTION webhooks_changed();
CREATE TRIGGER delivery_changed AFTER INSERT OR UPDATE OR DELETE ON webhook_deliveries FOR EACH ROW EXECUTE FUNCTION webhooks_changed();
CREATE TRIGGER team_webhook_paused AFTER UPDATE OF paused ON webhooks FOR EACH ROW WHEN (OLD.paused <> NEW.paused) EXECUTE FUNCTION team_changed();
CREATE TRIGGER team_webhook_deleted AFTER DELETE ON webhooks FOR EACH ROW WHEN (OLD.paused <> '') EXECUTE FUNCTION team_changed();

-- Who made a commit, and whether it is an import or the undoing of one. The application says so in two settings.
ALTER TABLE revisions ADD COLUMN actor_id bigint, ADD COLUMN cause text;

CREATE OR REPLACE FUNCTION number_revision() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT SET enable_seqscan = off AS $$
DECLARE
    noted text := current_setting('todolist.revision');
BEGIN
    PERFORM pg_advisory_xact_lock(1953457263, -1), set_config('todolist.revision', '', true);
    UPDATE revisions SET number = nextval('revision_numbers'), at = clock_timestamp(),
        actor_id = nullif(current_setting('todolist.actor', true), '')::bigint, cause = nullif(current_setting('todolist.cause', true), '')
    WHERE id = NEW.id RETURNING number, at INTO NEW.number, NEW.at;
    UPDATE list_positions SET number = NEW.number, at = NEW.at
    WHERE latest AND list_id = ANY (ARRAY(SELECT DISTINCT list_id FROM events WHERE revision_id = NEW.id AND comment_id IS NULL));
    PERFORM pg_notify('todolist', NEW.number || substr(noted, strpos(noted, ' ')));
    RETURN NULL;
END $$;

-- The columns that an update has changed, and the state that it left the task in. Only webhooks read these,
-- so the columns are compared only while there is one.
ALTER TABLE events ADD COLUMN changed text[], ADD COLUMN done boolean, ADD COLUMN trashed boolean;

CREATE OR REPLACE FUNCTION log_task() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
DECLARE
    moved boolean := (OLD.id, OLD.list_id) IS DISTINCT FROM (NEW.id, NEW.list_id);
    recounted boolean := (OLD.done, OLD.deleted_at, OLD.tags, OLD.due_day, OLD.due_at)
        IS DISTINCT FROM (NEW.done, NEW.deleted_at, NEW.tags, NEW.due_day, NEW.due_at);
    trashed boolean := CASE TG_OP WHEN 'DELETE' THEN OLD.deleted_at ELSE NEW.deleted_at END IS NOT NULL;
    changed text[];
    revision bigint;
BEGIN
    IF TG_OP = 'UPDATE' THEN
        IF EXISTS (SELECT FROM webhooks) THEN
            changed := ARRAY(SELECT key FROM jsonb_each(to_jsonb(OLD)) was JOIN jsonb_each(to_jsonb(NEW)) became USING (key) WHERE was.value <> became.value);
        END IF;
    END IF;
    IF TG_OP <> 'INSERT' AND moved THEN
        revision := announce('tasks:' || OLD.list_id || ' counts:' || OLD.list_id);
        INSERT INTO events (revision_id, list_id, task_id, changed, done, trashed, kind)
        VALUES (revision, OLD.list_id, OLD.id, changed, NEW.done, trashed, CASE TG_OP WHEN 'DELETE' THEN 'purged' ELSE 'moved_out' END);
    END IF;
    IF TG_OP <> 'DELETE' THEN
        revision := announce('tasks:' || NEW.list_id || CASE WHEN moved OR recounted THEN ' counts:' || NEW.list_id ELSE '' END);
        INSERT INTO events (revision_id, list_id, task_id, changed, done, trashed, kind)
        VALUES (revision, NEW.list_id, NEW.id, changed, NEW.done, trashed, CASE
            WHEN TG_OP = 'INSERT' THEN 'created'
            WHEN moved THEN 'moved_in'
            WHEN OLD.deleted_at IS NULL AND NEW.deleted_at IS NOT NULL THEN 'trashed'
            WHEN OLD.deleted_at IS NOT NULL AND NEW.deleted_at IS NULL THEN 'restored'
            ELSE 'changed' END);
    END IF;
    RETURN NULL;
END $$;

-- A comment also changes when its author's account is deleted, or its search keys are renewed. That is no edit.
CREATE OR REPLACE FUNCTION log_comment() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT SET enable_seqscan = off AS $$
DECLARE
    task record;
BEGIN
    FOR task IN SELECT id, list_id FROM tasks WHERE id IN (OLD.task_id, NEW.task_id) FOR NO KEY UPDATE LOOP
        INSERT INTO events (revision_id, list_id, task_id, comment_id, changed, kind)
        VALUES (announce('tasks:' || task.list_id), task.list_id, task.id, coalesce(NEW.id, OLD.id),
            CASE WHEN OLD.body <> NEW.body THEN '{body}'::text[] END, CASE
            WHEN OLD.task_id = NEW.task_id THEN 'comment_changed'
            WHEN task.id = NEW.task_id THEN 'comment_added'
            ELSE 'comment_deleted' END);
    END LOOP;
    RETURN NULL;
END $$;
