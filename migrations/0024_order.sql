CREATE TABLE sections (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    list_id    bigint NOT NULL REFERENCES lists ON DELETE CASCADE,
    name       text NOT NULL,
    place      integer NOT NULL,
    -- The board warns above this many open tasks. 0 is no limit.
    task_limit integer NOT NULL DEFAULT 0
);
CREATE TRIGGER team_sections AFTER INSERT OR UPDATE OR DELETE ON sections FOR EACH ROW EXECUTE FUNCTION team_changed();

ALTER TABLE tasks
    ADD COLUMN section_id bigint CONSTRAINT tasks_section REFERENCES sections ON DELETE SET NULL,
    ADD COLUMN parent_id bigint CONSTRAINT tasks_parent REFERENCES tasks ON DELETE SET NULL CHECK (parent_id <> id),
    -- The highest comes first. A task that has never been moved has none, and stands where its time of creation puts it.
    ADD COLUMN position bigint CHECK (position BETWEEN -3e18 AND 6.2e18),
    ADD COLUMN start_day date;

-- The store spells this position in the same way.
CREATE INDEX tasks_in_order ON tasks (list_id, coalesce(section_id, 0),
    coalesce(position, (extract(epoch FROM least(greatest(created_at AT TIME ZONE 'GMT', '1900-01-01'), '2150-01-01')) * 1024000000)::bigint), id)
    WHERE NOT done AND deleted_at IS NULL;
CREATE INDEX tasks_of_section ON tasks (section_id) WHERE section_id IS NOT NULL;
CREATE INDEX tasks_of_parent ON tasks (parent_id) WHERE parent_id IS NOT NULL;
CREATE INDEX tasks_starting ON tasks (start_day) WHERE start_day IS NOT NULL AND NOT done AND deleted_at IS NULL;
CREATE INDEX tasks_repeating ON tasks (list_id) WHERE repeat_rule <> '' AND NOT done AND deleted_at IS NULL;
CREATE INDEX tasks_completed_in_list ON tasks (list_id, done_at, id) WHERE done AND deleted_at IS NULL;
ANALYZE tasks;

-- The tallies also count each section, under "/" and its id.
CREATE OR REPLACE FUNCTION count_tasks() RETURNS trigger LANGUAGE plpgsql
SET search_path FROM CURRENT SET enable_seqscan = off SET plan_cache_mode = force_generic_plan SET jit = off AS $$
DECLARE
    sign integer := TG_ARGV[0];
    mine integer := take_bucket();
BEGIN
    IF sign > 0 THEN
        INSERT INTO tagged SELECT tag, done, created_at, id, list_id FROM changed, unnest(tags) tag WHERE deleted_at IS NULL;
    ELSE
        DELETE FROM tagged g USING changed c, unnest(c.tags) t (tag)
        WHERE (g.tag, g.done, g.created_at, g.id) = (t.tag, c.done, c.created_at, c.id);
    END IF;
    INSERT INTO tallies AS t (tag, list_id, bucket, open, done)
    SELECT tag, list_id, mine, sign * count(*) FILTER (WHERE NOT done), sign * count(*) FILTER (WHERE done)
    FROM changed, unnest(ARRAY['', '/' || section_id] || tags) tag WHERE deleted_at IS NULL AND tag IS NOT NULL GROUP BY tag, list_id
    ON CONFLICT (tag, list_id, bucket) DO UPDATE SET open = t.open + excluded.open, done = t.done + excluded.done;
    RETURN NULL;
END $$;

-- A task whose subtasks a user has folded away.
CREATE TABLE folds (
    task_id bigint REFERENCES tasks ON DELETE CASCADE,
    user_id bigint REFERENCES users ON DELETE CASCADE,
    PRIMARY KEY (task_id, user_id)
);
CREATE INDEX folds_user ON folds (user_id);
CREATE TRIGGER fold_changed AFTER INSERT OR UPDATE OR DELETE ON folds FOR EACH ROW EXECUTE FUNCTION row_changed('user:');

CREATE TABLE saved_views (
    id      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    user_id bigint NOT NULL REFERENCES users ON DELETE CASCADE,
    name    text NOT NULL,
    -- The path and the query of the page.
    address text NOT NULL,
    pinned  boolean NOT NULL
);
CREATE TRIGGER team_saved_views AFTER INSERT OR UPDATE OR DELETE ON saved_views FOR EACH ROW EXECUTE FUNCTION team_changed();

-- The layout that the user chose for a view, by the view's address.
ALTER TABLE users ADD COLUMN view_layouts jsonb;
